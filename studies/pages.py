"""What all pages share: the signed-in request, and refusals shown as a page."""

from django.contrib.auth.models import User
from django.http import HttpRequest, HttpResponse
from django.template.loader import render_to_string
from django.utils.deprecation import MiddlewareMixin

from studies.problems import NotFound, Problem
from studies.rest.errors import problem_response


class PageRequest(HttpRequest):
    """Pages require a sign-in unless they are marked `login_not_required`."""

    user: User


def problem_page(request: HttpRequest, problem: Problem) -> HttpResponse:
    if request.path.startswith("/api/"):
        return problem_response(problem)
    # Rendered without the request: the database or the session may be what failed.
    page = render_to_string("problem.html", {"problem": problem})
    return HttpResponse(page, status=problem.status)


def not_found(request: HttpRequest, exception: Exception) -> HttpResponse:
    return problem_page(request, NotFound())


class ProblemPageMiddleware(MiddlewareMixin):
    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        return problem_page(request, error) if isinstance(error, Problem) else None
