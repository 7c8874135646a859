"""A route's good request, and that request with one thing wrong.

A body made from the schema alone seldom names a real row or team, and is refused early. These
get as far as the code that uses the value.
"""

import json
from typing import Any, NamedTuple

from django.core.files.uploadedfile import UploadedFile
from django.test.client import BOUNDARY, MULTIPART_CONTENT, encode_multipart

NESTED = json.loads("[" * 300 + "]" * 300)
TEXTS = ["", "a\0b", "²", "9" * 30, "x" * 3000, "0001-01-01", "9999-12-31T23:59:59-23:00"]
QUERY_TEXTS = [*TEXTS, "-1", "0", "nan", "1e999", "9" * 5000]
NUMBERS = [0, -1, 2**31, 2**63, 1e308, 5e-324, "nan"]
WRONG_TYPES = [None, True, [None], {"a\0": NESTED}]
BODIES = [b"", b"null", b"7", b'"a"', b"[]", b"{}", b"[null]", b"[[]]", b"[{}]", b"\xff", b"NaN"]
BODIES += [b'{"\\ud800": "\\ud800"}', b'{"\\u0000": 1}', b"[" * 1000 + b"]" * 1000, b"[" * 99_999]


class Request(NamedTuple):
    path: dict
    query: dict
    body: Any = None
    """Bytes are sent as they are."""
    is_multipart: bool = False

    def options(self):
        """For `Case.call`."""
        if self.body is None:
            return {}
        content_type = MULTIPART_CONTENT if self.is_multipart else "application/json"
        return {"data": self._content(), "headers": {"Content-Type": content_type}}

    def _content(self):
        if isinstance(self.body, bytes):
            return self.body
        if not self.is_multipart:
            return json.dumps(self.body, default=str).encode()
        parts = {}
        for name, value in self.body.items():
            if isinstance(value, UploadedFile):
                value.seek(0)
            parts[name] = value if isinstance(value, UploadedFile | str) else json.dumps(value)
        return encode_multipart(BOUNDARY, parts)


def spoiled(good, operation, components):
    """`operation` and `components` are as in the OpenAPI document."""
    for name, value in good.path.items():
        for wrong in (0, 2**31, 10**30) if isinstance(value, int) else ("%00", "x" * 3000):
            yield good._replace(path=good.path | {name: wrong})
    for parameter in operation.get("parameters", []):
        if parameter["in"] == "query":
            for text in QUERY_TEXTS:
                yield good._replace(query=good.query | {parameter["name"]: text})
    for content in operation.get("requestBody", {}).get("content", {}).values():
        for body in [*BODIES, *_spoiled_values(good.body, content["schema"], components)]:
            if isinstance(body, bytes | dict) or not good.is_multipart:
                yield good._replace(body=body)


def _spoiled_values(good, schema, components):
    if "$ref" in schema:
        named = components["schemas"][schema["$ref"].rpartition("/")[2]]
        yield from _spoiled_values(good, named, components)
    elif choices := schema.get("oneOf") or schema.get("allOf"):
        yield from _spoiled_values(good, choices[0], components)
    elif schema.get("type") == "array" or isinstance(good, list):
        first, *rest = good if isinstance(good, list) and good else [None]
        for item in _spoiled_values(first, schema.get("items", schema), components):
            yield [item, *rest]
    elif "properties" in schema:
        good = good if isinstance(good, dict) else {}
        for name, inner in schema["properties"].items():
            for value in [*WRONG_TYPES, *_spoiled_values(good.get(name), inner, components)]:
                yield good | {name: value}
    elif "enum" in schema:
        yield from schema["enum"]
    elif schema.get("type") in ("integer", "number"):
        yield from NUMBERS
        yield from (schema[end] for end in ("minimum", "maximum") if end in schema)
    elif schema.get("type") == "string":
        yield from TEXTS
    elif schema.get("type") != "boolean":
        yield from ({key: value} for key in ("id", "a\0") for value in (2**63, "a\0", None, []))
