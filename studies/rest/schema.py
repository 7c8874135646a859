"""What every operation in the OpenAPI document shares."""

from typing import Any

from drf_spectacular.openapi import AutoSchema
from drf_spectacular.utils import PolymorphicProxySerializer
from rest_framework.serializers import Serializer

from studies.rest.errors import CONTENT_TYPE


def _objects(**properties: dict[str, Any]) -> dict[str, Any]:
    return {"type": "array", "items": {"type": "object", "properties": properties}}


TEXT = {"type": "string"}
TEXT_OR_NULL = {"type": "string", "nullable": True}
INTEGER_OR_NULL = {"type": "integer", "nullable": True}
PROBLEM = {
    "type": "object",
    "required": ["type", "title", "status", "detail"],
    "properties": {
        "type": TEXT,
        "title": TEXT,
        "status": {"type": "integer"},
        "detail": TEXT,
        "errors": _objects(field=TEXT_OR_NULL, index=INTEGER_OR_NULL, message=TEXT),
        "blockers": _objects(row=INTEGER_OR_NULL, field=TEXT, message=TEXT),
        "conflicts": _objects(row=INTEGER_OR_NULL, field=TEXT, yours={}, theirs={}, by=TEXT),
    },
}


class Schema(AutoSchema):
    def get_operation(self, *args: Any, **kwargs: Any) -> dict[str, Any] | None:
        operation = super().get_operation(*args, **kwargs)
        if operation:
            operation["responses"]["4XX"] = {
                "description": "Refused; nothing was changed.",
                "content": {CONTENT_TYPE: {"schema": {"$ref": "#/components/schemas/Problem"}}},
            }
        return operation

    # An array that answers a write is neither paged nor filtered.
    def _get_paginator(self) -> Any:
        return super()._get_paginator() if self.method == "GET" else None

    def get_filter_backends(self) -> list[Any]:
        return super().get_filter_backends() if self.method == "GET" else []


def add_problem_schema(result: dict[str, Any], **context: Any) -> dict[str, Any]:
    result["components"].setdefault("schemas", {})["Problem"] = PROBLEM
    return result


def one_or_many(shape: type[Serializer[Any]]) -> PolymorphicProxySerializer:
    """A body or an answer that is one object, or an array of them in a bulk request."""
    return PolymorphicProxySerializer(
        component_name=f"{shape.__name__}OrArray",
        serializers=[shape(), shape(many=True)],
        resource_type_field_name=None,
        many=False,
    )
