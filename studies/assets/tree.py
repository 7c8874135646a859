"""The lines of the tree on the assets page. A branch is read a part at a time."""

from collections.abc import Sequence
from dataclasses import dataclass

from django.db.models import QuerySet

from studies.assets.models import Asset
from studies.assets.selectors import matching, with_has_children

PART = 200


@dataclass
class Line:
    level: int
    asset: Asset | None = None
    expanded: bool = False
    last_shown: Asset | None = None
    """Set on the line that stands for the rest of a long branch."""


def _listed(team_id: int) -> QuerySet[Asset]:
    assets = Asset.objects.filter(team=team_id).only("tag", "name", "parent_id")
    return with_has_children(assets).order_by("tag")


def branch(team_id: int, parent_id: int | None, level: int, after: str = "") -> list[Line]:
    children = list(_listed(team_id).filter(parent=parent_id, tag__gt=after)[: PART + 1])
    lines = [Line(level, child) for child in children[:PART]]
    if len(children) > PART:
        lines.append(Line(level, last_shown=children[PART - 1]))
    return lines


def opened_along(team_id: int, path: Sequence[Asset]) -> list[Line]:
    """The top level, with each asset of `path` opened."""
    lines = branch(team_id, None, 1)
    start, end = 0, len(lines)
    for level, step in enumerate(path, 1):
        place = next((at for at in range(start, end) if lines[at].asset == step), end)
        if place == end:
            # It lies beyond the first part of a long branch, and must still be seen.
            lines.insert(end, Line(level, _listed(team_id).filter(id=step.id).first()))
        lines[place].expanded = True
        children = branch(team_id, step.id, level + 1)
        start, end = place + 1, place + 1 + len(children)
        lines[start:start] = children
    return lines


def found(team_id: int, words: str) -> list[Line]:
    """One more than `PART` where there are more; a tag given in full comes first."""
    exact = list(_listed(team_id).filter(tag__iexact=words))
    others = matching(_listed(team_id), words).exclude(tag__iexact=words)
    return [Line(1, asset) for asset in [*exact, *others[: PART + 1 - len(exact)]]]
