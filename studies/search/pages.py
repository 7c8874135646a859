from django.http import HttpResponse
from django.shortcuts import render

from studies.pages import PageRequest
from studies.search.selectors import hits, matching_rows, matching_studies

HITS_PER_PAGE = 50
STUDIES_SHOWN = 10


def search(request: PageRequest) -> HttpResponse:
    query, before = request.GET.get("q", ""), request.GET.get("before", "")
    matches = matching_rows(request.user, query)
    if before.isdecimal():
        matches = matches.filter(row_id__lt=int(before[:18]))
    page = list(matches[: HITS_PER_PAGE + 1])
    context = {
        "query": query,
        "studies": [] if before else matching_studies(request.user, query)[:STUDIES_SHOWN],
        "hits": hits(page[:HITS_PER_PAGE], query),
        "older": page[HITS_PER_PAGE - 1]["row_id"] if len(page) > HITS_PER_PAGE else None,
    }
    return render(request, "search/results.html", context)
