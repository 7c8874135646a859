from django.contrib.auth.models import User

from studies.accounts.models import Role
from studies.history.writing import StudyEdit, edit_study, require_unarchived
from studies.problems import Conflict
from studies.revisions.content import live_content, packed, revision_of
from studies.revisions.models import Revision
from studies.study.models import Status, Study


def freeze(edit: StudyEdit) -> Revision:
    study = edit.study
    content, content_hash = packed(live_content(study))
    revision = Revision(
        study=study,
        number=study.revision,
        content=content,
        content_hash=content_hash,
        row_count=study.row_count,
        completed_by=edit.user,
        completed_at=edit.change_set.at,
    )
    return edit.create(revision)


def approve(
    user: User, study: Study, number: int, content_hash: str | None = None, note: str = ""
) -> Revision:
    """Sign off a revision. With `content_hash`, only if that is the content the lead has read."""
    with edit_study(
        user, study, "approve", why=note, role=Role.LEAD, undoable=False, when_frozen=True
    ) as edit:
        require_unarchived(study)
        revision = revision_of(study, number)
        if revision.approved_by:
            raise Conflict(f"Revision {number} was already approved by {revision.approved_by}.")
        if number != study.revision:
            raise Conflict(f"The study was reopened after revision {number}; approve the next one.")
        if content_hash not in (None, revision.content_hash):
            raise Conflict(f"That is not the fingerprint of revision {number}.")
        edit.update(
            revision,
            approved_by=user,
            approved_at=edit.change_set.at,
            approved_hash=revision.content_hash,
            approval_note=note,
        )
        edit.describe(f"Approved revision {number}")
    return revision


def reopen(user: User, study: Study, why: str = "") -> Study:
    with edit_study(
        user, study, "reopen", why=why, role=Role.LEAD, undoable=False, when_frozen=True
    ) as edit:
        require_unarchived(study)
        if not study.is_completed:
            raise Conflict("Only a completed study can be reopened.")
        edit.update(study, status=Status.IN_PROGRESS, revision=study.revision + 1)
        edit.describe(f"Reopened the study as revision {study.revision}")
    return study
