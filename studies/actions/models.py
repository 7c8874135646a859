from datetime import date

from django.contrib.auth.models import User
from django.db import models
from django.utils import timezone

from studies.worksheet.models import RowRecord


class ActionStatus(models.TextChoices):
    OPEN = "OPEN", "Open"
    IN_PROGRESS = "IN_PROGRESS", "In progress"
    DONE = "DONE", "Done"
    CANCELLED = "CANCELLED", "Cancelled"


UNFINISHED = (ActionStatus.OPEN.value, ActionStatus.IN_PROGRESS.value)


class Action(RowRecord):
    description = models.TextField()
    owner = models.TextField(default="")
    """A name, since suppliers and other departments own actions too. A username makes it theirs."""
    due_date = models.DateField(null=True)
    status = models.CharField(max_length=20, choices=ActionStatus, default=ActionStatus.OPEN)
    evidence = models.TextField(default="")
    """What was done and where the proof is; for a cancelled action, why."""
    closed_on = models.DateField(null=True)
    rated = models.BooleanField(default=False)
    """Whether the row has been rated again since this was done."""

    hidden_in_history = ("rated",)

    class Meta:
        constraints = [
            models.CheckConstraint(
                condition=models.Q(status__in=ActionStatus.values), name="known_action_status"
            )
        ]

    @property
    def is_unfinished(self) -> bool:
        return self.status in UNFINISHED

    @property
    def overdue(self) -> bool:
        return self.is_unfinished and (self.due_date or date.max) < timezone.localdate()

    @property
    def awaits_ratings(self) -> bool:
        return self.status == ActionStatus.DONE and not self.rated


class RatingRound(RowRecord):
    """A record of rating a row again. The row's revised ratings alone say where it stands now."""

    action = models.ForeignKey(Action, models.CASCADE, related_name="+")
    before = models.JSONField("ratings before")
    after = models.JSONField("ratings after")
    """Severity, occurrence and detection, in that order."""
    rated_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    rated_on = models.DateField()

    hidden_in_history = ("action_id", "rated_by_id", "rated_on")
