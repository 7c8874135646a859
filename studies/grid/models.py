from django.contrib.auth.models import User
from django.db import models

from studies.study.models import Study


class Presence(models.Model):
    """Where someone's cursor last was. It is not content, so it leaves no change set."""

    study = models.ForeignKey(Study, models.CASCADE, related_name="+", db_index=False)
    user = models.ForeignKey(User, models.CASCADE, related_name="+")
    row = models.BigIntegerField(null=True)
    field = models.CharField(max_length=100, null=True)
    seen_at = models.DateTimeField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["study", "user"], name="present_once")]
