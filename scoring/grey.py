"""Grey relational analysis: how close each row is to the safest one, rated (1, 1, 1).

    delta[i,k] = rating[i,k] - 1
    coefficient[i,k] = (dmin + zeta * dmax) / (delta[i,k] + zeta * dmax)
    grade[i] = sum over k of weight[k] * coefficient[i,k]

The lowest grade is the highest risk. Grades are exact fractions, so rounding neither makes a tie
nor breaks one. That is affordable because only distinct triples of ratings are graded.
"""

from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

Integers = NDArray[np.int64]
Floats = NDArray[np.float64]

# Ratings are at most 100, so a triple packs into one number of three such digits.
BASE = 128
DIGITS = np.array([BASE**2, BASE, 1])


@dataclass(frozen=True)
class Settings:
    zeta: Fraction
    weights: tuple[Fraction, ...]
    """For severity, occurrence and detection. They sum to 1."""

    @classmethod
    def of(cls, zeta: float = 0.5, weights: tuple[float, ...] = (1, 1, 1)) -> Self:
        """Numbers are taken as written, so that 0.1 + 0.2 weighs the same as 0.3."""
        if not 0 < zeta <= 1:
            raise ValueError("Zeta must be over 0 and at most 1.")
        if min(weights) < 0 or not any(weights):
            raise ValueError("No weight may be negative, and one must be over 0.")
        exact = [Fraction(str(weight)) for weight in weights]
        return cls(Fraction(str(zeta)), tuple(weight / sum(exact) for weight in exact))


class Spread(NamedTuple):
    """The smallest and largest delta over all rows and all three factors."""

    dmin: int
    dmax: int

    @classmethod
    def of(cls, ratings: Integers) -> Self:
        return cls(int(ratings.min()) - 1, int(ratings.max()) - 1)


def coefficient(rating: int, spread: Spread, zeta: Fraction) -> Fraction:
    if spread.dmax == 0:
        return Fraction(1)
    return (spread.dmin + zeta * spread.dmax) / (rating - 1 + zeta * spread.dmax)


def distinct_triples(ratings: Integers) -> tuple[Integers, Integers]:
    """The distinct lines of an n × 3 array of ratings, and which of them each row has."""
    packed = ratings @ DIGITS
    present = np.zeros(BASE**3, dtype=bool)
    present[packed] = True
    distinct = np.flatnonzero(present)
    return distinct[:, None] // DIGITS % BASE, np.searchsorted(distinct, packed)


def grade_and_rank(triples: Integers, settings: Settings) -> tuple[Floats, Integers]:
    """The grade and dense rank of each triple. Rank 1 is the highest risk."""
    spread = Spread.of(triples)
    coefficients = {
        rating: coefficient(rating, spread, settings.zeta)
        for rating in range(spread.dmin + 1, spread.dmax + 2)
    }
    severity, occurrence, detection = (
        {rating: weight * value for rating, value in coefficients.items()}
        for weight in settings.weights
    )
    exact = (severity[s] + occurrence[o] + detection[d] for s, o, d in triples.tolist())
    # Rounding keeps order, so fractions need comparing only where their floats are equal.
    grades = [(float(grade), grade) for grade in exact]
    rank_of = {grade: rank for rank, grade in enumerate(sorted(set(grades)), start=1)}
    return np.array([value for value, _ in grades]), np.array([rank_of[g] for g in grades])


def places(ranks: Integers, row_counts: Integers) -> Integers:
    """One more than the number of rows that are riskier: dense 1, 2, 2, 3 is 1, 2, 2, 4.

    Two methods make different numbers of ties, so their dense ranks drift apart down a list even
    where they agree. Their places can be compared.
    """
    rows_up_to_rank = np.bincount(ranks, weights=row_counts).cumsum().astype(np.int64)
    return rows_up_to_rank[ranks - 1] + 1
