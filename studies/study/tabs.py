"""The tabs of a study's pages. Other apps add theirs with `register`."""

from collections.abc import Callable
from typing import Any, NamedTuple

from django.http import HttpResponse
from django.shortcuts import render

from studies.accounts.access import find_with_role, role_in
from studies.accounts.models import Role
from studies.pages import PageRequest
from studies.study.gates import check_gate
from studies.study.models import STAGES, Study
from studies.worksheet.fields import RowValues
from studies.worksheet.selectors import rows_of

BLOCKERS_SHOWN = 30
UNDER_MORE = 80
"""Tabs of this order and later are in the "More" menu."""


class Tab(NamedTuple):
    order: int
    label: str
    url_name: str
    offered: Callable[[Study], bool] = lambda study: True


TABS = [
    Tab(10, "Worksheet", "study"),
    Tab(20, "Summary", "study-summary"),
    Tab(25, "Risk", "study-risk"),
    Tab(40, "Actions", "study-actions"),
    Tab(35, "Grey analysis", "study-grey"),
    Tab(60, "Checks", "study-checks"),
    Tab(70, "Reports", "study-reports"),
    Tab(80, "Revisions", "study-revisions"),
    Tab(80, "History", "study-history"),
    Tab(90, "Settings", "study-settings"),
]


def register(tab: Tab) -> None:
    TABS.append(tab)


def study_of(request: PageRequest, study_id: int) -> Study:
    return find_with_role(Study, request.user, study_id)[0]


def study_page(
    request: PageRequest, study: Study, template: str, context: dict[str, Any] | None = None
) -> HttpResponse:
    """Render a template that extends `study/base.html`. A page under a tab sets `current_tab`."""
    role = role_in(request.user, study.team_id)
    is_engineer = role.includes(Role.ENGINEER)
    tabs = sorted((tab for tab in TABS if tab.offered(study)), key=lambda tab: tab.order)
    shared = {
        "study": study,
        "tabs": [tab for tab in tabs if tab.order < UNDER_MORE],
        "more_tabs": [tab for tab in tabs if tab.order >= UNDER_MORE],
        "current_tab": request.resolver_match and request.resolver_match.url_name,
        "stages": STAGES,
        "is_engineer": is_engineer,
        "is_lead": role == Role.LEAD,
        "can_edit": is_engineer and not (study.is_completed or study.archived),
    }
    return render(request, template, shared | (context or {}))


def gate_context(study: Study) -> dict[str, Any]:
    if study.is_completed:
        frozen = study.revisions.filter(number=study.revision)
        return {"approved": frozen.filter(approved_at__isnull=False).exists()}
    blockers, count = check_gate(study, BLOCKERS_SHOWN)
    named = rows_of(study).filter(id__in=[blocker.row for blocker in blockers if blocker.row])
    rows: dict[int | None, RowValues] = {
        row["id"]: dict(row) for row in named.values("id", "item", "failure_mode", "failure_cause")
    }
    return {
        "checked": True,
        "blockers": [(blocker, rows.get(blocker.row)) for blocker in blockers],
        "blocker_count": count,
        "more_blockers": count - len(blockers),
    }
