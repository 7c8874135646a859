from django.db.models import QuerySet

from studies.comments.models import Comment
from studies.study.models import Study


def comments_of(study: Study) -> QuerySet[Comment]:
    """Oldest first. Those of a deleted row come back with it."""
    comments = Comment.objects.filter(study=study, row__deleted=False)
    return comments.select_related("author", "resolved_by").order_by("id")


def open_comments(study: Study) -> QuerySet[Comment]:
    return comments_of(study).filter(resolved_by=None)
