"""Settling a comparison's clashes, and writing what is left."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field

from studies.history.writing import StudyEdit
from studies.importing.reading.outcome import Reading
from studies.importing.results import refusal_by_line
from studies.importing.round_trip.comparing import (
    DELETED_HERE,
    DELETED_THERE,
    Comparison,
    Difference,
)
from studies.importing.round_trip.past import Cells
from studies.problems import Invalid
from studies.study.settings import ensure_columns
from studies.worksheet import editing
from studies.worksheet.clashes import Patch
from studies.worksheet.fields import RowValues
from studies.worksheet.positions import END, Place


@dataclass
class Merge:
    comparison: Comparison
    clashes: list[Difference]
    unsettled: list[Difference] = field(default_factory=list)
    edits: dict[int, Cells] = field(default_factory=lambda: defaultdict(dict))
    """The cells to write, by row id."""
    restore: set[int] = field(default_factory=set)
    delete: set[int] = field(default_factory=set)

    @property
    def counts(self) -> dict[str, int]:
        return {
            "added": len(self.comparison.added),
            "changed": len(self.edits),
            "unchanged": len(self.comparison.matched) - len(self.edits),
            "deleted": len(self.delete),
        }


def settle(
    comparison: Comparison, on_clash: str | None, choices: Mapping[str, str], delete_missing: bool
) -> Merge:
    merge = Merge(comparison, list(comparison.clashes))
    if delete_missing:
        merge.delete = set(comparison.missing) - comparison.edited_missing
        merge.clashes += [
            Difference(row_id, None, DELETED_THERE, None, comparison.past.rows[row_id], None)
            for row_id in sorted(comparison.edited_missing)
        ]
    taken = list(comparison.changes)
    for clash in merge.clashes:
        winner = choices.get(clash.key, on_clash)
        if winner is None:
            merge.unsettled.append(clash)
        elif winner == "study":
            continue
        elif clash.name == DELETED_HERE:
            merge.restore.add(clash.row_id)
        elif clash.name == DELETED_THERE:
            merge.delete.add(clash.row_id)
        else:
            taken.append(clash)
    for change in taken:
        if change.row_id not in comparison.past.deleted or change.row_id in merge.restore:
            merge.edits[change.row_id][change.name] = change.in_file
    return merge


def apply_merge(edit: StudyEdit, merge: Merge, reading: Reading) -> None:
    comparison = merge.comparison
    keys = _own_column_keys(edit, merge)
    if merge.restore:
        editing.restore_rows(edit, merge.restore)
    index_of = {row_id: index for index, row_id in comparison.matched.items()}
    places = [index_of[row_id] for row_id in merge.edits]
    try:
        editing.update_rows(
            edit, [Patch(id, _row(cells, keys)) for id, cells in merge.edits.items()]
        )
        for place, places in _runs(comparison).items():
            rows = [_row(comparison.file_rows[index], keys) for index in places]
            editing.create_rows(edit, rows, place)
    except Invalid as invalid:
        raise refusal_by_line(invalid, reading, places) from None
    if merge.delete:
        editing.delete_rows(edit, merge.delete)


def _own_column_keys(edit: StudyEdit, merge: Merge) -> dict[str, str]:
    """The column key for each own cell to be written. Columns that the study lacks are added."""
    comparison = merge.comparison
    rows = (*merge.edits.values(), *(comparison.file_rows[index] for index in comparison.added))
    written = {name for row in rows for name, value in row.items() if value is not None}
    keys = {f"extra.{column['key']}": column["key"] for column in edit.study.extra_columns}
    lacking = {
        name: label
        for name, label in comparison.labels.items()
        if name.startswith("extra.") and name in written and name not in keys
    }
    made = ensure_columns(edit, list(lacking.values()))
    return keys | {name: made[label] for name, label in lacking.items()}


def _row(cells: Cells, keys: Mapping[str, str]) -> RowValues:
    fields = {name: value for name, value in cells.items() if not name.startswith("extra.")}
    return fields | {"extra": {keys[name]: text for name, text in cells.items() if name in keys}}


def _runs(comparison: Comparison) -> dict[Place, list[int]]:
    """New lines go after the row that is above them in the file."""
    matched = comparison.matched
    place = Place(before=matched[min(matched)]) if matched else END
    runs = defaultdict[Place, list[int]](list)
    for index in range(len(comparison.file_rows)):
        if index in matched:
            place = Place(after=matched[index])
        else:
            runs[place].append(index)
    return runs
