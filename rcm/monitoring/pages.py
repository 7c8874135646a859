from collections.abc import Callable
from typing import Any, NamedTuple

from django.core.paginator import Paginator
from django.http import HttpResponse
from django.utils import timezone

from rcm.monitoring.chart import ability_chart
from rcm.monitoring.modes import Mode, Remedy
from rcm.monitoring.oil import Aspect
from rcm.monitoring.selectors import programme_of, techniques_of
from rcm.monitoring.wording import best_tests, needing_decisions, set_lines, set_notes
from studies.pages import PageRequest
from studies.study.models import Study
from studies.study.tabs import study_of, study_page
from studies.worksheet.selectors import rows_of

PER_PAGE = 100
LISTED = 30
"""Of the weak modes, and of the rows that do not apply."""


def _programme(request: PageRequest, study: Study) -> dict[str, Any]:
    programme = programme_of(study)
    ranked = programme.ranked_modes
    page = Paginator(ranked, PER_PAGE).get_page(request.GET.get("page"))
    weak = needing_decisions(programme, study.kind)
    # Open ones first, so that deciding on them brings the next into view.
    listed = sorted(weak, key=lambda mode: mode.decision is not None)[:LISTED]
    return {
        "programme": programme,
        "page": page,
        "several_items": _has_several_items(ranked),
        "lines": [(mode, best_tests(mode), programme.chosen.get(mode.row)) for mode in page],
        "weak": listed,
        "weak_count": len(weak),
        "undecided": sum(mode.decision is None for mode in weak),
        "disagreements": sum(mode.rules_disagree for mode in ranked),
        "set_lines": set_lines(programme),
        "set_notes": set_notes(programme),
        "chart": ability_chart(ranked),
        "remedies": Remedy.labels(),
        "not_applicable": rows_of(study).exclude(not_applicable="")[:LISTED],
        "review_is_due": study.review_date and study.review_date < timezone.localdate(),
    }


def _abilities(request: PageRequest, study: Study) -> dict[str, Any]:
    ranked = programme_of(study).ranked_modes
    place = next(
        (at for at, mode in enumerate(ranked) if str(mode.row) == request.GET.get("row")), 0
    )
    page = Paginator(ranked, PER_PAGE).get_page(request.GET.get("page", place // PER_PAGE + 1))
    if not page:
        return {}
    on_page = (place - page.start_index() + 1) in range(len(page))
    mode = ranked[place] if on_page else page[0]
    return {"page": page, "mode": mode, "several_items": _has_several_items(ranked)}


def _has_several_items(modes: list[Mode]) -> bool:
    return len({mode.item for mode in modes}) > 1


def _techniques(request: PageRequest, study: Study) -> dict[str, Any]:
    page = Paginator(techniques_of(study), PER_PAGE).get_page(request.GET.get("page"))
    return {"page": page, "aspects": list(Aspect)}


class View(NamedTuple):
    label: str
    context: Callable[[PageRequest, Study], dict[str, Any]]


VIEWS = {
    "programme": View("Programme", _programme),
    "abilities": View("Tests for each mode", _abilities),
    "techniques": View("Prices and limits", _techniques),
}


def monitoring(request: PageRequest, study_id: int) -> HttpResponse:
    study = study_of(request, study_id)
    asked = request.GET.get("view", "")
    view = asked if asked in VIEWS else "programme"
    context = VIEWS[view].context(request, study) | {"views": VIEWS, "view": view}
    return study_page(request, study, f"monitoring/{view}.html", context)
