"""Read a column of ratings. Each distinct text is parsed once."""

import re

from scoring.profile import Scale
from studies.importing.reading.outcome import quoted
from studies.importing.reading.vocabulary import is_listed, key
from studies.importing.reading.worksheets import values
from studies.importing.reading.worksheets.cells import Cells
from studies.importing.reading.worksheets.values import NotTaken

IN_PERCENT = re.compile(r"^\D*%\D*$")

Parsed = dict[str, object]
"""By a cell's text: its value, `NotTaken` with the cause, or None where it says nothing."""


def parse_ratings(cells: Cells, role: str, scale: Scale, *, by_label: bool) -> Parsed:
    parsed: Parsed = {}
    for text in set(cells.texts[role]) - {""}:
        try:
            parsed[text] = values.rating(text, scale.maximum)
        except NotTaken as cause:
            unused = role.startswith("revised_") and (values.is_missing(text) or text == "0")
            parsed[text] = None if unused else cause
    refused = [text for text, value in parsed.items() if isinstance(value, NotTaken)]
    is_share = NotTaken("is a probability or a percentage, not a rank on the scale")
    if IN_PERCENT.search(cells.columns[role].label):
        parsed |= {text: is_share for text in parsed if text[0].isdigit()}
    elif sum(map(_is_fraction, refused)) * 2 >= len(parsed) > 1:
        # 100% is stored as 1, and is the worst, not the best.
        parsed |= {text: is_share for text in parsed if _is_fraction(text) or parsed[text] == 1}
    elif by_label and (ranks := _by_label(refused, scale)):
        parsed |= ranks
        listed = ", ".join(f"{quoted(text)} as {rank}" for text, rank in sorted(ranks.items()))
        cells.warn(
            cells.table.header.row, role, f"Words were read by the profile's labels: {listed}."
        )
    return parsed


def _is_fraction(text: str) -> bool:
    try:
        return 0 < values.number(text) < 1
    except NotTaken:
        return False


def _by_label(texts: list[str], scale: Scale) -> dict[str, int]:
    """Only if the column speaks the profile's language: "High" alone fixes no rank of ten."""
    ranks = {key(rank.label): rank.value for rank in scale.ranks}
    named = [text for text in texts if text[0].isalpha() and not values.is_missing(text)]
    if not all(key(text) in ranks for text in named):
        return {}
    is_coarser = len(set(map(key, named))) <= 5 and all(is_listed(text, "grade") for text in named)
    return {} if scale.maximum > 5 and is_coarser else {text: ranks[key(text)] for text in named}
