"""A pattern is the reusable part of a study: its rows, without what holds for one machine only."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from studies.worksheet.fields import RATINGS, RowValues

TAG_BLANK = "{tag}"
REASONS = {"severity_reason", "occurrence_reason", "detection_reason"}


@dataclass(frozen=True)
class Pattern:
    rows: list[RowValues]
    """Filled cells only, with `extra` by the column's label."""
    columns: list[str] = field(default_factory=list)
    settings: dict[str, Any] = field(default_factory=dict)
    """For a study started from it: kind, profile and threshold."""
    scales: list[int] | None = None
    """The lengths of the scales that its ratings are on."""
    asset: str | None = None
    """The tag that its text speaks of."""
    records: dict[str, list[dict[str, Any]]] = field(default_factory=dict)
    """By model label. A record's `row_id` is an index into `rows`."""

    @property
    def is_rated(self) -> bool:
        return any(not row.keys().isdisjoint(RATINGS) for row in self.rows)


def without_ratings(row: RowValues) -> RowValues:
    return {name: value for name, value in row.items() if name not in RATINGS.keys() | REASONS}


def retagged(row: RowValues, old: str | None, new: str | None) -> RowValues:
    """The row for another asset. With no new tag, text gets a blank that no gate lets pass."""
    moved = _swapped(row, _tag_swapper(old, new or TAG_BLANK))
    own = row.get("asset_tag", "")
    if old and new and (part := re.fullmatch(re.escape(old) + r"(\W.*)", own, re.IGNORECASE)):
        return moved | {"asset_tag": new + part[1]}
    if own and own.casefold() != (old or "").casefold():
        # Left as it was, the copy's task would be planned on the original's machine.
        moved = _swapped(moved, _tag_swapper(own, new or TAG_BLANK))
        moved["import_note"] = f"In the original, this row was on asset {own}."
    return moved | {"asset_tag": new or ""}


def _swapped(row: RowValues, swap: Callable[[str], str]) -> RowValues:
    """A rating's reason is left alone: it tells what was seen on the original."""
    texts = {n: swap(v) for n, v in row.items() if isinstance(v, str) and n not in REASONS}
    extra = {label: swap(text) for label, text in row.get("extra", {}).items()}
    return row | texts | {"extra": extra}


def _tag_swapper(old: str | None, new: str) -> Callable[[str], str]:
    if not old:
        return lambda text: text
    # A tag such as "A" or "12" is also an ordinary word, so it counts only in square brackets.
    is_distinct = re.search(r"\d", old) and re.search(r"[^\d.,]", old) and len(old) > 2
    before, after = (r"(?<![\w-])", r"(?!\w)") if is_distinct else (r"(?<=\[)", r"(?=\])")
    tag = re.compile(before + re.escape(old) + after, re.IGNORECASE)
    return lambda text: tag.sub(lambda match: new, text)
