"""Sampling rounds: at most two for a component, and no test sampled less often than it needs."""

import math
from collections.abc import Sequence
from typing import NamedTuple

WORTHWHILE_SAVING = 0.2
"""A second round is one more thing to schedule, so it must save this share of the cost."""


class Need(NamedTuple):
    interval: float
    cost: float = 1


class Split(NamedTuple):
    multiples: list[int]
    """For each test, its interval as a multiple of the first round's."""
    saving: float
    """The share of a single round's cost that the best second round would save."""


def split_rounds(needs: Sequence[Need], first: float) -> Split:
    """Rounds every `first` and every k × `first`, so that the second needs no visit of its own.

    A test may join the second round if k × first ≤ its interval. k is the whole number that saves
    the most: saving = (cost of the second round's tests / cost of all) × (1 - 1/k).
    """
    # The tolerance keeps 0.3 / 0.1 at 3.
    most = [math.floor(need.interval / first + 1e-9) for need in needs]
    if min(most) < 1:
        raise ValueError("The first round is less frequent than a test needs.")
    total = sum(need.cost for need in needs) or 1

    def saving(multiple: int) -> float:
        waiting = (need.cost for need, limit in zip(needs, most, strict=True) if limit >= multiple)
        return round(sum(waiting) / total * (1 - 1 / multiple), 12)

    # With every test in it, a second round would only be the first at a longer interval.
    best = max([1, *sorted(set(most))[1:]], key=saving)
    chosen = best if saving(best) >= WORTHWHILE_SAVING else 1
    return Split([chosen if limit >= chosen else 1 for limit in most], saving(best))
