from django.db import models
from django.db.models import F, Q

from scoring.terms import Consequence, Strategy
from studies.study.models import Study, StudyRecord

HARMFUL = [term.value for term in Consequence if term.harms_people_or_environment]

APPLICABLE = Q(not_applicable="")
"""The rows that count in gates, ranks and totals."""


class Row(StudyRecord):
    """One cause of one failure mode. `studies.worksheet.fields` describes the columns."""

    study = models.ForeignKey(Study, models.CASCADE, related_name="+", db_index=False)
    version = models.IntegerField(db_default=1)
    position = models.TextField(db_collation="C")
    """A fractional index: a key always fits between two others, so no other row moves."""
    extra = models.JSONField(db_default={})

    asset_tag = models.TextField(db_default="")
    subsystem = models.TextField(db_default="")
    assembly = models.TextField(db_default="")
    item = models.TextField(db_default="")
    function_description = models.TextField(db_default="")
    requirement = models.TextField(db_default="")
    functional_failure = models.TextField(db_default="")
    failure_mode = models.TextField(db_default="")
    failure_effect = models.TextField(db_default="")
    failure_cause = models.TextField(db_default="")
    prevention_controls = models.TextField(db_default="")
    detection_controls = models.TextField(db_default="")
    severity = models.SmallIntegerField(null=True)
    occurrence = models.SmallIntegerField(null=True)
    detection = models.SmallIntegerField(null=True)
    rpn = models.IntegerField(null=True)
    rpn_category = models.TextField(null=True)
    criticality = models.IntegerField(null=True)
    action_priority = models.TextField(null=True)
    severity_reason = models.TextField(db_default="")
    occurrence_reason = models.TextField(db_default="")
    detection_reason = models.TextField(db_default="")
    severity_class = models.TextField(null=True)
    failure_rate = models.FloatField(null=True)
    mode_ratio = models.FloatField(null=True)
    effect_probability = models.FloatField(null=True)
    operating_time = models.FloatField(null=True)
    mode_criticality = models.FloatField(null=True)
    failure_consequence = models.TextField(null=True)
    cbm_technically_feasible = models.BooleanField(null=True)
    cbm_economically_viable = models.BooleanField(null=True)
    ft_feasible = models.BooleanField(null=True)
    failure_pattern = models.TextField(null=True)
    ffi_feasible = models.BooleanField(null=True)
    approach = models.TextField(null=True)
    strategy_type = models.TextField(null=True)
    rcm_path = models.TextField(null=True)
    assumed_answers = models.JSONField(default=list)
    strategy_override = models.TextField(null=True)
    decision_note = models.TextField(db_default="")
    recommended_action = models.TextField(db_default="")
    no_action_reason = models.TextField(db_default="")
    technique = models.TextField(db_default="")
    task_name = models.TextField(db_default="")
    acceptable_limits = models.TextField(db_default="")
    conditional_comments = models.TextField(db_default="")
    interval = models.FloatField(null=True)
    interval_unit = models.TextField(null=True)
    machine_state = models.TextField(null=True)
    trade = models.TextField(db_default="")
    crew_size = models.IntegerField(null=True)
    task_hours = models.FloatField(null=True)
    material = models.TextField(db_default="")
    revised_severity = models.SmallIntegerField(null=True)
    revised_occurrence = models.SmallIntegerField(null=True)
    revised_detection = models.SmallIntegerField(null=True)
    revised_rpn = models.IntegerField(null=True)
    not_applicable = models.TextField(db_default="")
    import_note = models.TextField(db_default="")

    class Meta:
        # So that the top risks are found without a second pass over the study.
        indexes = [
            models.Index(fields=["study", name], condition=Q((f"{name}__gt", 0)), name=f"by_{name}")
            for name in ("rpn", "revised_rpn")
        ]
        constraints = [
            models.UniqueConstraint(fields=["study", "position"], name="row_position_unique"),
            models.CheckConstraint(
                condition=Q(severity__range=(1, 100))
                & Q(occurrence__range=(1, 100))
                & Q(detection__range=(1, 100)),
                name="ratings_on_a_scale",
            ),
            models.CheckConstraint(
                condition=Q(rpn=F("severity") * F("occurrence") * F("detection")),
                name="rpn_is_the_product",
            ),
            models.CheckConstraint(
                condition=~Q(
                    failure_consequence__in=HARMFUL, strategy_type=Strategy.RUN_TO_FAILURE.value
                ),
                name="harm_never_runs_to_failure",
            ),
        ]


class VacatedPosition(models.Model):
    """A position that a row moved out of. None is reused, so undo can always move it back."""

    study = models.ForeignKey(Study, models.CASCADE, related_name="+", db_index=False)
    position = models.TextField(db_collation="C")

    class Meta:
        indexes = [models.Index(fields=["study", "position"], name="vacated_positions")]


class RowRecord(StudyRecord):
    """Content that hangs on a row, and shows in that row's history."""

    row = models.ForeignKey(Row, models.CASCADE, related_name="+")

    class Meta:
        abstract = True
