from django.http import HttpResponse

from studies.pages import PageRequest
from studies.study.tabs import study_of, study_page


def worksheet(request: PageRequest, study_id: int) -> HttpResponse:
    return study_page(request, study_of(request, study_id), "study/base.html")
