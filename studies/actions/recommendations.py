"""Turning the worksheet's "Recommended action" texts into actions that can be tracked."""

from datetime import date, datetime
from typing import NamedTuple

from django.contrib.auth.models import User
from django.db.models import QuerySet

from studies.actions.selectors import only_recommends
from studies.actions.services import create_actions
from studies.history.writing import edit_study
from studies.problems import Invalid
from studies.study.models import Study
from studies.worksheet.models import Row
from studies.worksheet.selectors import applicable_rows


class Tracked(NamedTuple):
    created: int
    unread_dates: list[int]
    """The rows whose due-date cell is filled, but not as year-month-day."""


def untracked_rows(study: Study) -> QuerySet[Row]:
    return applicable_rows(study).filter(only_recommends(study))


def track_recommendations(
    user: User,
    study: Study,
    *,
    owner: str = "",
    due_date: date | None = None,
    owner_column: str = "",
    due_date_column: str = "",
) -> Tracked:
    """`owner` and `due_date` serve where the study's own column, if one is named, is blank."""
    with edit_study(user, study, "add actions") as edit:
        keys = ["", *(column["key"] for column in study.extra_columns)]
        for name, key in ("owner_column", owner_column), ("due_date_column", due_date_column):
            if key not in keys:
                raise Invalid.field(name, f"The study has no column “{key}”.")
        bodies, unread = [], []
        for row in untracked_rows(study).values("id", "recommended_action", "extra"):
            written = row["extra"].get(due_date_column, "").strip()
            due = _iso_date(written) if written else due_date
            if written and due is None:
                unread.append(row["id"])
            bodies.append(
                {
                    "row_id": row["id"],
                    "description": row["recommended_action"].strip(),
                    "owner": " ".join(row["extra"].get(owner_column, "").split()) or owner,
                    "due_date": due,
                }
            )
        return Tracked(len(create_actions(edit, bodies)), unread)


def _iso_date(text: str) -> date | None:
    # 03/04/2027 is March to some and April to others, so it is not guessed at.
    try:
        return datetime.fromisoformat(text).date()
    except ValueError:
        return None
