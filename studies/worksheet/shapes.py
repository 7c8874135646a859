"""Rows in the OpenAPI document, built from the description of their fields.

`RowCleaner` does the checking: a serializer per row is too slow for a bulk request.
"""

from collections.abc import Iterable
from typing import Any

from rest_framework import serializers

from studies import limits
from studies.rest.serializers import Shape
from studies.worksheet.fields import BY_NAME, WRITTEN, Field, Kind
from studies.worksheet.selectors import COLUMNS

AnyField = serializers.Field[Any, Any, Any, Any]


def _described(field: Field, required: bool) -> AnyField:
    options: dict[str, Any] = {"required": required, "allow_null": True, "label": field.label}
    if field.choices:
        return serializers.ChoiceField(list(field.choices.labels()), **options)
    if field.maximum is not None:
        options["max_value"] = field.maximum
    match field.kind:
        case Kind.RATING:
            return serializers.IntegerField(min_value=1, max_value=100, **options)
        case Kind.INTEGER:
            return serializers.IntegerField(min_value=0, **options)
        case Kind.NUMBER:
            return serializers.FloatField(min_value=0, **options)
        case Kind.ANSWER:
            return serializers.BooleanField(help_text="Null: assumed from ratings.", **options)
        case Kind.FIELD_NAMES:
            return serializers.ListField(child=serializers.CharField(), **options)
    return serializers.CharField(allow_blank=True, max_length=limits.CELL_CHARACTERS, **options)


def _field(name: str, required: bool) -> AnyField:
    if name in BY_NAME:
        return _described(BY_NAME[name], required)
    if name == "extra":
        text = serializers.CharField(allow_blank=True, allow_null=True)
        help_text = "The study's own columns, by key."
        return serializers.DictField(child=text, required=required, help_text=help_text)
    if name == "position":
        return serializers.CharField(help_text="Sorts, byte by byte, into worksheet order.")
    return serializers.IntegerField(required=required)


def row_shape(
    name: str, names: Iterable[str], *, required: bool = True, **more: AnyField
) -> type[Shape]:
    return type(name, (Shape,), {each: _field(each, required) for each in names} | more)


WRITABLE = (*WRITTEN, "extra")
RowShape = row_shape("Row", COLUMNS)
NewRow = row_shape("NewRow", WRITABLE, required=False)
RowChange = row_shape("RowChange", ("version", *WRITABLE), required=False)
BulkRowChange = row_shape("BulkRowChange", ("id", "version", *WRITABLE), required=False)
