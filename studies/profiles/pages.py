from itertools import groupby
from typing import Any

from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import render

from scoring.models import RatingProfile
from scoring.profile import SCALE_NAMES
from scoring.profile_checks import FEWEST_RANKS, MOST_RANKS
from scoring.profile_differences import SCREENING_LABELS, differences
from scoring.terms import Approach
from studies.accounts.access import one
from studies.pages import PageRequest
from studies.problems import Invalid
from studies.profiles.moving import preview_move
from studies.profiles.selectors import fingerprint, visible_versions
from studies.study.models import Study
from studies.study.tabs import study_of, study_page
from studies.worksheet.fields import BY_NAME

CHANGES_PER_PAGE = 100
# Colour always comes with a label, and a matrix cell has room for a short one.
CELL_LABELS = {
    Approach.TOLERABLE: "Tol",
    Approach.INSPECT: "Insp",
    Approach.TEST: "Test",
    Approach.MODIFY_DESIGN: "Mod",
}
APPROACHES = [
    {"value": approach.value, "label": approach.label, "short": short}
    for approach, short in CELL_LABELS.items()
]


def profiles(request: PageRequest) -> HttpResponse:
    families = []
    for _, group in groupby(visible_versions(request.user), lambda version: version.slug):
        versions = list(group)
        newest = next((version for version in versions if not version.is_draft), versions[0])
        families.append({"newest": newest, "profile": newest.profile, "versions": versions})
    return render(request, "profiles/list.html", {"families": families})


def profile(request: PageRequest, profile_id: int) -> HttpResponse:
    """A published version to read, or a draft to edit."""
    version = one(visible_versions(request.user), id=profile_id)
    rules = version.profile
    versions = list(visible_versions(request.user).filter(slug=version.slug))
    context: dict[str, Any] = {
        "version": version,
        "versions": versions,
        "profile": rules,
        "scales": {name: rules.scale(name) for name in SCALE_NAMES},
        "screening": [
            (key, label, getattr(rules.screening, key)) for key, label in SCREENING_LABELS.items()
        ],
        "approaches": APPROACHES,
    }
    if version.is_draft:
        context["editor"] = {
            "definition": rules.to_json(),
            "fingerprint": fingerprint(version),
            "approaches": APPROACHES,
            "fewestRanks": FEWEST_RANKS,
            "mostRanks": MOST_RANKS,
        }
        return render(request, "profiles/editor.html", context)
    earlier = next((other for other in versions if other.version < version.version), None)
    context |= {
        "draft": next((other for other in versions if other.is_draft), None),
        "earlier": earlier,
        "differences": list(differences(earlier.profile, rules)) if earlier else [],
        "matrix": [[(cell, CELL_LABELS[cell]) for cell in line] for line in rules.matrix],
    }
    return render(request, "profiles/version.html", context)


def study_profile(request: PageRequest, study_id: int) -> HttpResponse:
    """Choose a profile to move the study to. The way to the move is through its preview."""
    study = study_of(request, study_id)
    published = RatingProfile.objects.published().order_by("slug", "-version")
    choices = {str(version.id): version for version in published.exclude(id=study.profile_id)}
    newest = published.filter(slug=study.profile.slug, version__gt=study.profile.version).first()
    context: dict[str, Any] = {"choices": choices.values(), "newest": newest}
    if chosen := request.GET.get("to"):
        if chosen in choices:
            context |= _preview_context(study, choices[chosen], request.GET.get("page", ""))
        elif chosen != str(study.profile_id):
            raise Invalid("The address names no published rating profile.")
    return study_page(request, study, "profiles/move.html", context)


def _preview_context(study: Study, target: RatingProfile, asked_page: str) -> dict[str, Any]:
    # How many rows change is not known until they are scored; it is at most all of them.
    number = Paginator(range(study.row_count), CHANGES_PER_PAGE).get_page(asked_page).number
    preview = preview_move(study, target, (number - 1) * CHANGES_PER_PAGE, CHANGES_PER_PAGE)
    page = Paginator(range(preview.changed_count), CHANGES_PER_PAGE).get_page(number)
    if page.number != number:
        return _preview_context(study, target, str(page.number))
    # A path is a stored name, and the strategy beside it says the same in words.
    names = [name for name in preview.changed_by_field if name != "rcm_path"]
    names.sort(key=lambda name: [*BY_NAME, name].index(name))
    return {
        "preview": preview,
        "page": page,
        "columns": [(_heading(name), preview.changed_by_field[name]) for name in names],
        "lines": [
            (row, [(name, row["before"].get(name), row["after"].get(name)) for name in names])
            for row in preview.changes
        ],
    }


def _heading(name: str) -> str:
    return BY_NAME[name].label if name in BY_NAME else "Reaches the action threshold"
