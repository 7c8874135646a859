"""A study's risk by part of the machine, by method, and before and after its actions."""

from typing import Any, NamedTuple

from django.db.models import Count, F, Max, Q, QuerySet, Sum
from django.db.models.lookups import Range

from scoring.profile import Profile
from scoring.terms import BandName
from studies.analyses.selectors import latest_grey_ranks
from studies.risk.lens import NAMING, Lens, figure
from studies.risk.rankings import Rankings
from studies.risk.spread import Spread, Triple
from studies.study.models import Study
from studies.worksheet.fields import RowValues
from studies.worksheet.models import Row
from studies.worksheet.selectors import applicable_rows

LEVELS = {
    "item": ("subsystem", "item"),
    "subsystem": ("subsystem",),
    "asset_tag": ("asset_tag",),
}
"""A bearing in the pump and a bearing in the motor are two items."""


def rows_in_band(profile: Profile, name: BandName, ratings: str) -> Count:
    """An aggregate. A profile need not have every band."""
    low, high = next(((b.low, b.high) for b in profile.bands if b.name == name), (0, 0))
    return Count("id", filter=Q(Range(figure("rpn", ratings), (low, high))))


def groups(lens: Lens, level: str) -> QuerySet[Row, RowValues]:
    """Highest total first."""
    names = LEVELS[level]
    ranked: QuerySet[Any] = lens.rows().filter(value__gt=0)  # type: ignore[misc]
    totals = ranked.values(*names).annotate(
        rows=Count("*"),
        total=Sum("value"),
        highest=Max("value"),
        high=rows_in_band(lens.profile, BandName.HIGH, lens.ratings),
        critical=rows_in_band(lens.profile, BandName.CRITICAL, lens.ratings),
    )
    return totals.order_by("-total", *names)


class Comparison(NamedTuple):
    rankings: Rankings
    grey_is_stale: bool


def compare_rankings(lens: Lens) -> Comparison:
    """A stale grey ranking is left out: it would disagree for no better reason than its age."""
    grey = latest_grey_ranks(lens.study, lens.ratings)
    ranks = grey.by_ratings if grey and not grey.stale else None
    return Comparison(Rankings(lens.spread, ranks), bool(grey and grey.stale))


def rerated_rows(study: Study, measure: str) -> QuerySet[Row, RowValues]:
    """The rows with revised ratings, with `initial` and `current`. Highest initial first."""
    rows = applicable_rows(study).exclude(
        revised_severity=None, revised_occurrence=None, revised_detection=None
    )
    both = rows.annotate(initial=F(measure), current=figure(measure, "current"))
    scored = both.filter(initial__gt=0).order_by("-initial", "position")
    return scored.values(*NAMING, "initial", "current")


def compared_rows(
    lens: Lens, rankings: Rankings, disputed: bool, severity: int = 0, occurrence: int = 0
) -> tuple[QuerySet[Row, RowValues], Spread]:
    """The rows to list, and their spread. Unranked ones show only in a cell of the matrix."""
    cell = {name: rating for name, rating in (("s", severity), ("o", occurrence)) if rating}
    conditions = [rankings.disputed()] if disputed else []

    def listed(triple: Triple) -> bool:
        return (
            bool(cell or lens.spread.value(triple))
            and severity in (0, triple.severity)
            and occurrence in (0, triple.occurrence)
            and (not disputed or triple in rankings.disagreements)
        )

    rows = lens.listing(*conditions, **(cell or {"value__gt": 0}))
    return rows, lens.spread.part(listed)
