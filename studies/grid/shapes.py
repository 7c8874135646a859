"""Bodies and answers of the worksheet's own routes."""

from copy import copy
from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from studies.rest.serializers import Id, Shape, Text, check_bulk_size


@extend_schema_field({"type": "array", "items": {"type": "object"}})
class Objects(serializers.JSONField):
    """Checked later, by the row cleaner: a serializer for each would slow a large paste."""

    def to_internal_value(self, data: Any) -> Any:
        if not isinstance(data, list) or not all(isinstance(each, dict) for each in data):
            raise serializers.ValidationError("Give an array of objects.")
        check_bulk_size(data)
        return data


class RowIds(serializers.ListField):
    child = Id()

    def to_internal_value(self, data: Any) -> Any:
        check_bulk_size(data)
        return super().to_internal_value(data)


class GestureShape(Shape):
    key = serializers.CharField(
        required=False, max_length=100, help_text="Sent twice with one key, it is applied once."
    )
    author = serializers.CharField(
        required=False, help_text="Refuse if the request is signed in as anyone else."
    )
    why = Text()
    update = Objects(  # type: ignore[assignment]
        required=False,
        help_text="Each is `{id, values, seen?}`. 409 if a cell in `seen` has changed since.",
    )
    create = Objects(required=False, help_text="New rows.")  # type: ignore[assignment]
    restore = RowIds(required=False, help_text="Deleted rows to bring back, before `update`.")
    move = RowIds(required=False)
    delete = RowIds(required=False)
    after = Id(required=False, help_text="New and moved rows go after this row.")
    before = Id(required=False, help_text="Or before this one. By default, at the end.")
    undo = Id(
        required=False,
        help_text="Instead, undo this change set of yours. Sent twice, it is undone once.",
    )

    def get_fields(self) -> dict[str, Any]:
        """The usual deep copy builds each field again, which costs a tenth of a save."""
        return {name: copy(field) for name, field in self._declared_fields.items()}

    def validate(self, values: dict[str, Any]) -> dict[str, Any]:
        if "undo" in values and any(values[name] for name in values.keys() - {"undo", "author"}):
            raise serializers.ValidationError({"undo": "An undo goes with no other edit."})
        if "after" in values and "before" in values:
            raise serializers.ValidationError({"before": "Give after or before, not both."})
        return values


class BlockShape(Shape):
    count = serializers.IntegerField()
    columns = serializers.DictField(
        child=serializers.DictField(),
        help_text="By field, `{values, picks?}`. Row i holds `values[picks[i]]`; without `picks`, "
        "`values[i]`, or the only value. Empty columns are left out.",
    )


class SheetBlock(BlockShape):
    next = serializers.CharField(allow_null=True, help_text="The `after` of the next block.")


class GestureResult(Shape):
    number = serializers.IntegerField(allow_null=True, help_text="Null if nothing changed.")
    created = serializers.ListField(child=serializers.IntegerField())
    rows = BlockShape()


class CursorPlace(Shape):
    row = Id(required=False, allow_null=True)
    field = serializers.CharField(required=False, allow_null=True, max_length=100)


class Colleague(CursorPlace):
    user = serializers.CharField()


class News(Shape):
    number = serializers.IntegerField(help_text="The `after` of the next request.")
    present = Colleague(many=True)
    study = serializers.DictField(required=False)
    rows = BlockShape(required=False, help_text="Rows changed, added or deleted since.")
    rows_only = serializers.BooleanField(
        required=False, help_text="Nothing else has changed, such as the stage or a comment."
    )
    reload = serializers.BooleanField(required=False, help_text="Too many: read `sheet/` again.")


class Suggestions(Shape):
    suggestions = serializers.ListField(child=serializers.CharField())
    complete = serializers.BooleanField(help_text="Typing on can only narrow this list.")
