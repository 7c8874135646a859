"""Steps that change rows inside an open edit. Several can make up one change set."""

from collections.abc import Callable, Collection, Sequence
from functools import cache, partial
from itertools import repeat
from operator import add
from typing import Any

from django.db.models import F

from scoring.assessment import INPUTS, Rules, derive, violations
from studies import bulk, limits
from studies.history.models import Operation
from studies.history.writing import Entry, StudyEdit
from studies.problems import Conflict, Fault, Invalid
from studies.sql import AnyOf
from studies.study.models import Status
from studies.worksheet.clashes import Patch, refuse_clashes
from studies.worksheet.cleaning import RowCleaner, cells_of, off_scale
from studies.worksheet.fields import DERIVED, WRITTEN, RowValues
from studies.worksheet.models import Row, VacatedPosition
from studies.worksheet.positions import END, Place, free_positions
from studies.worksheet.selectors import rows_by_id, rows_of

BLANK_ROW: RowValues = {name: field.blank for name, field in WRITTEN.items()} | {"extra": {}}
COPY_BATCH = 5_000


def create_rows(
    edit: StudyEdit,
    rows: Sequence[Any],
    place: Place = END,
    *,
    typed: bool = False,
    progress: Callable[[float], None] | None = None,
) -> list[int]:
    """Add rows, and return their ids."""
    study, rules = edit.study, edit.study.rules
    _count_rows(edit, len(rows))
    cleaned = _cleaned(rows, RowCleaner(study, typed=typed), rules)
    derived_cells = cache(partial(_derived_cells, rules))
    ids = bulk.reserve_ids(Row, len(rows))
    positions = free_positions(study, place, len(rows))
    for start in range(0, len(rows), COPY_BATCH):
        batch = slice(start, start + COPY_BATCH)
        _insert(edit, ids[batch], positions[batch], cleaned[batch], derived_cells)
        if progress:
            progress(start / len(rows))
    return ids


def _filled(values: RowValues) -> RowValues:
    return {name: value for name, value in values.items() if value not in (None, "", {})}


def _cleaned(rows: Sequence[Any], cleaner: RowCleaner, rules: Rules) -> Sequence[RowValues]:
    if cleaner.leaves_as_they_are(rows) and not any(map(violations, rows, repeat(rules))):
        return rows
    cleaned, faults = [], list[Fault]()
    for index, row in enumerate(rows):
        values = cleaner.clean(row, index, faults)
        faults.extend(Fault(*broken, index) for broken in violations(values, rules))
        if "extra" in values:
            values["extra"] = _filled(values["extra"])
        cleaned.append(_filled(values))
    if faults:
        raise Invalid.of(faults)
    return cleaned


def _derived_cells(rules: Rules, names: tuple[str, ...], *inputs: Any) -> tuple[Any, ...]:
    derived = dict(derive(dict(zip(names, inputs, strict=True)), rules))
    derived["assumed_answers"] = bulk.json_text(derived["assumed_answers"])
    return tuple(map(derived.get, DERIVED))


def _insert(
    edit: StudyEdit,
    ids: list[int],
    positions: list[str],
    rows: Sequence[RowValues],
    derived_cells: Callable[..., tuple[Any, ...]],
) -> None:
    # Only the columns in use are sent; most sheets fill a quarter of them.
    cells = {name: cells_of(rows, name, BLANK_ROW[name]) for name in set().union(*rows)}
    if "extra" in cells:
        cells["extra"] = list(map(bulk.json_text, cells["extra"]))
    inputs = tuple(name for name in INPUTS if name in cells)
    derived = map(derived_cells, repeat(inputs), *(cells[name] for name in inputs))
    written = zip(ids, repeat(edit.study.id), positions, *cells.values())
    columns = ("id", "study_id", "position", *cells, *DERIVED)
    bulk.copy_into(Row, columns, map(add, written, derived))
    edit.entries.extend(
        Entry("row", row_id, Operation.CREATE, {}, values, row_id, 1)
        for row_id, values in zip(ids, rows, strict=True)
    )


def _count_rows(edit: StudyEdit, added: int) -> None:
    study = edit.study
    study.row_count += added
    if study.row_count > limits.STUDY_ROWS:
        raise Invalid(
            f"A study holds at most {limits.STUDY_ROWS:,} rows; "
            f"this would make {study.row_count:,}."
        )
    if study.row_count and study.status == Status.DRAFT:
        study.status = Status.IN_PROGRESS


def update_rows(
    edit: StudyEdit, patches: Sequence[Patch], *, typed: bool = False
) -> list[RowValues]:
    """Change cells, and return each patch's row as it then stands."""
    study, rules = edit.study, edit.study.rules
    rows = rows_by_id(study, [patch.row_id for patch in patches])
    cleaner, faults = RowCleaner(study, typed=typed), list[Fault]()
    cleaned, changed = [], dict[int, RowValues]()
    for index, patch in enumerate(patches):
        if patch.row_id not in rows:
            faults.append(Fault("id", f"The study has no row {patch.row_id}.", index))
            continue
        old = changed.get(patch.row_id) or rows[patch.row_id]
        if patch.version is not None and patch.version > old["version"]:
            faults.append(Fault("version", f"The row is only at version {old['version']}.", index))
        values = cleaner.clean(patch.values, index, faults)
        new = old | values | {"extra": _filled(old["extra"] | values.get("extra", {}))}
        faults.extend(Fault(*broken, index) for broken in violations(new, rules))
        seen = patch.seen
        if typed and seen:
            # What the author saw may be their own earlier edit, still as they typed it.
            stored = rows[patch.row_id]
            stale = {name: value for name, value in seen.items() if value != stored.get(name)}
            seen = cleaner.clean(stale, index, [])
        cleaned.append(patch._replace(values=values, seen=seen))
        changed[patch.row_id] = new
    if faults:
        raise Invalid.of(faults)
    refuse_clashes(cleaned, rows)
    for new in changed.values():
        new.update(derive(new, rules))
    _save(edit, [(rows[row_id], new) for row_id, new in changed.items()])
    return [changed[patch.row_id] for patch in patches]


def _save(edit: StudyEdit, pairs: list[tuple[RowValues, RowValues]]) -> None:
    """Store and log the rows whose new state differs from the old."""
    columns, records = {"version"}, []
    for old, new in pairs:
        names = [name for name in new if new[name] != old[name]]
        if not names:
            continue
        before, after = ({name: side[name] for name in names} for side in (old, new))
        if "extra" in names:
            keys = {key for key, _ in old["extra"].items() ^ new["extra"].items()}
            for side in (before, after):
                side["extra"] = {key: side["extra"].get(key, "") for key in keys}
        new["version"] += 1
        row_id, version = new["id"], new["version"]
        edit.entries.append(Entry("row", row_id, Operation.UPDATE, before, after, row_id, version))
        columns.update(names)
        records.append(new)
    if records:
        bulk.update_from(Row, columns, records)


def _existing(edit: StudyEdit, ids: Collection[int], *, deleted: bool = False) -> list[RowValues]:
    rows = rows_by_id(edit.study, ids, deleted=deleted)
    if missing := set(ids) - set(rows):
        state = "not deleted" if deleted else "deleted, or not in this study"
        raise Conflict(f"Row {min(missing)} is {state}.")
    return sorted(rows.values(), key=lambda row: row["position"])


def delete_rows(edit: StudyEdit, ids: Collection[int]) -> None:
    _set_deleted(edit, _existing(edit, ids), True)


def restore_rows(edit: StudyEdit, ids: Collection[int]) -> None:
    rows = _existing(edit, ids, deleted=True)
    _drop_removed_columns(edit, rows)
    _set_deleted(edit, rows, False)
    # The study's profile or kind may have changed while they were away.
    _rescore(edit, [row | {"version": row["version"] + 1} for row in rows])


def _drop_removed_columns(edit: StudyEdit, rows: list[RowValues]) -> None:
    """Part of restoring, and no change of its own: an undo could not put these cells back."""
    keys = {column["key"] for column in edit.study.extra_columns}
    outdated = [row for row in rows if row["extra"].keys() - keys]
    for row in outdated:
        row["extra"] = {key: text for key, text in row["extra"].items() if key in keys}
    if outdated:
        bulk.update_from(Row, {"extra"}, outdated)


def _set_deleted(edit: StudyEdit, rows: list[RowValues], deleted: bool) -> None:
    _count_rows(edit, -len(rows) if deleted else len(rows))
    chosen = Row.with_deleted.filter(AnyOf(F("id"), [row["id"] for row in rows]))
    chosen.update(deleted=deleted, version=F("version") + 1)
    for row in rows:
        content = _filled({name: row[name] for name in BLANK_ROW})
        change = (Operation.DELETE, content, {}) if deleted else (Operation.RESTORE, {}, content)
        edit.entries.append(Entry("row", row["id"], *change, row["id"], row["version"] + 1))


def move_rows(edit: StudyEdit, ids: Collection[int], place: Place) -> None:
    """Put rows together at a place, in the order they have now."""
    rows = _existing(edit, ids)
    positions = free_positions(edit.study, place, len(rows))
    set_positions(edit, {row["id"]: at for row, at in zip(rows, positions, strict=True)})


def set_positions(edit: StudyEdit, positions: dict[int, str]) -> None:
    rows = _existing(edit, positions)
    VacatedPosition.objects.bulk_create(
        VacatedPosition(study=edit.study, position=row["position"]) for row in rows
    )
    _save(edit, [(row, row | {"position": positions[row["id"]]}) for row in rows])


def rescore_rows(edit: StudyEdit) -> None:
    """Recompute every row after the study's profile, kind or threshold has changed."""
    names = ("id", "version", "decision_note", *INPUTS, *DERIVED)
    _rescore(edit, list(rows_of(edit.study).values(*names)))


def _rescore(edit: StudyEdit, rows: list[RowValues]) -> None:
    rules = edit.study.rules
    blockers: list[dict[str, Any]] = []
    for row in rows:
        broken = violations(row, rules) + off_scale(row, rules.profile)
        blockers.extend({"row": row["id"], "field": name, "message": why} for name, why in broken)
    if blockers:
        detail = f"Not every row fits the study's profile and kind. {blockers[0]['message']}"
        raise Conflict(detail, blockers=blockers[: limits.PAGE_ROWS])
    _save(edit, [(row, row | dict(derive(row, rules))) for row in rows])
