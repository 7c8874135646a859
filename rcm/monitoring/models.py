from django.contrib.auth.models import User
from django.db import models

from rcm.monitoring.modes import Remedy
from studies.study.models import StudyRecord
from studies.worksheet.models import RowRecord

NAME_LENGTH = 200
LIVE = models.Q(deleted=False)


class MonitoringOption(RowRecord):
    """A technique at a sampling location, and how well it sees the row's failure mode."""

    technique = models.CharField(max_length=NAME_LENGTH)
    location = models.CharField(max_length=NAME_LENGTH)
    ability = models.PositiveSmallIntegerField("detection ability")

    reusable_fields = ("technique", "location", "ability")

    class Meta:
        verbose_name = "monitoring option"
        constraints = [
            models.CheckConstraint(
                condition=models.Q(ability__range=(1, 5)), name="ability_on_its_scale"
            ),
            models.UniqueConstraint(
                fields=["row", "technique", "location"], condition=LIVE, name="option_listed_once"
            ),
        ]


class TechniqueDetail(StudyRecord):
    """What one study says of a technique that its options name."""

    technique = models.CharField(max_length=NAME_LENGTH)
    price = models.FloatField(null=True)
    watches = models.JSONField(null=True)
    """Aspects of the oil. Null leaves them to be assumed from the name."""
    acceptable_limits = models.TextField(default="")
    conditional_comments = models.TextField("if out of limits", default="")

    reusable_fields = ("technique", "price", "watches", "acceptable_limits", "conditional_comments")

    class Meta:
        verbose_name = "technique detail"
        constraints = [
            models.UniqueConstraint(
                fields=["study", "technique"], condition=LIVE, name="technique_detailed_once"
            )
        ]


class WeakModeDecision(RowRecord):
    """Not carried into copies: a risk is accepted for one machine, by someone who knows it."""

    remedy = models.CharField(max_length=20, choices=Remedy.labels)
    note = models.TextField(default="")
    decided_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    decided_on = models.DateField()

    class Meta:
        verbose_name = "weak mode decision"
        constraints = [
            models.UniqueConstraint(fields=["row"], condition=LIVE, name="one_decision_a_mode")
        ]
