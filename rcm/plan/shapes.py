from rest_framework import serializers

from rcm.plan.wording import NEEDS
from scoring.terms import IntervalUnit, MachineState, Strategy
from studies.rest.serializers import Shape


class CoveredMode(Shape):
    study = serializers.IntegerField()
    row = serializers.IntegerField()
    failure_mode = serializers.CharField()
    failure_cause = serializers.CharField()


class Scheduled(Shape):
    asset = serializers.CharField(allow_null=True, help_text="The row's tag, or the study's.")
    trade = serializers.CharField()
    machine_state = serializers.ChoiceField(list(MachineState.labels()), allow_null=True)
    interval = serializers.FloatField(source="span.value", allow_null=True)
    interval_unit = serializers.ChoiceField(
        list(IntervalUnit.labels()), source="span.unit", allow_null=True
    )
    labour_hours_per_year = serializers.FloatField(allow_null=True)


class PlanTask(Scheduled):
    id = serializers.CharField(help_text="The same in every revision.")
    task_name = serializers.CharField()
    item = serializers.CharField()
    strategy_type = serializers.ChoiceField(list(Strategy.labels()), allow_null=True)
    technique = serializers.CharField()
    acceptable_limits = serializers.CharField()
    conditional_comments = serializers.CharField()
    material = serializers.CharField()
    crew_size = serializers.IntegerField(allow_null=True)
    task_hours = serializers.FloatField(allow_null=True)
    times_a_year = serializers.FloatField(allow_null=True)
    modes = CoveredMode(many=True)
    missing = serializers.ListField(
        child=serializers.ChoiceField(list(NEEDS)), help_text="What a planner still needs."
    )


class PlanPackage(Scheduled):
    tasks = serializers.ListField(child=serializers.CharField(), source="task_ids")


class PlanGap(Shape):
    study = serializers.IntegerField()
    row = serializers.IntegerField()
    item = serializers.CharField()
    failure_mode = serializers.CharField()
    message = serializers.CharField()
