"""Split a sheet at any further headers: a page header is passed over, a new layout is followed."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import islice

from studies.importing.reading.spreadsheets.sheet import Sheet
from studies.importing.reading.tables.corrections import Corrections
from studies.importing.reading.tables.header import Header, header_at, row_score
from studies.importing.reading.tables.table import columns_under
from studies.importing.reading.worksheets.known import MODE, SCALES, worksheet_headings
from studies.importing.reading.worksheets.layout import Layout, lay_out

MOST_TABLES = 50
MOST_WORDS_TRIED = 500
HEADER_SCORE = 3.5


@dataclass
class Table:
    header: Header
    layout: Layout
    end: int
    page_headers: set[int] = field(default_factory=set)

    @property
    def start(self) -> int:
        return self.header.last + 1


def tables_of(sheet: Sheet, header: Header, corrections: Corrections) -> Iterator[Table]:
    following: Header | None = header
    for count in range(1, MOST_TABLES + 1):
        if following is None:
            return
        table = _table(sheet, following, sheet.height, corrections)
        if table.layout.exported:
            yield table
            return
        following = _next_header(sheet, table) if count < MOST_TABLES else None
        if following:
            table = _table(sheet, table.header, max(following.first, table.start), corrections)
        table.page_headers = _page_headers(sheet, table)
        yield table


def _table(sheet: Sheet, header: Header, end: int, corrections: Corrections) -> Table:
    return Table(header, lay_out(sheet, columns_under(sheet, header, end), corrections), end)


def _next_header(sheet: Sheet, table: Table) -> Header | None:
    known = worksheet_headings()
    for row in _rows_with_headings(table):
        cells = sheet.row(row)
        if row_score(cells, known) >= HEADER_SCORE:
            filled = [cell for cell in cells if cell]
            is_mostly_headings = sum(map(known.is_heading, filled)) >= max(3, len(filled) / 2)
            if is_mostly_headings and not _repeats_header(sheet, row, table.header):
                return header_at(sheet, row, known)
    return None


def _rows_with_headings(table: Table) -> list[int]:
    """Rows that have a known heading where a rating or the failure mode should be."""
    known, rows = worksheet_headings(), set()
    for column in table.layout.having(*SCALES, MODE):
        tried = islice(dict.fromkeys(column.cells), MOST_WORDS_TRIED)
        if found := {cell for cell in tried if known.is_heading(cell)}:
            rows |= {row for row, cell in enumerate(column.cells, table.start) if cell in found}
    return sorted(rows)[:MOST_WORDS_TRIED]


def _page_headers(sheet: Sheet, table: Table) -> set[int]:
    """Rows that repeat a line of the header, or of the title block above it."""
    found = set()
    for original in range(max(0, table.header.first - 15), table.start):
        index, text = next(
            (i, c[original]) for i, c in enumerate(sheet.columns) if c[original].strip()
        )
        column, row = sheet.columns[index], table.start
        while True:
            try:
                row = column.index(text, row, table.end) + 1
            except ValueError:
                break
            if _is_repeat(sheet, row - 1, original):
                found.add(row - 1)
    return found


def _repeats_header(sheet: Sheet, row: int, header: Header) -> bool:
    return any(_is_repeat(sheet, row, line) for line in range(header.first, header.last + 1))


def _is_repeat(sheet: Sheet, row: int, original: int) -> bool:
    return all(column[row].strip() == column[original].strip() for column in sheet.columns)
