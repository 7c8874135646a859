from django.core.paginator import Paginator
from django.http import HttpResponse

from studies.jobs.models import UNFINISHED
from studies.pages import PageRequest
from studies.reports.services import reports_of
from studies.study.tabs import study_of, study_page

REPORTS_PER_PAGE = 25


def reports(request: PageRequest, study_id: int) -> HttpResponse:
    study = study_of(request, study_id)
    page = Paginator(reports_of(study), REPORTS_PER_PAGE).get_page(request.GET.get("page"))
    context = {
        "page": page,
        "unfinished": UNFINISHED,
        "revisions": study.revisions.order_by("-number"),
        "chosen": request.GET.get("revision"),
    }
    return study_page(request, study, "reports/list.html", context)
