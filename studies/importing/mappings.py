"""Saving a team's mappings, and finding those that fit a file."""

from collections.abc import Iterable
from typing import Any

from django.contrib.auth.models import User

from studies.accounts.models import Team
from studies.history.writing import edit_team
from studies.importing.layouts import LAYOUTS, Layout
from studies.importing.models import SavedMapping
from studies.problems import Invalid


def save_mapping(user: User, team: Team, name: str, layout: str, **values: Any) -> SavedMapping:
    """Saving under a name that is taken replaces that mapping."""
    with edit_team(user, team, "save mapping") as edit:
        if layout not in LAYOUTS:
            raise Invalid.field("layout", f"Give one of: {', '.join(LAYOUTS)}.")
        for old in SavedMapping.objects.filter(team=team, layout=layout, name__iexact=name):
            return edit.update(old, name=name, **values)
        return edit.create(SavedMapping(team=team, layout=layout, name=name, **values))


def delete_mapping(user: User, saved: SavedMapping) -> None:
    with edit_team(user, saved.team, "delete mapping") as edit:
        edit.delete(saved)


def with_saved_mapping(team_id: int, layout: Layout, request: dict[str, Any]) -> dict[str, Any]:
    """The request with its `saved_mapping` spelt out. Its own `mapping` corrects that one."""
    if "saved_mapping" not in request:
        return request
    offered = SavedMapping.objects.filter(team=team_id, layout=layout.name)
    saved = offered.filter(id=request["saved_mapping"]).first()
    if saved is None:
        raise Invalid.field("saved_mapping", "The team has no such mapping for this kind of file.")
    mapping = saved.mapping | (request.get("mapping") or {})
    return {"header_row": saved.header_row} | request | {"mapping": mapping}


def fitting_mappings(team_id: int, layout: Layout, sheets: Iterable[Iterable[str]]) -> list[int]:
    """The ids of the mappings that were saved for the headings of one of these sheets."""
    present = {_signature(headers) for headers in sheets} - {frozenset()}
    saved = SavedMapping.objects.filter(team=team_id, layout=layout.name).order_by("-id")
    return [
        id for id, headers in saved.values_list("id", "headers") if _signature(headers) in present
    ]


def _signature(headers: Iterable[str]) -> frozenset[str]:
    return frozenset("".join(header.casefold().split()) for header in headers) - {""}
