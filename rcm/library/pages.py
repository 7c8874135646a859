from collections import Counter

from django.core.paginator import Paginator
from django.db.models import Case, Q, When
from django.http import HttpResponse
from django.shortcuts import render

from rcm.library.selectors import template_of, templates_for
from rcm.library.shipped import CANDIDATES
from scoring.models import RatingProfile
from studies.accounts.access import visible
from studies.accounts.models import Role
from studies.assets.models import Asset
from studies.pages import PageRequest
from studies.study.pages import ASSETS_OFFERED
from studies.study.tabs import study_of, study_page

ROWS_PER_PAGE = 100


def library(request: PageRequest) -> HttpResponse:
    return render(request, "library/library.html", {"templates": templates_for(request.user)})


def template(request: PageRequest, key: str) -> HttpResponse:
    chosen = template_of(request.user, key)
    pattern = chosen.pattern
    page = Paginator(pattern.rows, ROWS_PER_PAGE).get_page(request.GET.get("page"))
    memberships = request.user.memberships.exclude(role=Role.VIEWER).select_related("team")
    context = {
        "template": chosen,
        "pattern": pattern,
        "page": page,
        "lines": [(row, row["extra"].get(CANDIDATES) or row.get("technique")) for row in page],
        "teams": [membership.team for membership in memberships],
        "assets": visible(Asset, request.user).order_by("tag")[:ASSETS_OFFERED],
        "profiles": RatingProfile.objects.current(),
    }
    return render(request, "library/template.html", context)


def of_study(request: PageRequest, study_id: int) -> HttpResponse:
    study = study_of(request, study_id)
    templates = templates_for(request.user)
    chosen = next((t for t in templates if t.id == request.GET.get("template")), templates[0])
    pattern = chosen.pattern
    sister = Q(id=0)
    if asset := study.asset:
        sister = (
            Q(asset_class=asset.asset_class) if asset.asset_class else Q(parent=asset.parent_id)
        )
    others = Asset.objects.filter(team=study.team_id).exclude(id=study.asset_id or 0)
    context = {
        "templates": templates,
        "chosen": chosen,
        "pattern": pattern,
        "items": Counter(row.get("item", "") for row in pattern.rows).items(),
        "assets": others.order_by(Case(When(sister, then=0), default=1), "tag")[:ASSETS_OFFERED],
    }
    return study_page(request, study, "library/study.html", context)
