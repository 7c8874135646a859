"""Find lines whose cells have slid into the wrong columns."""

from collections import Counter
from itertools import compress, count
from math import prod
from typing import NamedTuple

from studies.importing.reading.spreadsheets.sheet import Sheet
from studies.importing.reading.tables.header import NUMBER
from studies.importing.reading.worksheets.known import CAUSE, EFFECT, MODE, SCALES, STATED_RPN
from studies.importing.reading.worksheets.tables import Table
from studies.importing.reading.worksheets.values import is_prose

REACH = 3


class Shift(NamedTuple):
    certain: bool
    """If so, no rating on the line can be trusted. If not, it is only worth a look."""
    cause: str


class Shifts:
    def __init__(self, sheet: Sheet, table: Table) -> None:
        self.sheet, self.table = sheet, table
        layout = table.layout
        self.ratings = [column.index for column in layout.having(*SCALES)]
        self.stated = [column.index for column in layout.having(STATED_RPN)]
        self.scored = self.ratings + self.stated
        self.wordy = [
            column.index
            for column, role in layout.roles.items()
            if column.index not in self.scored
            and (role in (MODE, EFFECT, CAUSE) or self._is_near_ratings(column.index))
            and column.share(is_prose) > 0.6
        ]
        counts = sheet.field_counts
        self.width = max(counts[table.header.first : table.start], default=0)
        body = Counter(counts[table.start : table.end])
        self.usual = next((n for n, lines in body.items() if lines > max(2, body.total() * 0.8)), 0)

    def _is_near_ratings(self, index: int) -> bool:
        return any(abs(index - scored) <= 2 for scored in self.scored)

    def find(self, odd_rows: set[int]) -> dict[int, Shift]:
        """`odd_rows` are those with something unusable in a rating or RPN column."""
        counts = self.sheet.field_counts[self.table.start : self.table.end]
        ragged = {row for row, n in enumerate(counts, self.table.start) if n != self.width}
        shifts = {row: self._ragged(row) for row in ragged}
        shifts |= {row: self._slid(row) for row in (odd_rows | self._slid_left()) - ragged}
        return {row: shift for row, shift in shifts.items() if shift}

    def _slid_left(self) -> set[int]:
        """Rows with a number in the text column before a rating."""
        texts = self.table.layout.having(MODE, EFFECT, CAUSE)
        return {
            row
            for column in texts
            if column.index + 1 in self.ratings
            for row in compress(count(self.table.start), map(str.isdecimal, column.cells))
        }

    def _slid(self, row: int) -> Shift | None:
        cells = self.sheet.row(row)
        if self._multiplies_elsewhere(cells) or (self._has_prose(cells) and self._has_stray(cells)):
            return Shift(True, "has its cells shifted against the header")
        return None

    def _ragged(self, row: int) -> Shift | None:
        cells, fields = self.sheet.row(row), self.sheet.field_counts[row]
        cause = f"has {fields} fields where the header has {self.width}"
        if fields > self.width:
            cause += ", as happens when text holds a separator without quotation marks"
        if fields == self.usual:
            return self._slid(row) or (Shift(True, cause) if self._has_prose(cells) else None)
        beyond = [c for c, at in zip(cells, self.sheet.positions, strict=True) if at >= self.width]
        if (
            self._has_prose(cells)
            or self._has_stray(cells)
            or self._multiplies_elsewhere(cells)
            or any(NUMBER.fullmatch(cell) for cell in beyond[:1])
        ):
            return Shift(True, cause)
        last = max((self.sheet.positions[index] for index in self.scored), default=0)
        rated = [bool(cells[index]) for index in self.ratings]
        if any(beyond) or (
            any(rated) and (fields <= last or (fields > self.width and not all(rated)))
        ):
            return Shift(False, cause)
        return None

    def _has_prose(self, cells: list[str]) -> bool:
        return any(cells[index] and is_prose(cells[index]) for index in self.scored)

    def _has_stray(self, cells: list[str]) -> bool:
        return any(NUMBER.fullmatch(cells[index]) for index in self.wordy)

    def _multiplies_elsewhere(self, cells: list[str]) -> bool:
        if not self.stated or len(self.ratings) < 2 or self._multiplies(cells, 0):
            return False
        return any(self._multiplies(cells, by) for by in range(-REACH, REACH + 1))

    def _multiplies(self, cells: list[str], by: int) -> bool:
        moved = [cells[i + by] if 0 <= i + by < len(cells) else "" for i in self.scored]
        if not all(cell.isdecimal() and len(cell) < 8 for cell in moved):
            return False
        return prod(map(int, moved[:-1])) == int(moved[-1]) > 1
