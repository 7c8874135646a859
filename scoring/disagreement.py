"""Where two ways of ranking the same rows disagree.

Ranks of different methods cannot be compared as numbers: one has three levels, another hundreds.
So each row is given the *places* that it shares with the rows it ties with, such as 3rd to 5th.
Two methods disagree on a row when its places under each lie far apart, however ties are broken.
"""

import math
from collections.abc import Mapping
from typing import NamedTuple


class Places(NamedTuple):
    first: int
    last: int


def places_by_rank(counts: Mapping[int, int]) -> dict[int, Places]:
    """`counts` holds the number of rows with each rank; rank 1 is the highest risk."""
    places, taken = {}, 0
    for rank in sorted(counts):
        places[rank] = Places(taken + 1, taken + counts[rank])
        taken += counts[rank]
    return places


def telling_gap(row_count: int) -> int:
    """A fifth of the rows, and at least two places."""
    return max(2, math.ceil(row_count / 5))


def disagreement(base: Places, other: Places, gap: int) -> str | None:
    """`higher` if the other method puts the row at least `gap` places nearer the top."""
    if base.first - other.last >= gap:
        return "higher"
    return "lower" if other.first - base.last >= gap else None
