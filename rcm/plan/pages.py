from typing import Any

from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import render

from rcm.plan.selectors import Plan, asset_plan, study_plan
from rcm.plan.wording import missing_in_words
from rcm.usage.selectors import usage_of
from studies.accounts.access import find
from studies.assets.models import Asset
from studies.pages import PageRequest
from studies.study.tabs import study_of, study_page

TASKS_PER_PAGE = 200
GAPS_SHOWN = 50


def of_study(request: PageRequest, study_id: int) -> HttpResponse:
    study = study_of(request, study_id)
    revisions = list(study.revisions.order_by("-number").values_list("number", flat=True))
    revision = next((n for n in revisions if str(n) == request.GET.get("revision")), None)
    context = _shown(request, study_plan(study, revision))
    context |= {"revisions": revisions, "revision": revision, "usage": usage_of(study)}
    return study_page(request, study, "plan/study.html", context)


def of_asset(request: PageRequest, asset_id: int) -> HttpResponse:
    asset = find(Asset, request.user, id=asset_id)
    return render(request, "plan/asset.html", _shown(request, asset_plan(asset)) | {"asset": asset})


def _shown(request: PageRequest, plan: Plan) -> dict[str, Any]:
    in_order = [(package, task) for package in plan.packages for task in package.tasks]
    page = Paginator(in_order, TASKS_PER_PAGE).get_page(request.GET.get("page"))
    lines, previous = [], None
    for package, task in page:
        lines.append((None if package is previous else package, task, missing_in_words(task)))
        previous = package
    return {"plan": plan, "page": page, "lines": lines, "gaps": plan.gaps[:GAPS_SHOWN]}
