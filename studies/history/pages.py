"""A study's History tab: its change sets, one change set, its deleted rows, its open comments."""

from collections import defaultdict
from typing import Any

from django.core.paginator import Paginator
from django.http import HttpResponse

from studies.accounts.access import one
from studies.comments.selectors import open_comments
from studies.history import selectors
from studies.history.models import Change
from studies.history.wording import Told, tell
from studies.pages import PageRequest
from studies.problems import NotFound
from studies.study.models import Study
from studies.study.tabs import study_of, study_page
from studies.worksheet.models import Row

PER_PAGE = 50
TOLD_IN_THE_LIST = 5
"""A change set with more changes than this shows its summary, and links to the rest."""

Context = dict[str, Any]


def history(request: PageRequest, study_id: int) -> HttpResponse:
    study = study_of(request, study_id)
    show = "change" if "change" in request.GET else request.GET.get("show", "changes")
    if show not in VIEWS:
        raise NotFound("The history has no such list.")
    shared = {
        "show": show,
        "deleted_count": selectors.deleted_rows(study).count(),
        "comment_count": open_comments(study).count(),
    }
    return study_page(request, study, f"history/{show}.html", shared | VIEWS[show](request, study))


def _page(request: PageRequest, listed: Any) -> Any:
    return Paginator(listed, PER_PAGE).get_page(request.GET.get("page"))


def _told_with_rows(study: Study, changes: list[Change]) -> list[tuple[Told, Row | None]]:
    rows = selectors.row_names(study, {change.row_id or 0 for change in changes})
    return [(told, rows.get(told.change.row_id or 0)) for told in tell(study, changes)]


def _changes(request: PageRequest, study: Study) -> Context:
    change_sets, people = selectors.change_sets_of(study), list(selectors.authors_of(study))
    if person := request.GET.get("person", ""):
        authors = [each for each in people if each.username == person]
        change_sets = change_sets.filter(user__in=authors)
    page = _page(request, change_sets)
    small = [each.id for each in page if each.change_count <= TOLD_IN_THE_LIST]
    details = defaultdict(list)
    for told, row in _told_with_rows(study, selectors.changes_in(small)):
        details[told.change.change_set_id].append((told, row))
    return {
        "page": page,
        "change_sets": [(each, details[each.id]) for each in page],
        "people": people,
        "person": person,
    }


def _change(request: PageRequest, study: Study) -> Context:
    number = request.GET.get("change", "")
    if not (number.isdecimal() and len(number) < 19):
        raise NotFound("The study has no such change.")
    change_set = one(selectors.change_sets_of(study), number=int(number))
    page = _page(request, range(change_set.change_count))
    changes = selectors.changes_in([change_set.id], slice(page.start_index() - 1, page.end_index()))
    return {"change_set": change_set, "page": page, "details": _told_with_rows(study, changes)}


def _deleted(request: PageRequest, study: Study) -> Context:
    names = ("id", "item", "failure_mode", "failure_cause", "rpn")
    page = _page(request, selectors.deleted_rows(study).values(*names))
    deletions = selectors.deletions([row["id"] for row in page])
    return {"page": page, "rows": [(row, deletions.get(row["id"])) for row in page]}


def _comments(request: PageRequest, study: Study) -> Context:
    return {"page": _page(request, open_comments(study).select_related("row").order_by("-id"))}


VIEWS = {"changes": _changes, "change": _change, "deleted": _deleted, "comments": _comments}
