"""Read an asset register: tags with their names and parents, in any order."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cache

from studies import limits
from studies.importing.reading.outcome import (
    NoTable,
    SheetReport,
    Source,
    TableReading,
    Warnings,
    quoted,
)
from studies.importing.reading.spreadsheets.formats import read_sheets
from studies.importing.reading.spreadsheets.sheet import TOO_MANY_ROWS, Sheet, Unreadable
from studies.importing.reading.tables.choice import header_of, named_sheets, unread_report
from studies.importing.reading.tables.corrections import IGNORE, Corrections
from studies.importing.reading.tables.header import Header
from studies.importing.reading.tables.headings import OTHER, SURE, Headings
from studies.importing.reading.tables.table import Column, best_matches, columns_under
from studies.importing.reading.vocabulary import terms

FIELDS = ("tag", "name", "parent", "asset_class", "operating_context", "cmms_id")


@cache
def register_headings() -> Headings:
    known = terms("register")
    return Headings(known | {name: [*known[name], name] for name in FIELDS}, essential=["tag"])


class _Register:
    """One sheet's part of the register."""

    def __init__(self, sheet: Sheet, header: Header, corrections: Corrections) -> None:
        self.sheet, self.header, self.warnings = sheet, header, Warnings(sheet)
        self.columns = columns_under(sheet, header, sheet.height)
        roles = _roles(self.columns, corrections)
        self.fields = {role: column for column, role in roles.items() if role in FIELDS}
        self.assets = list(self._assets()) if "tag" in self.fields else []

    def _assets(self) -> Iterator[tuple[int, dict[str, str]]]:
        tag = self.fields["tag"]
        lines = zip(*(column.cells for column in self.fields.values()), strict=True)
        for row, cells in enumerate(lines, self.header.last + 1):
            texts = (cell.replace("\0", "").strip() for cell in cells)
            asset = {name: text for name, text in zip(self.fields, texts, strict=True) if text}
            for name in asset.keys() & {"tag", "parent"}:
                asset[name] = " ".join(asset[name].split())  # no-break spaces would part the two
            if asset and not any(map(str.isalnum, asset.get("tag", ""))):
                self.warnings.add(row, tag.index, "This line has no tag and was left out.")
            elif asset and asset["tag"] != tag.heading.text:
                yield row, {"name": asset["tag"]} | asset

    def report(self, *, chosen: bool) -> SheetReport:
        names = {column: name for name, column in self.fields.items()}
        columns = [column.report(names.get(column)) for column in self.columns]
        line = self.sheet.lines[self.header.row]
        return SheetReport(
            self.sheet.name, self.sheet.hidden, chosen, line, len(self.assets), columns
        )


def _roles(columns: list[Column], corrections: Corrections) -> dict[Column, str]:
    roles = corrections.on(columns)
    given = [role for role in roles.values() if role != IGNORE]
    if len(given) > len(set(given)):
        raise Unreadable("The mapping gives one field to two columns. Choose one.")
    scores = {
        column: {
            m: s for m, s in register_headings().meanings(column.heading.text).items() if s >= SURE
        }
        for column in columns
        if column not in roles
    }
    taken = {*given, *corrections.unwanted(columns)}
    if "tag" not in taken:
        _settle_tag(scores)
    return roles | best_matches(scores, taken, [OTHER])


def _settle_tag(scores: dict[Column, dict[str, float]]) -> None:
    """In a list of equipment, the location is shared and the equipment number is the tag."""
    for column, meanings in scores.items():
        if "tag" in meanings and len(set(column.sample)) < 0.7 * len(column.sample):
            meanings["tag"] -= 30
            meanings.setdefault("parent", SURE - 1)
    offers = [column for column, meanings in scores.items() if "tag" in meanings]
    if tag := max(offers, key=lambda column: scores[column]["tag"], default=None):
        scores[tag] = {"tag": 200}


def read_asset_register(
    data: bytes,
    *,
    sheets: Sequence[str] | None = None,
    mapping: Mapping[str, str | None] | None = None,
    header_row: int | None = None,
    progress: Callable[[float], None] | None = None,
) -> TableReading:
    """Rows have a unique `tag` and a `name`; a `parent` may be elsewhere. Raises `Unreadable`."""
    corrections = Corrections(mapping, FIELDS, register_headings())
    found = read_sheets(data, register_headings().is_heading)
    if progress:
        progress(0.5)
    registers = {
        sheet.name: _register(sheet, Corrections(None, FIELDS, register_headings()), None)
        for sheet in found
    }
    wanted = named_sheets(found, sheets) if sheets else _likeliest(found, registers)
    if mapping or header_row is not None:
        registers |= {sheet.name: _register(sheet, corrections, header_row) for sheet in wanted}
    chosen = [register for sheet in wanted if (register := registers[sheet.name])]
    reports = [
        register.report(chosen=register in chosen)
        if (register := registers[sheet.name])
        else unread_report(sheet)
        for sheet in found
    ]
    if chosen:
        corrections.check_all_used(register.columns for register in chosen)
    if len(chosen) < len(wanted) or not any(register.assets for register in chosen):
        raise NoTable(
            "No assets were found. A register has a header such as Tag, Name and Parent, "
            "and a line for each asset under it.",
            reports,
        )
    return _combine(chosen, reports)


def _register(sheet: Sheet, corrections: Corrections, line: int | None) -> _Register | None:
    header = header_of(sheet, register_headings(), line, mapped=bool(corrections.mapping))
    return _Register(sheet, header, corrections) if header else None


def _likeliest(found: list[Sheet], registers: Mapping[str, _Register | None]) -> list[Sheet]:
    def promise(sheet: Sheet) -> tuple[int, ...]:
        register = registers[sheet.name]
        size = len(register.fields) * len(register.assets) if register else 0
        return size > 0, bool(sheet.refusal), not sheet.hidden, size, sheet.height

    if not found:
        raise Unreadable("The file is empty.")
    return named_sheets(found, [max(found, key=promise).name])


def _combine(chosen: list[_Register], reports: list[SheetReport]) -> TableReading:
    reading = TableReading([], [], [], reports)
    seen: dict[str, Source] = {}
    for register in chosen:
        sheet, fields = register.sheet, register.fields
        for row, asset in register.assets:
            tag = asset["tag"]
            if tag in seen:
                message = f"Tag {quoted(tag)} is already on line {seen[tag].line}"
                message += ", so this line was left out."
                register.warnings.add(row, fields["tag"].index, message)
                continue
            if asset.get("parent") == tag:
                del asset["parent"]
                message = f"{quoted(tag)} cannot be its own parent, so it has none."
                register.warnings.add(row, fields["parent"].index, message)
            seen[tag] = Source(sheet.name, sheet.lines[row])
            reading.rows.append(asset)
        reading.warnings += register.warnings.in_order()
    if len(seen) > limits.STUDY_ROWS:
        raise Unreadable(f"The file {TOO_MANY_ROWS}.")
    reading.sources = list(seen.values())
    return reading
