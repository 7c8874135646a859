"""A row's ratings from the first to the current, as steps."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from datetime import date
from typing import Any, NamedTuple

from django.db.models import F

from scoring.profile import SCALE_NAMES
from scoring.rpn import criticality, rpn
from studies.actions.models import RatingRound
from studies.worksheet.fields import RowValues

Ratings = list[int | None]
"""Severity, occurrence and detection."""


def initial_ratings(row: RowValues) -> Ratings:
    return [row[name] for name in SCALE_NAMES]


def current_ratings(row: RowValues) -> Ratings:
    return [row[f"revised_{name}"] or row[name] for name in SCALE_NAMES]


class Step(NamedTuple):
    source: str
    """`initial`, `action`, or `worksheet` for ratings that were typed in or imported."""
    severity: int | None
    occurrence: int | None
    detection: int | None
    action: int | None = None
    rated_by: str | None = None
    rated_on: date | str | None = None

    @property
    def rpn(self) -> int | None:
        return rpn(self.severity, self.occurrence, self.detection)

    @property
    def criticality(self) -> int | None:
        return criticality(self.severity, self.occurrence)


def steps(row: RowValues, rounds: Iterable[Mapping[str, Any]]) -> Iterator[Step]:
    """The last step is always the row's current ratings. `rounds` come oldest first."""
    standing = initial_ratings(row)
    yield _step("initial", standing)
    for each in rounds:
        if each["before"] != standing:
            yield _step("worksheet", each["before"])
        standing = each["after"]
        yield _step("action", standing, each["action_id"], each["by"], each["rated_on"])
    if current_ratings(row) != standing:
        yield _step("worksheet", current_ratings(row))


def _step(source: str, ratings: Sequence[int | None], *rest: Any) -> Step:
    return Step(source, ratings[0], ratings[1], ratings[2], *rest)


def steps_of(row: RowValues) -> list[Step]:
    rounds = RatingRound.objects.filter(row=row["id"]).order_by("id")
    kept = rounds.values("before", "after", "action_id", "rated_on", by=F("rated_by__username"))
    return list(steps(row, kept))
