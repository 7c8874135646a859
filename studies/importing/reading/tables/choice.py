"""Which sheets a person asked for, and what to show of the others."""

from collections.abc import Sequence

from studies.importing.reading.outcome import SheetReport, quoted
from studies.importing.reading.spreadsheets.sheet import Sheet, Unreadable
from studies.importing.reading.tables.header import (
    Header,
    find_header,
    header_on_line,
    likeliest_header,
)
from studies.importing.reading.tables.headings import Headings
from studies.importing.reading.tables.table import columns_under


def named_sheets(sheets: Sequence[Sheet], names: Sequence[str]) -> list[Sheet]:
    """In the file's order."""
    wanted = {_named(sheets, name).name for name in names}
    return [sheet for sheet in sheets if sheet.name in wanted]


def _named(sheets: Sequence[Sheet], name: str) -> Sheet:
    exact = [sheet for sheet in sheets if sheet.name == name]
    loose = [sheet for sheet in sheets if sheet.name.strip().casefold() == name.strip().casefold()]
    if not loose:
        present = ", ".join(quoted(sheet.name) for sheet in sheets)
        raise Unreadable(f"The file has no sheet named {quoted(name)}. It has: {present}.")
    sheet = (exact or loose)[0]
    if sheet.refusal:
        raise Unreadable(sheet.refusal)
    return sheet


def header_of(sheet: Sheet, known: Headings, line: int | None, *, mapped: bool) -> Header | None:
    """With a mapping to go by, even headings in no known words will do."""
    if not sheet.height:
        return None
    if line is not None:
        return header_on_line(sheet, line, known)
    return find_header(sheet, known) or (likeliest_header(sheet) if mapped else None)


def unread_report(sheet: Sheet) -> SheetReport:
    """For a sheet with no known header: the columns that a person could map."""
    report = SheetReport(sheet.name, sheet.hidden)
    if sheet.height:
        columns = columns_under(sheet, likeliest_header(sheet), sheet.height)
        report.columns = [column.report(None) for column in columns]
    return report
