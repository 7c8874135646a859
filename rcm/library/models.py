from django.contrib.auth.models import User
from django.db import models
from django.db.models.functions import Upper

from studies.accounts.models import Team


class TeamTemplate(models.Model):
    team = models.ForeignKey(Team, models.CASCADE, related_name="+")
    name = models.CharField(max_length=200)
    description = models.TextField(default="")
    row_count = models.PositiveIntegerField()
    content = models.JSONField()
    """The fields of a `rcm.library.patterns.Pattern`."""
    created_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        verbose_name = "template"
        constraints = [models.UniqueConstraint("team", Upper("name"), name="template_name_unique")]
