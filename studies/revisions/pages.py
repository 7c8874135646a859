from collections import Counter

from django.core.paginator import Paginator
from django.http import HttpResponse

from studies.pages import PageRequest
from studies.revisions.comparison import compare
from studies.revisions.content import content_of
from studies.study.tabs import study_of, study_page

DIFFERENCES_PER_PAGE = 50


def revisions(request: PageRequest, study_id: int) -> HttpResponse:
    study = study_of(request, study_id)
    frozen = list(study.revisions.select_related("completed_by", "approved_by").order_by("-number"))
    numbers = {str(revision.number): revision.number for revision in frozen}
    old = numbers.get(request.GET.get("from", ""))
    new = numbers.get(request.GET.get("to", ""))
    context = {"revisions": frozen, "old": old, "new": new}
    if old is None:
        context["old"] = max(study.revision - 1, 1)
        return study_page(request, study, "revisions/list.html", context)
    differences = compare(content_of(study, old), content_of(study, new))
    counts = Counter((each.subject, each.change) for each in differences)
    page = Paginator(differences, DIFFERENCES_PER_PAGE).get_page(request.GET.get("page"))
    compared = {"compared": True, "counts": counts.items(), "page": page}
    return study_page(request, study, "revisions/list.html", context | compared)
