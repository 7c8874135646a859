from django.http import HttpResponse
from django.views.decorators.cache import never_cache
from django.views.decorators.csrf import ensure_csrf_cookie

from studies.grid.selectors import opening
from studies.pages import PageRequest
from studies.study.tabs import study_of, study_page


@never_cache
@ensure_csrf_cookie
def worksheet(request: PageRequest, study_id: int) -> HttpResponse:
    study = study_of(request, study_id)
    context = {"opening": opening(request.user, study)}
    return study_page(request, study, "grid/worksheet.html", context)
