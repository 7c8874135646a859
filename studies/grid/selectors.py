"""What an open worksheet reads: its description, and what has changed."""

from typing import Any

from django.contrib.auth.models import User

from scoring.decision_tree import path_labels
from studies import limits
from studies.accounts.access import role_in
from studies.accounts.models import Role
from studies.grid.blocks import block_after, block_of
from studies.grid.presence import others_present
from studies.history.models import ChangeSet, Operation
from studies.sql import fetch_prepared
from studies.study.models import STAGES, Study
from studies.worksheet.fields import FIELDS, Field

FIRST_ROWS = 100
MOST_LIVE_CHANGES = 3_000
"""Past this, reading the worksheet again in blocks is kinder than one huge answer."""
CHANGES_BETWEEN = """
    SELECT subject, subject_id FROM studies_changeset AS sets, LATERAL (
        SELECT subject, subject_id FROM studies_change WHERE change_set_id = sets.id OFFSET 0
    ) AS changes
    WHERE study_id = %s AND number > %s AND number <= %s LIMIT %s
"""


def opening(user: User, study: Study) -> dict[str, Any]:
    """All that the page needs to be typed in, with no further request."""
    return {
        "id": study.id,
        "username": user.username,
        # The date tells apart two installations that have used one address.
        "storage_key": f"{user.id}:{study.id}:{study.created_at.timestamp():.0f}",
        "number": study.change_number,
        "most_rows_at_once": limits.BULK_ROWS,
        "stages": STAGES,
        "fields": [_described(field) for field in FIELDS],
        "study": study_state(study, role_in(user, study.team_id)),
        "rows": block_after(study, "", FIRST_ROWS),
    }


def _described(field: Field) -> dict[str, Any]:
    plain = ("name", "label", "stage", "kind", "derived", "scale")
    choices = field.choices.labels() if field.choices else None
    if field.name == "rcm_path":
        choices = path_labels()
    return {name: getattr(field, name) for name in plain} | {"choices": choices}


def study_state(study: Study, role: Role) -> dict[str, Any]:
    read_only = None
    if study.archived:
        read_only = "the study is archived"
    elif study.is_completed:
        read_only = "the study is completed"
    elif not role.includes(Role.ENGINEER):
        read_only = "you are a viewer"
    profile = study.rules.profile
    return {
        "kind": study.kind,
        "stage": study.stage,
        "row_count": study.row_count,
        "read_only": read_only,
        "extra_columns": study.extra_columns,
        "scales": profile.to_json()["scales"],
        "rank_by": profile.rank_by,
    }


def news(user: User, role: Role, study: Study, after: int) -> dict[str, Any]:
    """What has happened since change set `after`. Rows may be newer than `number`, never older."""
    number = study.change_number
    answer = {"number": number, "present": others_present(user, study)}
    if after == number:
        return answer
    answer["study"] = study_state(study, role)
    changes = fetch_prepared(CHANGES_BETWEEN, study.id, after, number, MOST_LIVE_CHANGES + 1)
    if after > number or len(changes) > MOST_LIVE_CHANGES:
        return answer | {"reload": True}
    changed = [row_id for subject, row_id in changes if subject == "row"]
    return answer | {"rows": block_of(study, changed), "rows_only": len(changed) == len(changes)}


def rows_changed_by(change_set: ChangeSet) -> list[int]:
    return list(change_set.changes.filter(subject="row").values_list("subject_id", flat=True))


def created_by(change_set: ChangeSet) -> list[int]:
    created = change_set.changes.filter(subject="row", operation=Operation.CREATE)
    return sorted(created.values_list("subject_id", flat=True))
