from django.contrib.auth.models import User
from django.db import models
from django.db.models.functions import Lower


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


class Membership(models.Model):
    team = models.ForeignKey(Team, models.CASCADE, related_name="memberships")
    user = models.ForeignKey(User, models.CASCADE, related_name="memberships")
    role = models.CharField(max_length=10, choices=Role)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["team", "user"], name="one_membership"),
            models.CheckConstraint(condition=models.Q(role__in=Role.values), name="known_role"),
        ]
