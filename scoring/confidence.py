"""How firm a grey ranking is, given that two engineers often differ by a point.

In each draw every rating moves by -1, 0 or +1 with chances 1/4, 1/2, 1/4 and is kept on its
scale; each weight and zeta is multiplied by a factor from 0.8 to 1.2; and the rows are ranked
again. A row's place is one more than the number of rows that are riskier.

Rows with the same ratings have the same chances, so their draws are pooled. Only counts are kept,
so memory does not grow with the draws.
"""

from collections.abc import Callable, Iterator
from itertools import product
from typing import NamedTuple

import numpy as np

from scoring.grey import Floats, Integers, Settings, distinct_triples

MOVES = np.array(list(product((-1, 0, 0, 1), repeat=3)))
"""The 64 equally likely ways in which three ratings move."""
LEEWAY = 0.2
SMALLEST_ZETA = 1e-9
"""Below this, floating point would lose the differences between ratings over 1."""
MOST_BINS = 1000
MOST_COUNTERS = 8_000_000
FIRM, UNLIKELY = 0.8, 0.2


class Sampling(NamedTuple):
    top: int = 10
    draws: int = 1000
    seed: int = 1


class Confidence(NamedTuple):
    """One value for each triple."""

    top_chance: Floats
    place_from: Integers
    """The 5th percentile."""
    place_to: Integers
    """The 95th percentile."""


def verdict(top_chance: float) -> str:
    if top_chance >= FIRM:
        return "firm"
    return "toss-up" if top_chance > UNLIKELY else "unlikely"


def rank_confidence(
    triples: Integers,
    row_counts: Integers,
    scale_maxima: tuple[int, ...],
    settings: Settings,
    sampling: Sampling,
    progress: Callable[[float], None] = lambda fraction: None,
) -> Confidence:
    """`row_counts[i]` rows are rated `triples[i]`. `progress` may raise, to stop the work."""
    triple_of_row = np.repeat(np.arange(len(triples)), row_counts)
    edges = _bin_edges(len(triple_of_row), len(triples), sampling.top)
    bin_of_place = np.searchsorted(edges, np.arange(edges[-1]), side="right") - 1
    bins = len(edges) - 1
    # Counting waits on the processor's cache, so counters are as narrow as they can safely be.
    one = np.ones((), np.min_scalar_type(int(row_counts.max()) * sampling.draws))
    counters = np.zeros(len(triples) * bins, one.dtype)
    first_counter = triple_of_row * bins
    draws = _draws(triples, triple_of_row, scale_maxima, settings, sampling)
    for number, (places, outcome_of_row) in enumerate(draws):
        progress(number / sampling.draws)
        np.add.at(counters, first_counter + bin_of_place.take(places).take(outcome_of_row), one)

    running = counters.reshape(-1, bins)
    np.cumsum(running, axis=1, dtype=one.dtype, out=running)
    samples = row_counts * sampling.draws
    in_top = running[:, bin_of_place[min(sampling.top, len(triple_of_row))]]
    low, high = (
        (running >= np.ceil(samples * percent / 100)[:, None]).argmax(axis=1) for percent in (5, 95)
    )
    return Confidence(in_top / samples, edges[low], edges[high + 1] - 1)


def _bin_edges(rows: int, triples: int, top: int) -> Integers:
    """The first place of each bin, then one past the last place.

    A small study has a bin for each place. In a large one, bins widen down the list and a range
    is rounded outwards. The top N always ends on an edge, so its chance is not rounded.
    """
    bins = max(2, min(MOST_BINS, MOST_COUNTERS // triples))
    if rows <= bins:
        return np.arange(1, rows + 2)
    widening = np.geomspace(1, rows + 1, bins).round().astype(np.int64)
    return np.union1d(widening, [min(top, rows) + 1])


def _draws(
    triples: Integers,
    triple_of_row: Integers,
    scale_maxima: tuple[int, ...],
    settings: Settings,
    sampling: Sampling,
) -> Iterator[tuple[Integers, Integers]]:
    """For each draw: the place of each triple that can come up, and which one each row drew."""
    moved = np.clip(triples[:, None, :] + MOVES, 1, scale_maxima)
    outcomes, outcome_of_move = distinct_triples(moved.reshape(-1, 3))
    all_deltas = np.ascontiguousarray(outcomes.T - 1.0)
    first_move = triple_of_row * len(MOVES)
    chosen = np.array([max(settings.zeta, SMALLEST_ZETA), *settings.weights], dtype=float)
    chance = np.random.default_rng(sampling.seed)
    for _ in range(sampling.draws):
        # Six random bits choose a move, several times quicker than `integers` would.
        moves = np.frombuffer(chance.bytes(len(first_move)), np.uint8) >> 2
        outcome_of_row = outcome_of_move.take(first_move + moves)
        counts = np.bincount(outcome_of_row, minlength=len(outcomes))
        drawn = np.flatnonzero(counts)
        near = chosen * chance.uniform(1 - LEEWAY, 1 + LEEWAY, 4)
        deltas = all_deltas.take(drawn, axis=1)
        # The coefficients' common numerator and the sum of the weights scale every grade alike,
        # so they are left out. Where dmax is 0 all rows tie, whatever stands in for it.
        grades = (near[1:, None] / (deltas + min(near[0], 1) * (deltas.max() or 1))).sum(axis=0)
        order = grades.argsort()
        grades, drawn = grades.take(order), drawn.take(order)
        counts = counts.take(drawn)
        place = counts.cumsum() - counts + 1
        place[1:][grades[1:] == grades[:-1]] = 0
        places = np.zeros(len(outcomes), dtype=np.int64)
        places[drawn] = np.maximum.accumulate(place)
        yield places, outcome_of_row
