from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import render
from django.utils import timezone

from studies.accounts.access import visible
from studies.accounts.models import Role
from studies.actions.selectors import for_a_table, my_actions, state_conditions
from studies.examples.services import EXAMPLES
from studies.pages import PageRequest
from studies.risk.models import StudyRisk
from studies.risk.rollup import roll_up
from studies.study.models import Study

STUDIES_PER_PAGE = 25
OVERDUE_SHOWN = 10


def home(request: PageRequest) -> HttpResponse:
    archived = "archived" in request.GET
    mine = visible(Study, request.user)
    listed = mine.filter(archived=archived).select_related("asset", "team").order_by("-updated_at")
    page = Paginator(listed, STUDIES_PER_PAGE).get_page(request.GET.get("page"))
    rollups = roll_up(listed)
    risks = StudyRisk.objects.filter(rows__gt=0).select_related("study")
    risk_of = risks.in_bulk([study.id for study in page])
    late = my_actions(request.user).filter(state_conditions()["overdue"])
    overdue = mine.filter(archived=False, review_date__lt=timezone.localdate())
    memberships = list(request.user.memberships.select_related("team"))
    context = {
        "page": page,
        "studies": [(study, risk_of.get(study.id)) for study in page],
        "archived": archived,
        "has_archived": mine.filter(archived=True).exists(),
        "overdue": overdue.order_by("review_date")[:OVERDUE_SHOWN],
        "overdue_count": overdue.count(),
        "late_actions": for_a_table(late)[:OVERDUE_SHOWN],
        "late_count": late.count(),
        "rollups": [] if archived else rollups,
        "several_teams": len(memberships) > 1,
        "teams": [each.team for each in memberships if each.role != Role.VIEWER],
        "examples": EXAMPLES,
    }
    return render(request, "home/home.html", context)
