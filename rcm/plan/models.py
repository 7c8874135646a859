from django.db import models

from studies.revisions.models import Revision


class IssuedTaskIds(models.Model):
    """Every task id given out up to a revision, as `rcm.plan.identity.Identity` lists."""

    revision = models.OneToOneField(Revision, models.CASCADE, primary_key=True, related_name="+")
    identities = models.JSONField()
