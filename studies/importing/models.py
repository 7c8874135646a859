from django.db import models
from django.db.models.functions import Lower

from studies.accounts.models import Team


class SavedMapping(models.Model):
    """How a team reads one of its layouts."""

    team = models.ForeignKey(Team, models.CASCADE, related_name="+", db_index=False)
    layout = models.CharField(max_length=40)
    """The kind of file: the name of a `Layout`."""
    name = models.CharField(max_length=100)
    headers = models.JSONField(default=list)
    """The mapping is offered for a sheet that has these headings."""
    mapping = models.JSONField()
    header_row = models.PositiveIntegerField(null=True)

    class Meta:
        constraints = [
            models.UniqueConstraint("team", "layout", Lower("name"), name="mapping_name_unique")
        ]
