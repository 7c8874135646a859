"""A table as the template wants it: widths in points, and text that is sure to fit."""

import re
from collections.abc import Iterator, Sequence
from datetime import date
from functools import lru_cache
from typing import Any

from studies.reports.sections import Cell, Column, Table, Tinted

PAGE_POINTS = 774
CHARACTER_POINTS, PADDING_POINTS = 3.7, 7
RIGID_WIDTH = 9
"""A column up to this wide holds a number or a word, and is neither squeezed nor stretched."""
TALLEST_CELL = 22
"""In lines, well under a page. More text than this goes under the row, where it may run on."""
BREAK_HERE = "\u200b"
CONTROLS = re.compile("[\x00-\x08\x0e-\x1f\x7f-\x9f]")
BETWEEN_LETTERS = re.compile("(?<=[!-\u02ff\u0370-\u052f])(?=[!-\u02ff\u0370-\u052f])")
"""Of Latin, Greek and Cyrillic. Other scripts join their letters, or break anywhere already."""
WORD = re.compile(r"\S{3,}")

Json = dict[str, Any]


def words(value: Cell, decimals: int | None = None) -> str:
    if isinstance(value, Tinted):
        return words(value.value, decimals)
    if isinstance(value, float):
        if decimals is not None:
            return f"{value:,.{decimals}f}"
        return f"{value:,.0f}" if 1e6 <= abs(value) < 1e15 else f"{value:.6g}"
    if isinstance(value, date):
        return f"{value:%Y-%m-%d}"
    return "" if value is None else str(value)


@lru_cache(maxsize=4096)
def fitted(text: str, characters: int) -> tuple[str, int]:
    """The text, breakable inside any word that is wider than its column, and its lines."""

    def breakable(word: re.Match[str]) -> str:
        if 2.2 * len(word[0]) <= characters or _width(word[0]) <= characters:
            return word[0]
        return BETWEEN_LETTERS.sub(BREAK_HERE, word[0])

    lines = CONTROLS.sub("", "\n".join(text.replace("\t", " ").splitlines())).strip().split("\n")
    height = sum(int(_width(line) / characters) + 1 for line in lines)
    return WORD.sub(breakable, "\n".join(lines)), height


def _width(text: str) -> float:
    """In average characters."""
    wide = sum(map(text.count, "mwMW@%")) + 2 * (len(text.encode()) - len(text)) // 3
    return len(text) + 0.6 * wide + 0.25 * sum(map(str.isupper, text))


def points(columns: Sequence[Column]) -> list[float]:
    asked = [column.width * CHARACTER_POINTS + PADDING_POINTS for column in columns]
    if sum(asked) < 0.7 * PAGE_POINTS:
        return asked
    rigid = [column.width <= RIGID_WIDTH for column in columns]
    fixed = sum(width for width, is_rigid in zip(asked, rigid, strict=True) if is_rigid)
    if all(rigid) or fixed > 0.6 * PAGE_POINTS:
        return [width * PAGE_POINTS / sum(asked) for width in asked]
    scale = (PAGE_POINTS - fixed) / (sum(asked) - fixed)
    return [w if is_rigid else w * scale for w, is_rigid in zip(asked, rigid, strict=True)]


class PrintedTable:
    def __init__(self, table: Table) -> None:
        self.table = table
        self.places = [place for place, column in enumerate(table.columns) if not column.beneath]
        self.points = points([table.columns[place] for place in self.places])
        rooms = (max(1, int((each - PADDING_POINTS) / CHARACTER_POINTS)) for each in self.points)
        self.rooms = dict(zip(self.places, rooms, strict=True))

    def head(self) -> Json:
        columns = self.table.columns
        return {
            "kind": "table",
            "widths": self.points,
            "labels": [fitted(columns[p].label, self.rooms[p] + 1)[0] for p in self.places],
            "numeric": [self._is_numeric(place) for place in self.places],
        }

    def rows(self) -> Iterator[Json]:
        whole = max(1, sum(list(self.rooms.values())[1:]))
        for row in self.table.rows:
            cells: list[Any] = []
            notes, height = [], 0
            for place, (column, value) in enumerate(zip(self.table.columns, row, strict=True)):
                text = words(value, column.decimals)
                shown, lines = text, 1
                if not column.beneath and isinstance(value, str | Tinted):
                    shown, lines = fitted(text, self.rooms[place])
                if (column.beneath and text) or lines > TALLEST_CELL:
                    note, lines = fitted(text, whole)
                    notes.append([fitted(column.label, whole)[0], note])
                    shown, height = "See below", height + lines
                if not column.beneath:
                    cells.append([shown, value.band] if isinstance(value, Tinted) else shown)
            yield {"cells": cells, "notes": notes, "long": height > TALLEST_CELL / 2}

    def _is_numeric(self, place: int) -> bool:
        values = (row[place] for row in self.table.rows)
        first = next((value for value in values if value not in (None, "")), None)
        return isinstance(first.value if isinstance(first, Tinted) else first, int | float)
