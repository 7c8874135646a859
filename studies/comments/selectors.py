from django.contrib.auth.models import User
from django.db.models import QuerySet

from studies.accounts.access import role_in
from studies.accounts.models import Role
from studies.comments.models import Comment
from studies.study.models import Study


def comments_of(study: Study) -> QuerySet[Comment]:
    """Oldest first. Those of a deleted row come back with it."""
    comments = Comment.objects.filter(study=study, row__deleted=False)
    return comments.select_related("author", "resolved_by").order_by("id")


def open_comments(study: Study) -> QuerySet[Comment]:
    return comments_of(study).filter(resolved_by=None)


def may_comment(user: User, study: Study) -> bool:
    return not study.archived and role_in(user, study.team_id).includes(Role.ENGINEER)
