"""Read one sheet that has a worksheet's header."""

from dataclasses import dataclass, field

from scoring.assessment import Rules
from studies.importing.reading.outcome import SheetReport, Warnings
from studies.importing.reading.spreadsheets.sheet import Sheet
from studies.importing.reading.tables.corrections import IGNORE, Corrections
from studies.importing.reading.tables.header import Header
from studies.importing.reading.tables.headings import SURE
from studies.importing.reading.tables.table import Column
from studies.importing.reading.worksheets.cells import Cells
from studies.importing.reading.worksheets.drafts import flat_drafts
from studies.importing.reading.worksheets.evidence import is_product
from studies.importing.reading.worksheets.grouping import Grouping
from studies.importing.reading.worksheets.known import MODE, SCALES, worksheet_headings
from studies.importing.reading.worksheets.layout import ROW_ID_ROLE
from studies.importing.reading.worksheets.rows import RowMaker
from studies.importing.reading.worksheets.shifts import Shifts
from studies.importing.reading.worksheets.tables import Table, tables_of
from studies.worksheet.fields import RowValues


@dataclass
class SheetReading:
    sheet: Sheet
    tables: list[Table]
    warnings: Warnings
    rows: list[RowValues] = field(default_factory=list)
    lines: list[int] = field(default_factory=list)
    row_ids: list[str] = field(default_factory=list)
    extra_columns: list[str] = field(default_factory=list)
    skipped_lines: list[int] = field(default_factory=list)
    highest_rating: int = 0
    """Among the whole numbers up to 10, on the profile's scale or off it."""

    def is_sideways(self) -> bool:
        layout, is_heading = self.tables[0].layout, worksheet_headings().is_heading
        first = next(iter(layout.roles))
        is_listing = len(set(first.sample)) > 3 and first.share(is_heading) > 0.7
        return is_listing and not layout.having(*SCALES) and not layout.exported

    def report(self, *, chosen: bool) -> SheetReport:
        first = self.tables[0]
        columns = [
            column.report(None if role in (IGNORE, ROW_ID_ROLE) else role)
            for column, role in first.layout.roles.items()
        ]
        line = self.sheet.lines[first.header.row]
        name, hidden = self.sheet.name, self.sheet.hidden
        return SheetReport(name, hidden, chosen, line, len(self.rows), columns, self.skipped_lines)


def read_sheet(
    sheet: Sheet, header: Header, corrections: Corrections, rules: Rules, *, by_label: bool
) -> SheetReading:
    reading = SheetReading(sheet, list(tables_of(sheet, header, corrections)), Warnings(sheet))
    for table in reading.tables:
        _warn_of_layout(reading, table)
        cells = Cells(sheet, table, reading.warnings)
        if cells.columns:
            _read_table(reading, cells, RowMaker(cells, rules, by_label=by_label))
    return reading


def _read_table(reading: SheetReading, cells: Cells, maker: RowMaker) -> None:
    sheet, odd_rows = reading.sheet, maker.odd_rows()
    shifts = Shifts(sheet, cells.table).find(odd_rows)
    if cells.table.layout.exported:
        drafts = list(flat_drafts(cells))
    else:
        grouping = Grouping(cells, odd_rows, shifts)
        drafts = grouping.read()
        reading.skipped_lines += [sheet.lines[row] for row in grouping.skipped]
    reading.row_ids += [draft.cells.pop(ROW_ID_ROLE, "") for draft in drafts]
    reading.rows += [maker.row(draft, shifts.get(draft.row)) for draft in drafts]
    reading.lines += [sheet.lines[draft.row] for draft in drafts]
    reading.extra_columns += cells.extras.values()
    reading.highest_rating = max(reading.highest_rating, maker.highest_rating())


def _warn_of_layout(reading: SheetReading, table: Table) -> None:
    layout, row, warn = table.layout, table.header.row, reading.warnings.add
    for column, message in layout.doubts:
        warn(row, column.index, message)
    if table is not reading.tables[0]:
        warn(row, 0, "A different header starts here. The lines under it were read by it.")
    if not layout.having(MODE) and not layout.exported:
        warn(row, 0, "No column was recognised as the failure mode. If one holds it, map it.")
    missing = [scale for scale in SCALES if not layout.having(scale)]
    doubted = [column for column, _ in layout.doubts]
    unknown = [c for c in layout.having("extra") if c not in doubted and _may_be_rating(c)]
    unknown = [column for column in unknown if not is_product(column, layout.having(*SCALES))]
    if missing and unknown and not layout.exported:
        letters = ", ".join(column.letter for column in unknown)
        message = (
            f"No column was recognised as {' or '.join(missing)}. Could it be among {letters}?"
        )
        warn(row, unknown[0].index, f"{message} If so, map it.")


def _may_be_rating(column: Column) -> bool:
    meanings = worksheet_headings().meanings(column.heading.text)
    is_known = max(meanings.values(), default=0) >= SURE and meanings.keys().isdisjoint(SCALES)
    is_known |= worksheet_headings().is_heading(column.heading.caption)
    return column.index > 0 and not is_known and column.share(_is_small_number) > 0.8


def _is_small_number(cell: str) -> bool:
    return cell == "10" or (len(cell) == 1 and cell in "123456789")
