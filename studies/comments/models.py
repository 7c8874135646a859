from django.contrib.auth.models import User
from django.db import models

from studies.worksheet.models import RowRecord


class Comment(RowRecord):
    author = models.ForeignKey(User, models.PROTECT, related_name="+")
    text = models.TextField()
    created_at = models.DateTimeField(auto_now_add=True)
    edited_at = models.DateTimeField(null=True)
    resolved_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")

    is_content = False
    """Talk about a study is no part of it: revisions leave it out, and it voids no approval."""
    hidden_in_history = ("author_id", "edited_at")

    @property
    def resolved(self) -> bool:
        return self.resolved_by_id is not None
