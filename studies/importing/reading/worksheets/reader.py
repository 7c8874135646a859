"""Choose the sheets of a file and read them as one worksheet."""

from collections.abc import Callable, Mapping, Sequence
from itertools import repeat

from scoring.assessment import Rules
from scoring.profile import Profile
from scoring.shipped import DEFAULT_SLUG, SHIPPED
from scoring.terms import StudyKind
from studies import limits
from studies.importing.reading.outcome import NoTable, Reading, SheetReport, Source, quoted
from studies.importing.reading.spreadsheets.formats import read_sheets
from studies.importing.reading.spreadsheets.sheet import TOO_MANY_ROWS, Sheet, Unreadable
from studies.importing.reading.tables.choice import header_of, named_sheets, unread_report
from studies.importing.reading.tables.corrections import Corrections
from studies.importing.reading.vocabulary import mentions
from studies.importing.reading.worksheets.known import MODE, worksheet_headings
from studies.importing.reading.worksheets.layout import ROLES
from studies.importing.reading.worksheets.sheet_reading import SheetReading, read_sheet

SHORT_SLUG = "standard-5"


def read_worksheet(
    data: bytes,
    *,
    profile: Profile | None = None,
    kind: StudyKind = StudyKind.EQUIPMENT,
    sheets: Sequence[str] | None = None,
    mapping: Mapping[str, str | None] | None = None,
    header_row: int | None = None,
    progress: Callable[[float], None] | None = None,
) -> Reading:
    """Read the named sheets, or the likeliest one. Raises `Unreadable`.

    `mapping` and `header_row` (a line number) apply to those sheets. `progress` is called with the
    share done, and may raise to stop the reading.
    """
    report_progress = progress or (lambda share: None)
    corrections = Corrections(mapping, ROLES, worksheet_headings())
    found = read_sheets(data, worksheet_headings().is_heading)
    report_progress(0.5)
    reader = _Reader(Rules(profile or SHIPPED[DEFAULT_SLUG], kind), by_label=profile is not None)
    named = named_sheets(found, sheets) if sheets else []
    for done, sheet in enumerate(found, 1):
        if not any(sheet is other for other in named):
            reader.read(sheet, Corrections(None, ROLES, worksheet_headings()), None)
            report_progress(0.5 + 0.4 * done / len(found))
    wanted = named or _likeliest(found, reader.readings)
    if named or mapping or header_row is not None:
        for sheet in wanted:
            reader.read(sheet, corrections, header_row)
    chosen = _chosen(found, wanted, reader.readings, by_name=bool(named))
    corrections.check_all_used([*t.layout.roles] for reading in chosen for t in reading.tables)
    if not named:
        _warn_of_other_sheets(chosen[0], found, reader.readings)
    reading = _combine(chosen, _reports(found, reader.readings, chosen), profile)
    report_progress(1.0)
    return reading


class _Reader:
    def __init__(self, rules: Rules, *, by_label: bool) -> None:
        self.rules, self.by_label = rules, by_label
        self.readings: dict[str, SheetReading] = {}

    def read(self, sheet: Sheet, corrections: Corrections, line: int | None) -> None:
        mapped = bool(corrections.mapping)
        if header := header_of(sheet, worksheet_headings(), line, mapped=mapped):
            self.readings[sheet.name] = read_sheet(
                sheet, header, corrections, self.rules, by_label=self.by_label
            )


def _likeliest(found: list[Sheet], readings: dict[str, SheetReading]) -> list[Sheet]:
    if filled := [reading for reading in readings.values() if reading.rows]:
        return [max(filled, key=_promise).sheet]
    if refusal := next((sheet.refusal for sheet in found if sheet.refusal), None):
        raise Unreadable(refusal)
    if not any(sheet.height for sheet in found):
        raise Unreadable("The file is empty.")
    return [max(found, key=lambda sheet: (sheet.name in readings, not sheet.hidden, sheet.height))]


def _promise(reading: SheetReading) -> tuple[float, ...]:
    table, rows = reading.tables[0], reading.rows
    has_modes = any(MODE in row for row in rows)
    is_main = not mentions(reading.sheet.name, "side_sheet")
    is_rated = reading.highest_rating > 0
    # The width of the header counts for more than the length: a list of actions can be longer.
    size = table.header.score**3 * (1 if table.layout.exported else len(rows))
    return has_modes, not reading.sheet.hidden, table.layout.exported, is_rated + is_main, size


def _chosen(
    found: list[Sheet], wanted: list[Sheet], readings: dict[str, SheetReading], *, by_name: bool
) -> list[SheetReading]:
    for sheet in wanted:
        where = f"sheet {quoted(sheet.name)}" if by_name else "the file"
        if sheet.name not in readings:
            raise NoTable(
                f"No worksheet header was found in {where}. A header is a line of column names "
                "such as Failure mode, Effect, Cause, Severity, Occurrence and Detection. "
                "Rename the columns, or map them.",
                _reports(found, readings, []),
            )
        if readings[sheet.name].is_sideways():
            raise NoTable(
                f"The headings in {where} run down a column, with one failure in each further "
                "column. Copy the table, paste it transposed, and send it again.",
                _reports(found, readings, []),
            )
    chosen = [readings[sheet.name] for sheet in wanted]
    if not any(reading.rows for reading in chosen):
        line = chosen[0].sheet.lines[chosen[0].tables[0].header.row]
        raise NoTable(
            f"There are no rows under the header on line {line} of sheet {quoted(wanted[0].name)}.",
            _reports(found, readings, []),
        )
    if sum(len(reading.rows) for reading in chosen) > limits.STUDY_ROWS:
        raise Unreadable(f"The file {TOO_MANY_ROWS}.")
    return chosen


def _warn_of_other_sheets(
    chosen: SheetReading, found: list[Sheet], readings: dict[str, SheetReading]
) -> None:
    row = chosen.tables[0].header.row
    others = [
        f"{quoted(name)} ({len(reading.rows):,})"
        for name, reading in readings.items()
        if reading is not chosen and any(MODE in values for values in reading.rows)
    ]
    if others and not chosen.tables[0].layout.exported:
        message = f"Only sheet {quoted(chosen.sheet.name)} was read. Other sheets with rows:"
        chosen.warnings.add(row, 0, f"{message} {', '.join(others)}.")
    for sheet in found:
        if sheet.refusal:
            chosen.warnings.add(row, 0, f"{sheet.refusal} It was not read.")


def _reports(
    found: list[Sheet], readings: dict[str, SheetReading], chosen: list[SheetReading]
) -> list[SheetReport]:
    names = {reading.sheet.name for reading in chosen}
    return [
        readings[sheet.name].report(chosen=sheet.name in names)
        if sheet.name in readings
        else unread_report(sheet)
        for sheet in found
    ]


def _combine(
    chosen: list[SheetReading], reports: list[SheetReport], profile: Profile | None
) -> Reading:
    suggested = _suggested_profile(chosen, profile)
    exported = any(reading.tables[0].layout.exported for reading in chosen)
    sources = (zip(repeat(reading.sheet.name), reading.lines) for reading in chosen)
    return Reading(
        rows=[row for reading in chosen for row in reading.rows],
        sources=[source for pairs in sources for source in map(Source._make, pairs)],
        warnings=[warning for reading in chosen for warning in reading.warnings.in_order()],
        sheets=reports,
        extra_columns=list(dict.fromkeys(c for reading in chosen for c in reading.extra_columns)),
        profile=profile.slug if profile else suggested,
        suggested_profile=suggested,
        row_ids=[text for reading in chosen for text in reading.row_ids] if exported else None,
    )


def _suggested_profile(chosen: list[SheetReading], given: Profile | None) -> str:
    """The given profile stands if its scales are about as long as the file's."""
    highest = max(reading.highest_rating for reading in chosen)
    longest = given.severity.maximum if given else 0
    if given and (not highest or (highest <= longest and (highest > 5 or longest <= 5))):
        return given.slug
    return SHORT_SLUG if 0 < highest <= 5 else DEFAULT_SLUG
