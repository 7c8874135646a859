"""The three-way comparison of a file, the study at its export, and the study now."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any, NamedTuple
from zlib import crc32

from studies.importing.own_columns import with_column_keys
from studies.importing.reading.outcome import Reading
from studies.importing.round_trip.past import Cells, Past, filled_cells
from studies.importing.round_trip.row_ids import Origin
from studies.study.models import Study
from studies.worksheet.fields import WRITTEN

IDENTITY = ("item", "function_description", "functional_failure", "failure_mode", "failure_cause")
DELETED_HERE, DELETED_THERE = "deleted here", "deleted in the file"
"""In place of a cell's name, for a clash over a whole row."""


class Difference(NamedTuple):
    row_id: int
    index: int | None  # type: ignore[assignment]
    """The row's place in the reading."""
    name: str
    exported: Any
    in_study: Any
    in_file: Any

    @property
    def key(self) -> str:
        """Holds the study's value, so that a choice lapses if that changes again."""
        return f"{self.row_id}:{self.name}:{crc32(repr(self.in_study).encode()):08x}"


@dataclass
class Comparison:
    past: Past
    labels: dict[str, str]
    """The heading of each cell name that the file has a column for."""
    file_rows: list[Cells]
    matched: dict[int, int] = field(default_factory=dict)
    """Row ids by place in the reading."""
    added: list[int] = field(default_factory=list)
    changes: list[Difference] = field(default_factory=list)
    clashes: list[Difference] = field(default_factory=list)
    missing: list[int] = field(default_factory=list)
    edited_missing: set[int] = field(default_factory=set)
    """Those of the missing rows that were changed here after the export."""
    kept_cells: int = 0
    """Cells that were changed here only."""

    def differing(self, one: Cells, other: Cells) -> list[str]:
        if one == other:
            return []
        return [name for name in self.labels if not _same(one.get(name), other.get(name))]


def _same(one: Any, other: Any) -> bool:
    return bool(one == other) or _plain(one) == _plain(other)


def _plain(value: Any) -> Any:
    """Without what a spreadsheet changes unasked: line endings, and digits past the 15th."""
    if isinstance(value, float):
        return float(f"{value:.15g}")
    if isinstance(value, str):
        return value.replace("\r\n", "\n").replace("\r", "\n").strip("\n") or None
    return value


def compare(study: Study, reading: Reading, origins: list[Origin | None]) -> Comparison:
    numbers = [origin.change_number for origin in origins if origin]
    oldest, newest = min(numbers), max(numbers)
    mapped = {column.field for sheet in reading.sheets if sheet.chosen for column in sheet.columns}
    labels = {name: field.label for name, field in WRITTEN.items() if name in mapped}
    past = Past(study, {*labels, *IDENTITY}, oldest)
    known = past.column_keys(newest)
    # No key starts with "+", so a column that the study never had cannot meet one that it has.
    keys = {label: known.get(label.casefold(), f"+{label}") for label in reading.extra_columns}
    labels |= {f"extra.{key}": label for label, key in keys.items()}
    rows = [filled_cells(with_column_keys(row, keys)) for row in reading.rows]
    comparison = Comparison(past, labels, rows)
    unreadable = _unreadable_cells(reading)
    for index, origin in _originals(comparison, origins).items():
        warned = unreadable.get(reading.sources[index], set())
        if "rpn" in warned:
            _drop_stale_rpn_note(rows[index], past.cells_at(*origin))
        _compare_row(comparison, index, origin, warned)
    unmatched = [index for index in range(len(rows)) if index not in comparison.matched]
    comparison.added = _not_yet_imported(comparison, unmatched, oldest)
    _find_missing(comparison, newest)
    return comparison


def _unreadable_cells(reading: Reading) -> dict[tuple[str, int], set[str | None]]:
    fields = {(s.name, c.letter): c.field for s in reading.sheets for c in s.columns}
    warned = defaultdict(set)
    for sheet, cell, _ in reading.warnings:
        letter = cell.rstrip("0123456789")
        warned[sheet, int(cell[len(letter) :])].add(fields.get((sheet, letter)))
    return warned


def _drop_stale_rpn_note(there: Cells, exported: Cells) -> None:
    """An RPN that was not recalculated after a rating's edit is our old one, not worth a note."""
    earlier = (exported.get("import_note") or "").split("\n")
    notes = there.pop("import_note", "").split("\n")
    if kept := "\n".join(n for n in notes if n in earlier or not n.startswith("RPN (")):
        there["import_note"] = kept


def _originals(comparison: Comparison, origins: list[Origin | None]) -> dict[int, Origin]:
    """Of the lines that share an ID, the one most like the exported row; the others are copies."""
    claims = defaultdict[int, list[tuple[int, Origin]]](list)
    for index, origin in enumerate(origins):
        if origin and origin.row_id in comparison.past.rows:
            claims[origin.row_id].append((index, origin))

    def distance(claim: tuple[int, Origin]) -> tuple[int, int]:
        exported = comparison.past.cells_at(*claim[1])
        names = comparison.differing(exported, comparison.file_rows[claim[0]])
        return sum(name in IDENTITY for name in names), len(names)

    return dict(
        lines[0] if len(lines) == 1 else min(lines, key=distance) for lines in claims.values()
    )


def _compare_row(
    comparison: Comparison, index: int, origin: Origin, unreadable: set[str | None]
) -> None:
    past, row_id = comparison.past, origin.row_id
    comparison.matched[index] = row_id
    exported, here, there = past.cells_at(*origin), past.rows[row_id], comparison.file_rows[index]
    # A cell that could not be read has its warning, and must not wipe a sound value.
    edited = [n for n in comparison.differing(exported, there) if n in there or n not in unreadable]
    edited_here = comparison.differing(exported, here)
    comparison.kept_cells += len({*edited_here} - {*edited})
    differences = [
        Difference(row_id, index, name, exported.get(name), here.get(name), there.get(name))
        for name in edited
        if not _same(here.get(name), there.get(name))
    ]
    if differences and row_id in past.deleted:
        comparison.clashes.append(Difference(row_id, index, DELETED_HERE, None, None, None))
        comparison.changes += differences
        return
    for difference in differences:
        clashes = difference.name in edited_here
        (comparison.clashes if clashes else comparison.changes).append(difference)


def _not_yet_imported(comparison: Comparison, indexes: list[int], number: int) -> list[int]:
    """A line with no ID of its own may have become a row when the file was imported before."""
    past, taken = comparison.past, set(comparison.matched.values())
    arrived = [row_id for row_id in past.imported_since(number) if row_id not in taken]
    as_imported = {id: past.cells_at(id, past.since(id, number)[-1].number) for id in arrived}
    # Lines that are as they were pair up first; then those that still describe the same failure.
    for names in (list(comparison.labels), list(IDENTITY)):
        waiting = defaultdict[tuple[Any, ...], list[int]](list)
        for row_id in reversed(as_imported):
            waiting[_values(as_imported[row_id], names)].append(row_id)
        for index in indexes:
            values = _values(comparison.file_rows[index], names)
            if any(values) and waiting.get(values):
                row_id = comparison.matched[index] = waiting[values].pop()
                _compare_again(comparison, index, as_imported.pop(row_id))
        indexes = [index for index in indexes if index not in comparison.matched]
    return indexes


def _values(row: Cells, names: Iterable[str]) -> tuple[Any, ...]:
    return tuple(_plain(row.get(name)) for name in names)


def _compare_again(comparison: Comparison, index: int, imported: Cells) -> None:
    """The earlier import may have been someone else's copy, so any difference is a clash."""
    row_id, there = comparison.matched[index], comparison.file_rows[index]
    here = comparison.past.rows[row_id]
    comparison.clashes += [
        Difference(row_id, index, name, None, here.get(name), there.get(name))
        for name in comparison.differing(imported, there)
        if not _same(here.get(name), there.get(name))
    ]


def _find_missing(comparison: Comparison, number: int) -> None:
    past, present = comparison.past, set(comparison.matched.values())
    for row_id in past.rows:
        if row_id in present or row_id in past.deleted or not past.existed_at(row_id, number):
            continue
        comparison.missing.append(row_id)
        changed = (name for later in past.since(row_id, number) for name in later.before)
        if any(name in WRITTEN or name.startswith("extra.") for name in changed):
            comparison.edited_missing.add(row_id)
