"""Comments stay open on a completed study, since that is when it is reviewed."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.contrib.auth.models import User
from django.utils import timezone

from studies.accounts.access import one
from studies.comments.models import Comment
from studies.comments.selectors import comments_of
from studies.history.writing import StudyEdit, edit_study, require_unarchived
from studies.problems import Forbidden
from studies.study.models import Study
from studies.worksheet.selectors import row_values


@contextmanager
def _commenting(user: User, study: Study) -> Iterator[StudyEdit]:
    with edit_study(user, study, "comment", undoable=False, when_frozen=True) as edit:
        require_unarchived(study)
        yield edit


def _require_author(user: User, comment: Comment) -> None:
    if comment.author_id != user.id:
        raise Forbidden(f"Only its author, {comment.author}, can edit or delete this comment.")


def add_comment(user: User, study: Study, row_id: int, text: str) -> Comment:
    with _commenting(user, study) as edit:
        row = row_values(study, row_id)
        edit.describe("Commented")
        return edit.create(Comment(study=study, row_id=row["id"], author=user, text=text))


def change_comment(
    user: User,
    study: Study,
    row_id: int,
    comment_id: int,
    *,
    text: str | None = None,
    resolved: bool | None = None,
) -> Comment:
    """The text is its author's to change. Any engineer may resolve or reopen."""
    with _commenting(user, study) as edit:
        comment = one(comments_of(study), row_id=row_id, id=comment_id)
        if text is not None and text != comment.text:
            _require_author(user, comment)
            edit.update(comment, text=text, edited_at=timezone.now())
            edit.describe("Edited a comment")
        if resolved is not None and resolved != comment.resolved:
            edit.update(comment, resolved_by=user if resolved else None)
            edit.describe("Resolved a comment" if resolved else "Reopened a comment")
    return comment


def delete_comment(user: User, study: Study, row_id: int, comment_id: int) -> None:
    with _commenting(user, study) as edit:
        comment = one(comments_of(study), row_id=row_id, id=comment_id)
        _require_author(user, comment)
        edit.delete(comment)
        edit.describe("Deleted a comment")
