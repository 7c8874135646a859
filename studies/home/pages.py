from django.core.paginator import Paginator
from django.db.models import Count, Max, Q
from django.http import HttpResponse
from django.shortcuts import render
from django.utils import timezone

from studies.accounts.access import visible
from studies.accounts.models import Role
from studies.examples.services import EXAMPLES
from studies.pages import PageRequest
from studies.study.models import Study
from studies.worksheet.models import APPLICABLE, Row

STUDIES_PER_PAGE = 25
OVERDUE_SHOWN = 10


def home(request: PageRequest) -> HttpResponse:
    archived = "archived" in request.GET
    mine = visible(Study, request.user)
    listed = mine.filter(archived=archived).select_related("asset", "team").order_by("-updated_at")
    page = Paginator(listed, STUDIES_PER_PAGE).get_page(request.GET.get("page"))
    risks = (
        Row.objects.filter(APPLICABLE, study__in=[study.id for study in page])
        .values("study")
        .annotate(
            highest=Max("rpn"),
            high=Count("id", filter=Q(rpn_category="HIGH")),
            critical=Count("id", filter=Q(rpn_category="CRITICAL")),
        )
    )
    risk_of = {risk["study"]: risk for risk in risks}
    overdue = mine.filter(archived=False, review_date__lt=timezone.localdate())
    memberships = list(request.user.memberships.select_related("team"))
    context = {
        "page": page,
        "studies": [(study, risk_of.get(study.id)) for study in page],
        "archived": archived,
        "has_archived": mine.filter(archived=True).exists(),
        "overdue": overdue.order_by("review_date")[:OVERDUE_SHOWN],
        "overdue_count": overdue.count(),
        "several_teams": len(memberships) > 1,
        "teams": [each.team for each in memberships if each.role != Role.VIEWER],
        "examples": EXAMPLES,
    }
    return render(request, "home/home.html", context)
