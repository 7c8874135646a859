from django.db import models

from studies.revisions.models import Revision
from studies.study.models import StudyRecord


class IssuedTaskIds(models.Model):
    """Every task id given out up to a revision, as `rcm.plan.identity.Identity` lists."""

    revision = models.OneToOneField(Revision, models.CASCADE, primary_key=True, related_name="+")
    identities = models.JSONField()


class TaskLink(StudyRecord):
    """The CMMS's word that it holds a task. It is about the study, and no part of a revision."""

    task = models.CharField(max_length=40)
    cmms_id = models.CharField("CMMS id", max_length=100)
    loaded = models.JSONField()
    """The task's terms (`rcm.plan.terms`) as the CMMS took them."""
    revision = models.PositiveIntegerField()

    is_content = False
    hidden_in_history = ("loaded",)

    class Meta:
        verbose_name = "CMMS link"
        constraints = [
            models.UniqueConstraint(
                fields=["study", "task"],
                condition=models.Q(deleted=False),
                name="one_link_a_task",
            )
        ]
