from django.db import models

from studies.study.models import StudyRecord


class StatedUsage(StudyRecord):
    """The fields of `rcm.usage.units.Usage`, for a study's machine."""

    running_hours_per_year = models.FloatField(null=True)
    cycles_per_year = models.FloatField(null=True)
    tonnes_per_year = models.FloatField(null=True)

    class Meta:
        verbose_name = "usage"
        constraints = [
            models.UniqueConstraint(
                fields=["study"], condition=models.Q(deleted=False), name="one_usage_a_study"
            )
        ]
