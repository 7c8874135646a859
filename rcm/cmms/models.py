from django.db import models

from studies.accounts.models import Team


class ExportProfile(models.Model):
    """The settings of `rcm.cmms.profile` that a team has saved."""

    team = models.OneToOneField(Team, models.CASCADE, related_name="+")
    settings = models.JSONField(default=dict)
