"""Why a profile definition cannot be used. Takes any JSON value and names every cause it finds."""

import re
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple, TypeGuard

from scoring.profile import SCALE_NAMES
from scoring.terms import Approach, BandName

FEWEST_RANKS, MOST_RANKS = 2, 100
LONGEST_SLUG, LONGEST_NAME, LONGEST_TEXT = 50, 100, 2000
RATE, LOWEST_RATE, HIGHEST_RATE = "failures_per_year", 1e-9, 1e6

_KEYS = (
    "slug",
    "name",
    "description",
    "scales",
    "bands",
    "action_threshold",
    "matrix",
    "screening",
    "rank_by",
)
_SCREENED_SCALE = {
    "cbm_severity": "severity",
    "cbm_occurrence": "occurrence",
    "ft_severity": "severity",
}


class Problem(NamedTuple):
    path: str
    """Where in the definition, such as `scales.severity.2.label`. Lists count from 0."""
    message: str


Problems = Iterator[Problem]


def profile_problems(definition: Any) -> list[Problem]:
    if unusable := list(_keys(definition, "", _KEYS)):
        return unusable
    found = [
        *_slug(definition["slug"]),
        *_text(definition["name"], "name", "name", LONGEST_NAME, required=True),
        *_text(definition["description"], "description", "description", LONGEST_TEXT),
    ]
    if definition["rank_by"] not in ("rpn", "criticality"):
        found.append(Problem("rank_by", 'Rank by "rpn" or by "criticality".'))
    scales = definition["scales"]
    if unusable := list(_keys(scales, "scales", SCALE_NAMES)):
        return found + unusable
    for name in SCALE_NAMES:
        found += _scale(scales[name], name)
    # The rest is measured against the scales, so it waits until they have usable lengths.
    if all(_has_usable_length(scales[name]) for name in SCALE_NAMES):
        found += _limits(definition, {name: len(scales[name]) for name in SCALE_NAMES})
    return found


def _limits(definition: dict[str, Any], maximum: dict[str, int]) -> Problems:
    highest_rpn = maximum["severity"] * maximum["occurrence"] * maximum["detection"]
    yield from _bands(definition["bands"], highest_rpn)
    yield from _within(definition["action_threshold"], "action_threshold", highest_rpn, "an RPN")
    yield from _matrix(definition["matrix"], maximum["occurrence"], maximum["severity"])
    screening = definition["screening"]
    if unusable := list(_keys(screening, "screening", tuple(_SCREENED_SCALE))):
        yield from unusable
        return
    for key, scale in _SCREENED_SCALE.items():
        what = f"a rank of the {scale} scale"
        yield from _within(screening[key], f"screening.{key}", maximum[scale], what)


def _keys(value: Any, path: str, expected: Sequence[str], optional: Sequence[str] = ()) -> Problems:
    if not isinstance(value, dict):
        yield Problem(path, f"Expected an object with {', '.join(expected)}.")
        return
    prefix = f"{path}." if path else ""
    for key in value:
        if key not in expected and key not in optional:
            yield Problem(f"{prefix}{key}", "Unknown field.")
    for key in expected:
        if key not in value:
            yield Problem(f"{prefix}{key}", "This field is required.")


def _slug(slug: Any) -> Problems:
    if not isinstance(slug, str) or not re.fullmatch(r"[a-z0-9]+(-[a-z0-9]+)*", slug):
        yield Problem("slug", "Use lower-case letters, digits and hyphens, such as north-plant-10.")
    elif len(slug) > LONGEST_SLUG:
        yield Problem("slug", f"Use at most {LONGEST_SLUG} characters.")


def _text(text: Any, path: str, what: str, longest: int, *, required: bool = False) -> Problems:
    if not isinstance(text, str):
        yield Problem(path, f"The {what} must be text.")
    elif required and not text.strip():
        yield Problem(path, f"The {what} cannot be blank.")
    elif "\0" in text:
        yield Problem(path, f"The {what} cannot hold a NUL character.")
    elif re.search(r"[\ud800-\udfff]", text):
        yield Problem(path, f"The {what} must be valid Unicode.")
    elif len(text) > longest:
        yield Problem(path, f"The {what} can have at most {longest:,} characters.")


def _is_whole(value: Any) -> TypeGuard[int]:
    return isinstance(value, int) and not isinstance(value, bool)


def _within(value: Any, path: str, highest: int, what: str) -> Problems:
    if not _is_whole(value) or not 1 <= value <= highest:
        yield Problem(path, f"Must be {what}: a whole number from 1 to {highest:,}.")


def _has_usable_length(ranks: Any) -> bool:
    return isinstance(ranks, list) and FEWEST_RANKS <= len(ranks) <= MOST_RANKS


def _scale(ranks: Any, name: str) -> Problems:
    if not _has_usable_length(ranks):
        message = f"The {name} scale needs from {FEWEST_RANKS} to {MOST_RANKS} ranks."
        yield Problem(f"scales.{name}", message)
        return
    optional = [RATE] if name == "occurrence" else []
    if optional and all(isinstance(rank, dict) for rank in ranks):
        yield from _rates([rank.get(RATE) for rank in ranks])
    first_use: dict[str, int] = {}
    for value, rank in enumerate(ranks, start=1):
        path = f"scales.{name}.{value - 1}"
        if unusable := list(_keys(rank, path, ("value", "label", "criteria"), optional)):
            yield from unusable
            continue
        if not _is_whole(rank["value"]) or rank["value"] != value:
            yield Problem(f"{path}.value", f"Ranks count up from 1, so this must be {value}.")
        yield from _text(rank["criteria"], f"{path}.criteria", "criteria", LONGEST_TEXT)
        label, path = rank["label"], f"{path}.label"
        if unusable := list(_text(label, path, "label", LONGEST_NAME, required=True)):
            yield from unusable
            continue
        # A worksheet may give a rating by its label, in any case and spacing.
        first = first_use.setdefault(" ".join(label.casefold().split()), value)
        if first != value:
            yield Problem(path, f"Rank {first} already has this label.")


def _rates(rates: list[Any]) -> Problems:
    if all(rate is None for rate in rates):
        return
    below = 0.0
    for place, rate in enumerate(rates):
        path = f"scales.occurrence.{place}.{RATE}"
        if rate is None:
            yield Problem(path, "Give every occurrence rank a rate, or none of them.")
        elif type(rate) not in (int, float) or not LOWEST_RATE <= rate <= HIGHEST_RATE:
            yield Problem(path, f"Must be a number from {LOWEST_RATE:.9f} to {HIGHEST_RATE:,.0f}.")
        elif rate <= below:
            yield Problem(path, f"Rates rise with the rank, so this must be over {below:g}.")
        else:
            below = rate


def _bands(bands: Any, highest_rpn: int) -> Problems:
    if not isinstance(bands, list) or len(bands) != len(BandName):
        yield Problem("bands", f"Give four bands, in this order: {', '.join(BandName)}.")
        return
    unusable = [
        problem
        for position, (name, band) in enumerate(zip(BandName, bands, strict=True))
        for problem in _band(band, f"bands.{position}", name)
    ]
    yield from unusable or _coverage(bands, highest_rpn)


def _band(band: Any, path: str, name: BandName) -> Problems:
    if unusable := list(_keys(band, path, ("name", "low", "high"))):
        yield from unusable
        return
    if band["name"] != name:
        yield Problem(f"{path}.name", f"Bands go from lowest to highest, so this must be {name}.")
    not_whole = [end for end in ("low", "high") if not _is_whole(band[end])]
    for end in not_whole:
        yield Problem(f"{path}.{end}", "Must be a whole number.")
    if not not_whole and band["high"] < band["low"]:
        message = f"{name.label} ends at {band['high']:,}, before it starts at {band['low']:,}."
        yield Problem(f"{path}.high", message)


def _coverage(bands: list[dict[str, Any]], highest_rpn: int) -> Problems:
    labels = [name.label for name in BandName]
    if bands[0]["low"] != 1:
        yield Problem("bands.0.low", f"{labels[0]} must start at 1, the lowest RPN.")
    for position in range(1, len(bands)):
        end, start = bands[position - 1]["high"], bands[position]["low"]
        below, above = labels[position - 1], labels[position]
        path = f"bands.{position}.low"
        if start > end + 1:
            gap = _span(end + 1, start - 1)
            yield Problem(path, f"Gap: no band holds {gap}, between {below} and {above}.")
        elif start <= end:
            yield Problem(
                path, f"Overlap: {below} ends at {end:,} but {above} starts at {start:,}."
            )
    if bands[-1]["high"] != highest_rpn:
        message = f"{labels[-1]} must end at {highest_rpn:,}, the highest RPN on these scales."
        yield Problem(f"bands.{len(bands) - 1}.high", message)


def _span(low: int, high: int) -> str:
    return f"RPN {low:,}" if low == high else f"RPNs {low:,} to {high:,}"


def _matrix(matrix: Any, occurrences: int, severities: int) -> Problems:
    if not (
        isinstance(matrix, list)
        and len(matrix) == occurrences
        and all(isinstance(line, list) and len(line) == severities for line in matrix)
    ):
        yield Problem(
            "matrix",
            f"The matrix needs {occurrences} lines, one for each occurrence, "
            f"of {severities} cells, one for each severity.",
        )
        return
    approaches = list(Approach)
    for occurrence, line in enumerate(matrix):
        for severity, cell in enumerate(line):
            if cell not in approaches:
                message = f"Must be one of {', '.join(Approach)}."
                yield Problem(f"matrix.{occurrence}.{severity}", message)
