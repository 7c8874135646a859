"""Checking the fields of one asset, wherever they came from."""

import re
from collections.abc import Mapping
from typing import Any

from studies import limits
from studies.problems import Fault
from studies.rest.serializers import unknown_field_message

LENGTHS = {
    "tag": 100,
    "name": 300,
    "parent": 100,
    "asset_class": 100,
    "operating_context": limits.CELL_CHARACTERS,
    "cmms_id": 100,
}
REQUIRED = "This field is required."
UNSTORABLE = re.compile("[\0\ud800-\udfff]")
CONTROL = re.compile("[\x01-\x1f\x7f]")


def clean_record(record: Any, index: int, faults: list[Fault]) -> dict[str, str]:
    """The record's sound fields as trimmed text. What is wrong is added to `faults`."""
    if not isinstance(record, Mapping):
        faults.append(Fault(None, "Give an object with a tag and a name.", index))
        return {}
    values = {}
    for field, value in record.items():
        text = "" if value is None else str(value).strip()
        if message := _objection(field, value, text):
            faults.append(Fault(field, message, index))
        else:
            values[field] = text
    return values


def _objection(field: str, value: Any, text: str) -> str | None:
    if field not in LENGTHS:
        return unknown_field_message(field, list(LENGTHS))
    if isinstance(value, bool) or not isinstance(value, str | int | None):
        return "Give text."
    if not text and field in ("tag", "name"):
        return "This field may not be blank."
    if len(text) > LENGTHS[field]:
        return f"Use at most {LENGTHS[field]:,} characters; this has {len(text):,}."
    if UNSTORABLE.search(text):
        return "This holds a NUL or another character that cannot be stored."
    if field == "tag" and CONTROL.search(text):
        return "A tag may not hold a line break, a tab or another control character."
    if field == "tag" and text in (".", ".."):
        return "A tag of dots alone cannot be written in an address."
    return None
