"""Numbers as they are typed or pasted into a form."""

import re
from collections.abc import Iterable, Mapping
from typing import Any

from rest_framework.serializers import ValidationError, as_serializer_error

from studies.importing.reading.outcome import quoted
from studies.problems import Invalid

# A comma between digits parts nothing: "1,500" could be one age or two.
BETWEEN = re.compile(r",?[\s;]+|,$")
NUMBER = re.compile(r"-?(\d+\.?\d*|\.\d+)([eE][-+]?\d{1,2})?")
COSTS = ("planned_cost", "failure_cost")


def numbers_in(form: Mapping[str, Any], name: str) -> list[float]:
    words = [word for word in BETWEEN.split(form.get(name, "")) if word]
    for word in words:
        if not NUMBER.fullmatch(word):
            message = "is not a number. Use a point for decimals, and no thousands separator."
            raise Invalid.field(name, f"{quoted(word)} {message}")
    return list(map(float, words))


def single_numbers(form: Mapping[str, Any], names: Iterable[str]) -> dict[str, Any]:
    """Those that are filled in. Several numbers stay a list, which a shape then refuses."""
    found = {name: numbers_in(form, name) for name in names}
    return {name: each[0] if len(each) == 1 else each for name, each in found.items() if each}


def messages_by_field(error: Invalid | ValidationError) -> dict[str, str]:
    if isinstance(error, Invalid):
        return {fault["field"]: fault["message"] for fault in error.members["errors"]}
    messages: dict[str, str] = {}
    for name, detail in as_serializer_error(error).items():
        if isinstance(detail, dict):
            place = min(detail)
            messages[name] = f"Number {place + 1}: {detail[place][0]}"
        else:
            messages[name] = detail[0]
    return messages
