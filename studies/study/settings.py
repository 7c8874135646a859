"""Changing a study's own fields inside an open edit."""

from typing import Any

from django.utils.text import slugify

from studies import limits
from studies.history.writing import StudyEdit
from studies.problems import Conflict, Invalid
from studies.study.models import Study
from studies.worksheet import editing
from studies.worksheet.clashes import Patch
from studies.worksheet.selectors import rows_of

Column = dict[str, str]


def apply_settings(edit: StudyEdit, values: dict[str, Any]) -> None:
    """Set fields of the study, and rescore its rows if the rules have changed."""
    study = edit.study
    rules = study.rules
    if "extra_columns" in values:
        dropped = _dropped_keys(study, values["extra_columns"])
        if dropped and rows_of(study).filter(extra__has_any_keys=dropped).exists():
            raise Conflict("A column that this would remove has been filled in since.")
    edit.update(study, **values)
    threshold, highest = study.criticality_threshold, study.rules.profile.maximum_criticality
    if threshold is not None and threshold > highest:
        message = f"Criticality runs from 1 to {highest} on this profile."
        raise Invalid.field("criticality_threshold", message)
    if study.rules != rules:
        editing.rescore_rows(edit)


def set_columns(edit: StudyEdit, wanted: list[Column]) -> None:
    """Make these the study's own columns. One with no key is new; one left out is removed."""
    study = edit.study
    columns = _with_keys(study, wanted)
    if dropped := _dropped_keys(study, columns):
        filled = rows_of(study).filter(extra__has_any_keys=dropped).values_list("id", flat=True)
        blanks = {"extra": dict.fromkeys(dropped, "")}
        editing.update_rows(edit, [Patch(row_id, blanks) for row_id in filled])
    apply_settings(edit, {"extra_columns": columns})


def ensure_columns(edit: StudyEdit, labels: list[str]) -> dict[str, str]:
    """Add the columns that the study lacks, and return the key for each label."""
    columns = list(edit.study.extra_columns)
    known = {column["label"].casefold() for column in columns}
    new = {label.casefold(): label for label in labels if label.casefold() not in known}
    set_columns(edit, columns + [{"label": label} for label in new.values()])
    keys = {column["label"].casefold(): column["key"] for column in edit.study.extra_columns}
    return {label: keys[label.casefold()] for label in labels}


def _dropped_keys(study: Study, kept: list[Column]) -> list[str]:
    keys = {column["key"] for column in kept}
    return [column["key"] for column in study.extra_columns if column["key"] not in keys]


def _with_keys(study: Study, wanted: list[Column]) -> list[Column]:
    if len(wanted) > limits.USED_COLUMNS:
        message = f"A study has at most {limits.USED_COLUMNS} columns of its own."
        raise Invalid.field("extra_columns", message)
    taken = {column["key"] for column in study.extra_columns}
    unclaimed, labels, columns = set(taken), set[str](), []
    for column in wanted:
        label, key = column["label"], column.get("key")
        if label.casefold() in labels:
            raise Invalid.field("extra_columns", f"Two columns are named “{label}”.")
        if key and key not in unclaimed:
            raise Invalid.field("extra_columns", f"The key “{key}” is unknown, or given twice.")
        key = key or _new_key(label, taken)
        labels.add(label.casefold())
        taken.add(key)
        unclaimed.discard(key)
        columns.append({"key": key, "label": label})
    return columns


def _new_key(label: str, taken: set[str]) -> str:
    stem = slugify(label)[:40].replace("-", "_") or "column"
    key, number = stem, 1
    while key in taken:
        number += 1
        key = f"{stem}_{number}"
    return key
