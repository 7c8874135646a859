from typing import Any

from rest_framework import serializers

from rcm.life import analysis
from rcm.life.weibull import CONFIDENCE, HIGHEST_SHAPE, LOWEST_SHAPE, NoFit, Weibull
from studies import limits
from studies.problems import Invalid
from studies.rest.serializers import Number, Shape

SMALLEST, LARGEST = 1e-9, 1e15


def positive(**options: Any) -> Number:
    message = "Give a number above 0 (at least 0.000000001)."
    return Number(
        min_value=SMALLEST, max_value=LARGEST, error_messages={"min_value": message}, **options
    )


def ages(help_text: str) -> serializers.ListField:
    return serializers.ListField(
        child=positive(), max_length=limits.BULK_ROWS, required=False, help_text=help_text
    )


class Costs(Shape):
    planned_cost = positive(required=False, allow_null=True, help_text="Of a planned replacement.")
    failure_cost = positive(
        required=False, allow_null=True, help_text="Of a failure, with its consequences."
    )

    def validate(self, values: dict[str, Any]) -> dict[str, Any]:
        missing = [name for name in ("planned_cost", "failure_cost") if not values.get(name)]
        if len(missing) == 1:
            raise serializers.ValidationError({missing[0]: "Give both costs, or neither."})
        return values


class LifeData(Costs):
    failures = ages("Ages at failure, in any one unit.")
    suspensions = ages("Ages of parts that were removed unfailed, or are still running.")
    confidence = Number(min_value=0.5, max_value=0.999, default=CONFIDENCE)
    shape = Number(
        min_value=LOWEST_SHAPE,
        max_value=HIGHEST_SHAPE,
        required=False,
        help_text="With `scale`, instead of ages: a distribution that is already known.",
    )
    scale = positive(required=False)


def analysed(body: Any) -> analysis.LifeAnalysis:
    """The analysis that a `LifeData` body asks for."""
    values = LifeData.read(body)
    failures, suspensions = values.get("failures", []), values.get("suspensions", [])
    if known := {name: values[name] for name in ("shape", "scale") if name in values}:
        if failures or suspensions or len(known) == 1:
            raise Invalid.field("shape", "Give either ages, or both a shape and a scale.")
        found = analysis.of_distribution(Weibull(**known))
    else:
        try:
            found = analysis.of_lives(failures, suspensions, values["confidence"])
        except NoFit as reason:
            raise Invalid.field("failures", str(reason)) from None
    analysis.add_replacement(found, values.get("planned_cost"), values.get("failure_cost"))
    return found


class ConfidenceBounds(Shape):
    low = serializers.FloatField()
    high = serializers.FloatField()


class PlotPoint(Shape):
    age = serializers.FloatField()
    share_failed = serializers.FloatField()


class FittedPoint(PlotPoint, ConfidenceBounds):
    pass


class CostPoint(Shape):
    age = serializers.FloatField()
    cost_rate = serializers.FloatField()


class LifeFit(Shape):
    shape = serializers.FloatField()
    scale = serializers.FloatField()
    confidence = serializers.FloatField(allow_null=True, help_text="Of the two-sided bounds.")
    shape_bounds = ConfidenceBounds(allow_null=True)
    scale_bounds = ConfidenceBounds(allow_null=True)
    pattern = serializers.ChoiceField(list(analysis.PATTERNS), allow_null=True)
    mean_life = serializers.FloatField()
    b10_life = serializers.FloatField(help_text="The age by which a tenth have failed.")
    failure_count = serializers.IntegerField()
    suspension_count = serializers.IntegerField()
    optimal_age = serializers.FloatField(allow_null=True)
    no_optimum = serializers.CharField(allow_null=True, help_text="Why these costs give none.")
    cost_rate = serializers.FloatField(allow_null=True, help_text="At the optimal age.")
    run_to_failure_cost_rate = serializers.FloatField(allow_null=True)
    notes = serializers.ListField(child=serializers.CharField())
    points = PlotPoint(many=True, help_text="Each failure at its median rank.")
    line = FittedPoint(many=True, help_text="The fitted ages, with their bounds.")
    cost_curve = CostPoint(many=True)
