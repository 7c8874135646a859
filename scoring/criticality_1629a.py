"""Quantitative criticality (MIL-STD-1629A, task 102)."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

FIGURES = ("effect_probability", "mode_ratio", "failure_rate", "operating_time")
RATIO_TOLERANCE = 0.005
"""Lets three modes of 0.333 pass as a whole."""


def mode_criticality(
    effect_probability: float | None,
    mode_ratio: float | None,
    failure_rate: float | None,
    operating_time: float | None,
) -> float | None:
    """Cm = effect probability × mode ratio × part failure rate × operating time.

    A missing figure gives None, never 0.
    """
    if effect_probability is None or mode_ratio is None:
        return None
    if failure_rate is None or operating_time is None:
        return None
    return _tidy(effect_probability * mode_ratio * failure_rate * operating_time)


def _tidy(number: float) -> float:
    """Without the noise of binary fractions, so that equal criticalities compare equal."""
    return float(f"{number:.12g}")


class Mode(NamedTuple):
    """One worksheet row of an item."""

    failure_mode: str
    failure_effect: str
    severity_class: str | None
    effect_probability: float | None
    mode_ratio: float | None
    failure_rate: float | None
    operating_time: float | None

    @property
    def criticality(self) -> float | None:
        return mode_criticality(*self[3:])


class ItemCriticality(NamedTuple):
    by_class: dict[str | None, float]
    ratio_sum: float
    warnings: list[str]


def item_criticality(rows: Sequence[Mode]) -> ItemCriticality:
    """Cr = the sum of Cm over an item's modes, apart for each severity class.

    A worksheet has a row for each cause, and a ratio belongs to the mode. Rows whose ratios sum
    to 1 have shared it out. Otherwise rows that repeat a mode with the same figures count once.
    """
    ratio_sum = math.fsum(row.mode_ratio or 0 for row in rows)
    counted = list(rows)
    if not _is_whole(ratio_sum):
        # Rows with no mode's name cannot be known to repeat one another.
        named = [(row.failure_mode or index, row) for index, row in enumerate(rows)]
        counted = [row for _, row in dict.fromkeys(named)]
        ratios = {(name, row.mode_ratio or 0) for name, row in named}
        ratio_sum = math.fsum(ratio for _, ratio in ratios)
    parts = defaultdict(list)
    for row in counted:
        if (criticality := row.criticality) is not None:
            parts[row.severity_class].append(criticality)
    by_class = {name: _tidy(math.fsum(values)) for name, values in parts.items()}
    warnings = [*_warnings(counted, ratio_sum, len(rows) - len(counted))]
    return ItemCriticality(by_class, _tidy(ratio_sum), warnings)


def _is_whole(ratio_sum: float) -> bool:
    return abs(ratio_sum - 1) <= RATIO_TOLERANCE


def _warnings(rows: list[Mode], ratio_sum: float, repeats: int) -> Iterator[str]:
    if not _is_whole(ratio_sum):
        yield f"The mode ratios sum to {ratio_sum:.4g}, not 1."
    if len({row.failure_rate for row in rows} - {None}) > 1:
        yield "Its rows give different part failure rates."
    if incomplete := sum(row.criticality is None for row in rows):
        yield f"Rows left out for lack of one of the four figures: {incomplete:,}."
    if repeats:
        yield f"Rows that repeat a mode with the same figures, not counted again: {repeats:,}."
