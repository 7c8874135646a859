from typing import Any

from rest_framework import serializers

from rcm.monitoring.ability import DetectionAbility
from rcm.monitoring.models import NAME_LENGTH
from rcm.monitoring.modes import Remedy
from rcm.monitoring.oil import Aspect
from scoring.terms import Approach
from studies.rest.serializers import Number, Shape, Text

ABILITY = (
    "Detection ability is a whole number from 1 (very unlikely to see it) to 5 (almost certain). "
    "Higher is better, unlike the detection rating."
)


class Name(serializers.CharField):
    """Free text on one line. Names that differ only in case or spacing are the same name."""

    def __init__(self, what: str, **options: Any) -> None:
        messages: Any = dict.fromkeys(("blank", "null", "required"), f"Name the {what}.")
        super().__init__(max_length=NAME_LENGTH, error_messages=messages, **options)

    def to_internal_value(self, data: Any) -> str:
        return " ".join(super().to_internal_value(data).split())


def _ability(**options: Any) -> serializers.IntegerField:
    return serializers.IntegerField(
        min_value=min(DetectionAbility).value,
        max_value=max(DetectionAbility).value,
        help_text=ABILITY,
        error_messages=dict.fromkeys(("invalid", "min_value", "max_value"), ABILITY),
        **options,
    )


def _names(help_text: str) -> serializers.ListField:
    return serializers.ListField(child=serializers.CharField(), help_text=help_text)


def _approach(help_text: str) -> serializers.ChoiceField:
    return serializers.ChoiceField(list(Approach.labels()), allow_null=True, help_text=help_text)


def _aspects(**options: Any) -> serializers.ListField:
    return serializers.ListField(child=serializers.ChoiceField(list(Aspect.labels())), **options)


class NewMonitoringOption(Shape):
    technique = Name("technique")
    location = Name("sampling location")
    ability = _ability()


class MonitoringOptionChange(Shape):
    technique = Name("technique", required=False)
    location = Name("sampling location", required=False)
    ability = _ability(required=False)


class AbilityCell(NewMonitoringOption):
    ability = _ability(allow_null=True)


class MonitoringOptionShape(NewMonitoringOption):
    id = serializers.IntegerField()
    row = serializers.IntegerField()
    score = serializers.IntegerField(
        allow_null=True, help_text="Criticality × ability. High is good: this is not an RPN."
    )
    best = serializers.BooleanField(help_text="No option of the row has a higher ability.")


class NewWeakModeDecision(Shape):
    remedy = serializers.ChoiceField(
        list(Remedy.labels()), error_messages={"invalid_choice": "Choose one of the ways out."}
    )
    note = Text(help_text="Needed to accept the risk.")


class WeakModeDecisionShape(NewWeakModeDecision):
    decided_by = serializers.CharField()
    decided_on = serializers.DateField()


class MonitoredMode(Shape):
    row = serializers.IntegerField()
    item = serializers.CharField(allow_blank=True)
    failure_mode = serializers.CharField(allow_blank=True)
    failure_cause = serializers.CharField(allow_blank=True)
    criticality = serializers.IntegerField(allow_null=True)
    criticality_rank = serializers.IntegerField(allow_null=True)
    approach = _approach("By the study's threshold if it has one, else by the matrix.")
    approach_by_matrix = _approach("Null until severity and occurrence are rated.")
    approach_by_threshold = _approach("Null if the study has no threshold.")
    rules_disagree = serializers.BooleanField()
    options = MonitoringOptionShape(many=True)
    best_ability = _ability(allow_null=True)
    best_score = serializers.IntegerField(allow_null=True)
    required_ability = _ability(allow_null=True)
    weak = serializers.BooleanField(help_text="Its best ability is under the required one.")
    untested = serializers.BooleanField(help_text="It is to be tested, but has no option.")
    decision = WeakModeDecisionShape(allow_null=True)
    task_technique = serializers.CharField(allow_blank=True, help_text="The row's `technique`.")


class RowMonitoringShape(Shape):
    mode = MonitoredMode()
    techniques = _names("Those that the study's options name.")
    locations = _names("Those that the study's options name.")


class TechniqueChange(Shape):
    technique = Name("technique")
    price = Number(
        required=False, allow_null=True, min_value=0, max_value=1e9, help_text="Null costs 1."
    )
    watches = _aspects(
        required=False, allow_null=True, max_length=3, help_text="Null: assume from the name."
    )
    acceptable_limits = Text()
    conditional_comments = Text()


class MonitoringTechnique(TechniqueChange):
    watches = _aspects()
    watches_assumed = serializers.BooleanField()


class SamplingLocation(Shape):
    location = serializers.CharField()
    total_ability = serializers.IntegerField(help_text="The sum of each mode's best ability here.")
    total_score = serializers.IntegerField()
    modes_seen = serializers.IntegerField()


class OilCoverage(Shape):
    aspect = serializers.ChoiceField(list(Aspect.labels()))
    techniques = _names("The chosen tests that watch it.")
    has_test = serializers.BooleanField()
    has_alarm_limit = serializers.BooleanField()


class MonitoringProgramme(Shape):
    criticality_threshold = serializers.IntegerField(allow_null=True)
    review_date = serializers.DateField(allow_null=True)
    preferred_location = serializers.CharField(allow_null=True)
    locations = SamplingLocation(many=True, help_text="Best first.")
    modes = MonitoredMode(many=True, help_text="The applicable rows, in worksheet order.")
    chosen = MonitoringOptionShape(
        many=True, help_text="For each mode: the test in its task, else one from `cheapest_best`."
    )
    cheapest_best = _names("The cheapest techniques that keep every mode at its best ability.")
    cheapest_best_cost = serializers.FloatField()
    cheapest_adequate = _names("The cheapest that reach each mode's required ability, or its best.")
    cheapest_adequate_cost = serializers.FloatField()
    proven_optimal = serializers.BooleanField(help_text="False if the solver ran out of time.")
    coverage = OilCoverage(many=True)


class TaskFromOption(Shape):
    technique = Name("technique", required=False)
    location = Name("sampling location", required=False)


class TasksFromSet(Shape):
    tests = serializers.ChoiceField(["cheapest_best", "cheapest_adequate"], default="cheapest_best")
