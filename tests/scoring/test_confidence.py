import random
import tracemalloc

import numpy as np
import pytest

from scoring import confidence
from scoring.confidence import Sampling, rank_confidence, verdict
from scoring.grey import Settings, distinct_triples
from tests.scoring.test_grey import RATINGS


def drawn(rows, sampling, weights=(1, 1, 1), zeta=0.5, scale=10):
    """Each row's chance of the top, and its 5th and 95th percentile places."""
    triples, triple_of_row = distinct_triples(np.array(rows))
    found = rank_confidence(
        triples, np.bincount(triple_of_row), (scale,) * 3, Settings.of(zeta, weights), sampling
    )
    return [values[triple_of_row].tolist() for values in found]


def test_chances_are_those_worked_out_by_hand():
    # Severity alone counts. The 5 is at least level with the 6 when it gains one point on it
    # (4 in 16) or two (1 in 16), and ahead only in the second case.
    chances, _, _ = drawn([(6, 1, 1), (5, 9, 9)], Sampling(1, 4000), weights=(1, 0, 0))
    assert chances == pytest.approx([15 / 16, 5 / 16], abs=0.025)


def test_a_drawn_rating_stays_on_its_scale():
    # A 5 of 5 stays 5 three times in four. Were it free to reach 6, the 4 would have 5 in 16.
    chances, _, _ = drawn([(5, 1, 1), (4, 1, 1)], Sampling(1, 4000), weights=(1, 0, 0), scale=5)
    assert chances[1] == pytest.approx(3 / 4 * 1 / 4 + 1 / 4 * 3 / 4, abs=0.025)


def test_the_camshaft_agrees_with_a_plain_simulation():
    chance, places = random.Random(3), []
    for _ in range(1500):
        rows = [[min(10, max(1, r + chance.choice((-1, 0, 0, 1)))) - 1 for r in t] for t in RATINGS]
        zeta, *weights = (value * chance.uniform(0.8, 1.2) for value in (0.5, 3, 2, 1))
        dmin, dmax = min(map(min, rows)), max(map(max, rows))
        grades = [
            sum(
                weight / sum(weights) * (dmin + zeta * dmax) / (delta + zeta * dmax)
                for weight, delta in zip(weights, row, strict=True)
            )
            for row in rows
        ]
        places.append([1 + sum(other < grade for other in grades) for grade in grades])
    chances, low, high = drawn(RATINGS, Sampling(5, 2000), weights=(3, 2, 1))
    assert chances == pytest.approx((np.array(places) <= 5).mean(axis=0), abs=0.05)
    assert low == pytest.approx(np.percentile(places, 5, axis=0), abs=1)
    assert high == pytest.approx(np.percentile(places, 95, axis=0), abs=1)


def test_a_seed_gives_the_same_answer_whatever_the_order_of_the_rows():
    first = drawn(RATINGS, Sampling(5, 100, seed=7))
    assert [values[::-1] for values in drawn(RATINGS[::-1], Sampling(5, 100, seed=7))] == first
    assert drawn(RATINGS, Sampling(5, 100, seed=8)) != first


@pytest.mark.parametrize("zeta", [5e-324, 1])
def test_rows_far_apart_never_change_places(zeta):
    found = drawn([(10, 10, 10), (1, 1, 1), (6, 6, 6)], Sampling(1, 100), zeta=zeta)
    assert found == [[1, 0, 0], [1, 3, 2], [1, 3, 2]]


def test_wide_bins_round_ranges_outwards_and_leave_chances_alone(monkeypatch):
    rows = np.random.default_rng(1).integers(1, 11, (400, 3))
    chances, low, high = drawn(rows, Sampling(137, 100))
    monkeypatch.setattr(confidence, "MOST_BINS", 40)
    coarse_chances, coarse_low, coarse_high = drawn(rows, Sampling(137, 100))
    assert coarse_chances == chances
    assert coarse_low != low
    assert (np.array(coarse_low) <= low).all()
    assert (np.array(coarse_high) >= high).all()


def test_memory_does_not_grow_with_the_draws():
    rows = np.random.default_rng(1).integers(4, 7, (2000, 3))

    def peak(draws):
        tracemalloc.start()
        drawn(rows, Sampling(10, draws))
        most = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return most

    assert peak(100) * 1.05 > peak(1000)


def test_a_chance_has_a_verdict():
    assert [verdict(chance) for chance in (0.8, 0.79, 0.21, 0.2)] == [
        "firm",
        "toss-up",
        "toss-up",
        "unlikely",
    ]
