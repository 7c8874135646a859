"""What reading a file gives."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from studies.importing.reading.spreadsheets.sheet import Sheet, Unreadable, column_position
from studies.worksheet.fields import RowValues

MOST_WARNINGS = 5_000


class CellWarning(NamedTuple):
    sheet: str
    cell: str
    message: str


class Source(NamedTuple):
    sheet: str
    line: int


@dataclass(frozen=True)
class ColumnReport:
    letter: str
    header: str
    field: str | None
    """In the words of `mapping`: a field name, "rpn", "extra", or None where it is ignored."""
    samples: list[str]


@dataclass
class SheetReport:
    name: str
    hidden: bool = False
    chosen: bool = False
    header_row: int | None = None
    row_count: int = 0
    columns: list[ColumnReport] = field(default_factory=list)
    skipped_lines: list[int] = field(default_factory=list)
    """Lines under the header that hold something but gave no row and added to none."""


@dataclass
class TableReading:
    rows: list[RowValues]
    sources: list[Source]
    warnings: list[CellWarning]
    sheets: list[SheetReport]


@dataclass
class Reading(TableReading):
    extra_columns: list[str]
    profile: str
    suggested_profile: str
    row_ids: list[str] | None
    """For a file that we exported, each row's "Row ID" (blank for a row added since)."""


class NoTable(Unreadable):
    """The file opens but gave no rows. `sheets` lets a person pick the header and columns."""

    def __init__(self, message: str, sheets: Sequence[SheetReport] = ()) -> None:
        super().__init__(message)
        self.sheets = list(sheets)


class Warnings:
    """One sheet's warnings, each once, and no more than a person could use."""

    def __init__(self, sheet: Sheet) -> None:
        self.sheet = sheet
        self.found = dict.fromkeys(CellWarning(sheet.name, *remark) for remark in sheet.remarks)
        self.left_out = 0

    def add(self, row: int, column: int, message: str) -> None:
        if len(self.found) < MOST_WARNINGS:
            warning = CellWarning(self.sheet.name, self.sheet.cell_name(row, column), message)
            self.found[warning] = None
        else:
            self.left_out += 1

    def in_order(self) -> list[CellWarning]:
        listed = sorted(self.found, key=_place)
        if self.left_out:
            message = f"{self.left_out:,} more warnings are not listed."
            listed.append(listed[-1]._replace(message=message))
        return listed


def _place(warning: CellWarning) -> tuple[int, int]:
    letters = warning.cell.rstrip("0123456789")
    return int(warning.cell[len(letters) :]), column_position(letters)


def quoted(text: str) -> str:
    """A cell's text, short enough for a message."""
    text = " ".join(text.replace("\0", "").split())
    return f"“{text if len(text) <= 60 else text[:59] + '…'}”"
