"""The templates that come with the product, read from `data/`."""

import tomllib
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from rcm.library.patterns import Pattern
from studies.worksheet.fields import RowValues

FOLDER = Path(__file__).parent / "data"
CANDIDATES = "Candidate techniques"
REMEDIES = "Possible remedies"


class Shipped(NamedTuple):
    name: str
    description: str
    pattern: Pattern


@cache
def shipped_templates() -> dict[str, Shipped]:
    """By slug."""
    return {file.stem: _read(file) for file in sorted(FOLDER.glob("*.toml"))}


def _read(file: Path) -> Shipped:
    content = tomllib.loads(file.read_text("utf-8"))
    note = f"A starting point from the {content['name'].lower()} template, for the team to rate."
    rows = [
        _row(function, mode) | {"import_note": note}
        for function in content["function"]
        for mode in function["modes"]
    ]
    columns = [label for label in (CANDIDATES, REMEDIES) if any(label in r["extra"] for r in rows)]
    return Shipped(content["name"], content["description"], Pattern(rows, columns))


def _row(function: dict[str, Any], mode: list[str]) -> RowValues:
    failure_mode, cause, effect, *extra = mode
    return {name: text for name, text in function.items() if name != "modes"} | {
        "failure_mode": failure_mode,
        "failure_cause": cause,
        "failure_effect": effect,
        "extra": dict(zip((CANDIDATES, REMEDIES), extra, strict=False)),
    }
