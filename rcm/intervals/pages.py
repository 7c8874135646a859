from typing import Any

from django.core.paginator import Paginator
from django.http import HttpResponse

from rcm.intervals.selectors import calculated_rows, components_in, entries_for, ledger_of
from rcm.usage.selectors import usage_of
from scoring.terms import IntervalUnit
from studies.pages import PageRequest
from studies.study.tabs import study_of, study_page

PER_PAGE = 50


def intervals(request: PageRequest, study_id: int) -> HttpResponse:
    study = study_of(request, study_id)
    context: dict[str, Any] = {"usage": usage_of(study), "units": IntervalUnit.labels()}
    if request.GET.get("show") == "rounds":
        components = components_in(study, ledger_of(study))
        context["page"] = Paginator(components, PER_PAGE).get_page(request.GET.get("page"))
        return study_page(request, study, "intervals/rounds.html", context)
    page = Paginator(calculated_rows(study), PER_PAGE).get_page(request.GET.get("page"))
    context |= {"page": page, "entries": entries_for(study, list(page))}
    return study_page(request, study, "intervals/calculations.html", context)
