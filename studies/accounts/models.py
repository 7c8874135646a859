from django.contrib.auth.models import User
from django.db import models
from django.db.models.functions import Lower
from django.utils import timezone


class Role(models.TextChoices):
    """In rising order: each role may do all that the one before it may."""

    VIEWER = "viewer"
    ENGINEER = "engineer"
    LEAD = "lead"

    def includes(self, other: "Role") -> bool:
        return Role.values.index(self) >= Role.values.index(other)


class Team(models.Model):
    name = models.CharField(max_length=100)
    change_number = models.BigIntegerField(default=0)
    created_at = models.DateTimeField(auto_now_add=True)

    team_path = "id"

    class Meta:
        constraints = [models.UniqueConstraint(Lower("name"), name="team_name_unique")]

    @property
    def people(self) -> "models.QuerySet[Membership]":
        """Its memberships, without those of its service tokens."""
        return self.memberships.exclude(user__api_tokens__team__isnull=False)


class Membership(models.Model):
    team = models.ForeignKey(Team, models.CASCADE, related_name="memberships")
    user = models.ForeignKey(User, models.CASCADE, related_name="memberships")
    role = models.CharField(max_length=10, choices=Role)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["team", "user"], name="one_membership"),
            models.CheckConstraint(condition=models.Q(role__in=Role.values), name="known_role"),
        ]


class Invitation(models.Model):
    """A link that lets one person join. Only its hash is stored."""

    team = models.ForeignKey(Team, models.CASCADE, related_name="invitations")
    role = models.CharField(max_length=10, choices=Role)
    note = models.CharField(max_length=100, default="")
    digest = models.CharField(max_length=64, unique=True)
    created_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    created_at = models.DateTimeField(auto_now_add=True)
    expires_at = models.DateTimeField()
    revoked_at = models.DateTimeField(null=True)
    used_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")

    @property
    def state(self) -> str:
        if self.used_by_id:
            return "used"
        if self.revoked_at or not self.created_by.is_active:
            return "revoked"
        return "expired" if self.expires_at <= timezone.now() else "open"
