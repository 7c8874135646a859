from django.http import HttpResponse
from django.shortcuts import render

from rcm.techniques.catalogue import all_techniques
from rcm.techniques.models import Technique
from rcm.techniques.terms import Family, Mechanism
from scoring.terms import MachineState
from studies.accounts.access import one, require_admin
from studies.pages import PageRequest

LABELS = {
    "families": Family.labels(),
    "mechanisms": Mechanism.labels(),
    "states": MachineState.labels(),
}


def catalogue(request: PageRequest) -> HttpResponse:
    mechanism = request.GET.get("mechanism")
    shown = [
        t for t in all_techniques() if mechanism not in list(Mechanism) or mechanism in t.mechanisms
    ]
    shown.sort(key=lambda technique: list(Family).index(Family(technique.family)))
    return render(request, "techniques/catalogue.html", LABELS | {"techniques": shown})


def technique(request: PageRequest, technique_id: int) -> HttpResponse:
    found = one(all_techniques(), id=technique_id)
    return render(request, "techniques/technique.html", LABELS | {"technique": found})


def new_technique(request: PageRequest) -> HttpResponse:
    require_admin(request.user)
    return render(request, "techniques/technique.html", LABELS | {"technique": Technique()})
