from contextlib import suppress
from datetime import date
from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from rcm.intervals.calculation import LONGEST, SHORTEST, Calculation
from rcm.intervals.chart import pf_chart
from rcm.intervals.sampling import Test
from rcm.intervals.terms import Fraction, Method
from scoring.terms import IntervalUnit
from studies import limits
from studies.rest.serializers import Number, Shape, Text

UNITS = list(IntervalUnit.labels().items())
METHODS = list(Method.labels().items())
FRACTIONS = list(Fraction.labels().items())
MOST_OBSERVATIONS = 200
PANEL_CHART_WIDTH = 315


def _figure(help_text: str, **options: Any) -> Number:
    return Number(allow_null=True, default=None, max_value=LONGEST, help_text=help_text, **options)


def _unit(help_text: str) -> serializers.ChoiceField:
    return serializers.ChoiceField(UNITS, allow_null=True, default=None, help_text=help_text)


def _lines() -> serializers.ListField:
    return serializers.ListField(child=serializers.CharField())


@extend_schema_field({"oneOf": [{"type": "number"}, {"type": "string", "format": "date"}]})
class Moment(serializers.Field[Any, Any, Any, Any]):
    """A meter's reading or an age, or a date."""

    def to_internal_value(self, data: Any) -> float | str:
        if type(data) in (int, float) and 0 <= data <= LONGEST:
            return float(data)
        if isinstance(data, str) and len(data) == len("2025-03-01"):
            with suppress(ValueError):
                return date.fromisoformat(data).isoformat()
        raise serializers.ValidationError("Give a reading of 0 or more, or a date as 2025-03-01.")

    def to_representation(self, value: Any) -> Any:
        return value


class Observation(Shape):
    potential = Moment(help_text="P: when the failure could first be detected.")
    functional = Moment(help_text="F: when the function was lost.")


class IntervalInputs(Shape):
    method = serializers.ChoiceField(METHODS)
    unit = serializers.ChoiceField(UNITS, help_text="Of each figure that has no unit of its own.")
    pf_interval = _figure("For PF_ESTIMATE.")
    observations = serializers.ListField(
        child=Observation(),
        default=list,
        max_length=MOST_OBSERVATIONS,
        help_text="For PF_OBSERVED.",
    )
    fraction = serializers.ChoiceField(
        FRACTIONS, allow_null=True, default=None, help_text="For a P-F. Half unless given."
    )
    time_to_act = _figure("For a P-F: from finding the fault to having dealt with it.")
    time_to_act_unit = _unit("`unit` unless given.")
    device_mtbf = _figure("For failure finding: of the protective device.")
    unavailability_percent = _figure("For UNAVAILABILITY: at most 5.")
    time_between_demands = _figure("For MULTIPLE_FAILURE: the mean.")
    tolerable_time = _figure("For MULTIPLE_FAILURE: the mean time between multiple failures.")
    interval_unit = _unit("Of the result and of `override`. `unit` unless given.")
    override = _figure("The interval to use in place of the calculated one.")
    override_reason = Text(default="")


class NewInterval(IntervalInputs):
    rows = serializers.ListField(
        child=serializers.IntegerField(), allow_empty=False, max_length=limits.PAGE_ROWS
    )


class SpanShape(Shape):
    value = serializers.FloatField()
    unit = serializers.ChoiceField(UNITS)
    text = serializers.CharField(source="__str__")


class IntervalResult(Shape):
    calculated = SpanShape()
    interval = SpanShape(help_text="The override if there is one, else the calculated interval.")
    pf = SpanShape(allow_null=True)
    net_pf = serializers.FloatField(allow_null=True, help_text="In the unit of `pf`.")
    leaves_time_to_act = serializers.BooleanField(allow_null=True)
    steps = _lines()
    warnings = _lines()


class IntervalPreview(IntervalResult):
    chart = serializers.SerializerMethodField(help_text="The P-F curve, as Vega-Lite.")

    def get_chart(self, calculation: Calculation) -> dict[str, Any] | None:
        return pf_chart(calculation, PANEL_CHART_WIDTH)


class KeptInterval(Shape):
    row = serializers.IntegerField(source="row.id")
    inputs = IntervalInputs()
    calculation = IntervalResult(allow_null=True, help_text="Null if it no longer holds.")
    differs = serializers.BooleanField(help_text="The row holds another interval.")
    standing = serializers.CharField(help_text="How the two differ, if they do.")


class RowInterval(Shape):
    kept = KeptInterval(allow_null=True)
    suggested_method = serializers.ChoiceField(METHODS)
    suggested_fraction = serializers.ChoiceField(FRACTIONS)
    typical_pf = serializers.CharField(help_text="The catalogue's range for the row's technique.")


class SampledTest(Shape):
    technique = serializers.CharField()
    needs = SpanShape()
    cost = serializers.FloatField()
    rows = serializers.SerializerMethodField()

    def get_rows(self, test: Test) -> list[int]:
        return [row["id"] for row in test.rows]


class SamplingRound(Shape):
    every = SpanShape()
    tests = SampledTest(many=True)


class RowOutsideRounds(Shape):
    row = serializers.IntegerField()
    technique = serializers.CharField()
    reason = serializers.CharField()


class ComponentRounds(Shape):
    asset = serializers.CharField()
    item = serializers.CharField()
    rounds = SamplingRound(many=True)
    steps = _lines()
    left_out = RowOutsideRounds(many=True)
    override = SpanShape(allow_null=True)
    override_reason = serializers.CharField()
    accepted = serializers.BooleanField(help_text="Each row holds its round's interval.")


class RoundsPlan(Shape):
    row = serializers.IntegerField(help_text="Any row in the component's rounds.")
    costs = serializers.DictField(
        child=Number(min_value=0, max_value=LONGEST),
        default=dict,
        help_text="What a test costs each time, by the id of any of its rows. 1 until given.",
    )
    override = _figure(
        "A shorter interval for the first round.",
        min_value=SHORTEST,
        error_messages={"min_value": "It must be more than zero."},
    )
    override_unit = _unit("Needed with `override`.")
    override_reason = Text(default="")
    accept = serializers.BooleanField(default=False, help_text="Write the rounds on the rows.")
