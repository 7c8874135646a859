from django.db import models
from django.utils import timezone

from studies.accounts.models import Team
from studies.study.models import Study


class Event(models.TextChoices):
    STUDY_COMPLETED = "study.completed", "Study completed"
    REVISION_APPROVED = "revision.approved", "Revision approved"
    PLAN_CHANGED = "plan.changed", "Plan changed"
    ACTION_CHANGED = "action.changed", "Action changed"


TEST_EVENT = "webhook.test"


class Webhook(models.Model):
    team = models.ForeignKey(Team, models.CASCADE, related_name="+")
    url = models.TextField("address")
    description = models.CharField(max_length=100, default="")
    events = models.JSONField()
    active = models.BooleanField(default=True)
    seed = models.CharField(max_length=64)
    """With the site's key it gives the signing secret, which is itself stored nowhere."""
    former_seed = models.CharField(max_length=64, default="")
    rotated_at = models.DateTimeField(null=True)
    busy_until = models.DateTimeField(default=timezone.now)
    """One worker at a time sends to a receiver, so that a slow one cannot occupy them all."""
    created_at = models.DateTimeField(auto_now_add=True)

    @property
    def event_names(self) -> list[str]:
        return [Event(event).label for event in self.events]


class DeliveryState(models.TextChoices):
    PENDING = "pending", "Waiting"
    DELIVERED = "delivered", "Delivered"
    FAILED = "failed", "Given up"


class Delivery(models.Model):
    # No database constraint: deleting a webhook must not fail an edit that is announcing itself.
    webhook = models.ForeignKey(Webhook, models.CASCADE, related_name="+", db_constraint=False)
    message_id = models.CharField(max_length=40)
    event = models.CharField(max_length=40)
    body = models.TextField()
    state = models.CharField(max_length=10, choices=DeliveryState, default=DeliveryState.PENDING)
    due_at = models.DateTimeField(null=True, default=timezone.now)
    failures = models.PositiveSmallIntegerField(default=0)
    """Since it was written, or last resent by hand."""
    attempts = models.JSONField(default=list)
    created_at = models.DateTimeField(auto_now_add=True)

    team_path = "webhook__team"

    class Meta:
        verbose_name = "webhook delivery"
        indexes = [
            models.Index(
                fields=["due_at"], condition=models.Q(due_at__isnull=False), name="due_deliveries"
            )
        ]

    @property
    def event_name(self) -> str:
        return dict(Event.choices).get(self.event, "Test")


class PlanWatch(models.Model):
    """Edits that may have changed a study's plan, waiting for the typing to pause."""

    study = models.OneToOneField(Study, models.CASCADE, primary_key=True, related_name="+")
    first_edit_at = models.DateTimeField(null=True)
    """None while nothing waits."""
    last_edit_at = models.DateTimeField()
    announced = models.CharField(max_length=64)
    """The fingerprint of the plan when it was last looked at; blank before that."""


class AllowedNetwork(models.Model):
    """Private addresses that a site admin has opened to webhooks."""

    network = models.CharField(max_length=50, unique=True)
    note = models.CharField(max_length=100, default="")
