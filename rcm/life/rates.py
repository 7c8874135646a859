"""An observed failure rate, and the occurrence rank that it points to."""

from collections.abc import Sequence
from math import log
from typing import NamedTuple

from rcm.life.weibull import CONFIDENCE


class Rate(NamedTuple):
    estimate: float
    low: float
    high: float


def poisson_rate(failures: int, exposure: float, confidence: float = CONFIDENCE) -> Rate:
    """The exact two-sided interval (Garwood), with a = 1 - confidence:

    chi2(a / 2; 2 r) / 2 T  to  chi2(1 - a / 2; 2 r + 2) / 2 T
    """
    from scipy.special import gammaincinv  # Slow to load, and few requests need it.

    tail = (1 - confidence) / 2
    low = float(gammaincinv(failures, tail)) if failures else 0.0
    high = float(gammaincinv(failures + 1, 1 - tail))
    return Rate(failures / exposure, low / exposure, high / exposure)


def nearest_rank(rate: float, rates: Sequence[float]) -> int:
    """Nearest by ratio, since each rank's rate is a multiple of the one before."""
    return 1 + min(range(len(rates)), key=lambda place: abs(log(rate / rates[place])))


def proposed_rank(observed: Rate, rating: int | None, rates: Sequence[float]) -> int | None:
    """Another rank, where the rate that the rating stands for lies outside the interval.

    With no failure seen, the evidence is only an upper bound, so that is what is ranked.
    """
    if rating and observed.low <= rates[rating - 1] <= observed.high:
        return None
    rank = nearest_rank(observed.estimate or observed.high, rates)
    return None if rank == rating else rank
