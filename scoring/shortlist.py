"""Choosing the rows to act on: by threshold, by Pareto share, or by one alarming rating."""

import math
from collections.abc import Mapping
from fractions import Fraction

from scoring.profile import SCALE_NAMES, Profile

PARETO_PERCENT = 85


def pareto_cutoff(counts: Mapping[int, int], percent: int) -> int | None:
    """The highest value v for which sum(values ≥ v) ≥ percent / 100 × sum(values).

    `counts` holds the number of rows with each value. Rows that tie at the cutoff are all in,
    since nothing ranks one above another. None if there are no rows.
    """
    total, running = sum(value * count for value, count in counts.items()), 0
    for value in sorted(counts, reverse=True):
        running += value * counts[value]
        if 100 * running >= percent * total:
            return value
    return None


def alarming_ratings(profile: Profile) -> dict[str, int]:
    """On each scale, the rating that is alarming by itself: 6 of 10, 3 of 5."""
    return {name: math.ceil(Fraction(6, 10) * profile.scale(name).maximum) for name in SCALE_NAMES}


def default_threshold(profile: Profile, measure: str) -> int:
    """The action threshold is an RPN. For criticality: that of two alarming ratings."""
    if measure == "rpn":
        return profile.action_threshold
    alarming = alarming_ratings(profile)
    return alarming["severity"] * alarming["occurrence"]
