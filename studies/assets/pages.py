from typing import Any
from urllib.parse import quote

from django import forms
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse

from studies.accounts.access import chosen_team, find, role_in, visible
from studies.accounts.models import Role, Team
from studies.assets import tree
from studies.assets.models import Asset
from studies.assets.selectors import asset_by_tag, path_to
from studies.pages import PageRequest
from studies.problems import Invalid


class BranchQuery(forms.Form):
    parent = forms.IntegerField(required=False)
    level = forms.IntegerField(required=False, min_value=1)
    after = forms.CharField(required=False)


def assets(request: PageRequest) -> HttpResponse:
    """`?tag=` goes to that asset, for links that know no id."""
    named = request.GET.get("team") or None
    if tag := request.GET.get("tag"):
        return redirect("asset", asset_by_tag(request.user, tag, named).id)
    first = visible(Team, request.user).order_by("name").first()
    team = chosen_team(request.user, named) if named else first
    if team is None:
        return render(request, "assets/no_team.html")
    return _page(request, team, [], {"count": team.assets.count()})


def asset(request: PageRequest, asset_id: int) -> HttpResponse:
    chosen = find(Asset, request.user, id=asset_id)
    # Not `reverse`, which leaves slashes as they are: a browser would shorten `A/../B` to `B`.
    address = f"{reverse('api:assets')}{quote(chosen.tag, safe='')}/?team={chosen.team_id}"
    context = {
        "asset": chosen,
        "address": address,
        "studies": chosen.studies.order_by("archived", "-updated_at"),
    }
    return _page(request, chosen.team, path_to(chosen), context)


def branch(request: PageRequest, team_id: int) -> HttpResponse:
    """Lines for the tree: part of one branch, or what `q` finds."""
    team = find(Team, request.user, id=team_id)
    query = BranchQuery(request.GET)
    if not query.is_valid():
        raise Invalid("The parent and the level are whole numbers.")
    asked = query.cleaned_data
    words = request.GET.get("q", "").strip()
    if words:
        lines = tree.found(team.id, words)
    else:
        lines = tree.branch(team.id, asked["parent"], asked["level"] or 1, asked["after"])
    return render(request, "assets/lines.html", {"lines": lines, "words": words, "part": tree.PART})


def _page(
    request: PageRequest, team: Team, path: list[Asset], context: dict[str, Any]
) -> HttpResponse:
    shared = {
        "team": team,
        "teams": visible(Team, request.user).order_by("name"),
        "can_edit": role_in(request.user, team.id).includes(Role.ENGINEER),
        "path": path,
        "lines": tree.opened_along(team.id, path),
    }
    return render(request, "assets/assets.html", shared | context)
