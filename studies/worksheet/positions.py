"""Where rows go in the worksheet's order."""

from typing import NamedTuple

from django.db.models import Q
from fractional_indexing import generate_n_keys_between

from studies.problems import Invalid
from studies.study.models import Study
from studies.worksheet.models import Row, VacatedPosition


class Place(NamedTuple):
    """Just after one row, or just before one. With neither, the end of the worksheet."""

    after: int | None = None
    before: int | None = None


END = Place()


def free_positions(study: Study, place: Place, count: int) -> list[str]:
    low: str | None
    high: str | None
    if place.after is not None:
        low = _position_of(study, "after", place.after)
        high = _nearest(study, Q(position__gt=low), "position")
    elif place.before is not None:
        high = _position_of(study, "before", place.before)
        low = _nearest(study, Q(position__lt=high), "-position")
    else:
        low, high = _nearest(study, Q(), "-position"), None
    return list(generate_n_keys_between(low, high, count))


def _position_of(study: Study, field: str, row_id: int) -> str:
    # A row that a teammate has just deleted still marks a place.
    for position in Row.with_deleted.filter(study=study, id=row_id).values_list("position"):
        return position[0]
    raise Invalid.field(field, f"The study has no row {row_id}.")


def _nearest(study: Study, side: Q, order: str) -> str | None:
    held, vacated = (
        taken.filter(side, study=study).order_by(order).values_list("position", flat=True)[:1]
        for taken in (Row.with_deleted.all(), VacatedPosition.objects.all())
    )
    pick = max if order.startswith("-") else min
    return pick(held.union(vacated), default=None)
