from django.db import models

from studies.risk.spread import MEASURES
from studies.study.models import Study


class StudyRisk(models.Model):
    """A study's current risk, as of one change set. Derived from its rows, and safe to rebuild."""

    study = models.OneToOneField(Study, models.CASCADE, primary_key=True, related_name="risk")
    change_number = models.BigIntegerField()
    rows = models.PositiveIntegerField(default=0)
    """Those that have a rank."""
    highest = models.PositiveIntegerField(null=True)
    high = models.PositiveIntegerField(default=0)
    critical = models.PositiveIntegerField(default=0)

    @property
    def measure_label(self) -> str:
        return MEASURES[self.study.rules.profile.rank_by]
