from django.contrib.auth.models import User
from django.db import models
from django.utils import timezone

from studies.accounts.models import Team
from studies.study.models import Study


class ChangeSet(models.Model):
    """One gesture. Numbers follow commit order within a study, a team, or the site."""

    team = models.ForeignKey(Team, models.CASCADE, null=True, related_name="+", db_index=False)
    study = models.ForeignKey(Study, models.CASCADE, null=True, related_name="+", db_index=False)
    number = models.BigIntegerField()
    user = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    at = models.DateTimeField(default=timezone.now)
    action = models.CharField(max_length=40)
    summary = models.TextField()
    why = models.TextField(default="")
    change_count = models.IntegerField()
    undoable = models.BooleanField(default=False)
    undoes = models.OneToOneField("self", models.PROTECT, null=True, related_name="undone_by")
    key = models.CharField(max_length=100, null=True)
    """Chosen by the client, so that a gesture sent twice is applied once."""

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["study", "number"], name="study_change_number"),
            models.UniqueConstraint(
                fields=["team", "number"], condition=models.Q(study=None), name="team_change_number"
            ),
            models.UniqueConstraint(
                fields=["study", "user", "key"],
                condition=models.Q(key__isnull=False),
                name="gesture_applied_once",
            ),
        ]


class Operation(models.TextChoices):
    CREATE = "create"
    UPDATE = "update"
    DELETE = "delete"
    RESTORE = "restore"


class Change(models.Model):
    """What a change set did to one object. `before` and `after` hold only what differs."""

    # No database constraint: its trigger would run for each of an import's 100,000 changes,
    # and change sets are never deleted.
    change_set = models.ForeignKey(
        ChangeSet, models.CASCADE, related_name="changes", db_constraint=False
    )
    subject = models.CharField(max_length=40)
    subject_id = models.BigIntegerField()
    row_id = models.BigIntegerField(null=True, db_index=True)
    row_version = models.IntegerField(null=True)
    operation = models.CharField(max_length=10, choices=Operation)
    before = models.JSONField()
    after = models.JSONField()
