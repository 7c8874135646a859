from django.http import HttpResponse
from django.shortcuts import render

from studies.pages import PageRequest


def home(request: PageRequest) -> HttpResponse:
    return render(request, "base.html")
