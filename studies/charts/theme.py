"""The look of every chart, in pages and in the PDF. The browser reads the same `theme.json`."""

import json
from pathlib import Path
from typing import Any

from scoring.terms import BandName

Spec = dict[str, Any]
"""A Vega-Lite specification. Users' text goes in its data, never in an expression."""

_THEME = json.loads(Path(__file__).with_name("theme.json").read_text())
BAND_COLOURS: dict[str, str] = _THEME["bands"]
BAND_WASHES: dict[str, str] = _THEME["washes"]
"""Pale enough to write on."""
ACCENT, INK, QUIET = "#0560b5", "#1c2733", "#8a96a3"

BAND_SCALE = {
    "domain": [band.label for band in BandName],
    "range": [BAND_COLOURS[band] for band in BandName],
}
"""A colour scale for a field that holds bands' labels."""


def chart(description: str, **spec: Any) -> Spec:
    """A themed chart. `description` says what it shows to someone who cannot see it."""
    return {"description": description, "config": _THEME["config"], **spec}


def short_label(text: str, length: int = 60) -> str:
    """One line of a user's text, short enough for an axis."""
    line = " ".join(text.split())
    return line if len(line) <= length else f"{line[: length - 1]}…"


def labelled_places(texts: list[str]) -> tuple[Spec, Spec]:
    """A parameter and a `y` channel for data whose `place` counts from 0.

    Two rows may read alike, so the axis goes by place and looks its words up.
    """
    axis = {"labelExpr": "labels[datum.value]", "labelLimit": 260, "ticks": False}
    return (
        {"name": "labels", "value": [short_label(text) for text in texts]},
        {"field": "place", "type": "ordinal", "title": None, "axis": axis},
    )
