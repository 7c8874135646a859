"""The two-parameter Weibull distribution, fitted by maximum likelihood with suspensions."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import exp, log, sqrt
from statistics import NormalDist
from typing import NamedTuple

import numpy as np

CONFIDENCE = 0.9
FEWEST_FAILURES = 3
LOWEST_SHAPE, HIGHEST_SHAPE = 0.05, 200.0


class NoFit(Exception):
    """The message says why these lives cannot be fitted."""


class Bounds(NamedTuple):
    low: float
    high: float


@dataclass(frozen=True)
class Weibull:
    """R(t) = exp(-(t / scale) ** shape)."""

    shape: float
    scale: float

    def age_at(self, share_failed: float) -> float:
        return self.scale * exp(log(-log(1 - share_failed)) / self.shape)


@dataclass(frozen=True)
class Fit(Weibull):
    """Bounds are two-sided, from the observed Fisher information, and normal in the logarithm."""

    confidence: float
    log_shape_variance: float
    log_scale_variance: float
    covariance: float

    @property
    def shape_bounds(self) -> Bounds:
        return self._around(self.shape, self.log_shape_variance)

    @property
    def scale_bounds(self) -> Bounds:
        return self._around(self.scale, self.log_scale_variance)

    def age_bounds(self, share_failed: float) -> Bounds:
        """By the delta method on ln t = ln scale + ln(-ln R) / shape."""
        slope = -log(-log(1 - share_failed)) / self.shape
        variance = (
            self.log_scale_variance
            + slope**2 * self.log_shape_variance
            + 2 * slope * self.covariance
        )
        return self._around(self.age_at(share_failed), variance)

    def _around(self, estimate: float, log_variance: float) -> Bounds:
        factor = exp(NormalDist().inv_cdf((1 + self.confidence) / 2) * sqrt(log_variance))
        return Bounds(estimate / factor, estimate * factor)


def fit_weibull(
    failures: Sequence[float], suspensions: Sequence[float] = (), confidence: float = CONFIDENCE
) -> Fit:
    """Ages are positive. With t over all ages and r failures, the shape b solves

        sum(t**b ln t) / sum(t**b) - 1 / b = mean of ln t over the failures

    and the scale is (sum(t**b) / r) ** (1 / b).
    """
    from scipy.optimize import brentq  # Slow to load, and few requests need it.

    count = len(failures)
    if count < FEWEST_FAILURES:
        raise NoFit(
            f"Too few failures to fit: {count} {'life' if count == 1 else 'lives'} ended in "
            f"failure, and a fit needs at least {FEWEST_FAILURES}."
        )
    if min(failures) == max(failures):
        raise NoFit("Every failure came at the same age, so there is no spread to fit.")
    longest = max(*failures, *suspensions)
    # As shares of the longest life, no power can overflow.
    logs = np.log(np.array([*failures, *suspensions], dtype=float) / longest)
    mean_failure = logs[:count].mean()

    def score(shape: float) -> float:
        return float(np.average(logs, weights=np.exp(shape * logs)) - 1 / shape - mean_failure)

    if not score(LOWEST_SHAPE) < 0 < score(HIGHEST_SHAPE):
        raise NoFit(
            f"No shape from {LOWEST_SHAPE:g} to {HIGHEST_SHAPE:g} fits: the ages are too alike "
            "or too far apart. Check that they are ages, all in one unit."
        )
    shape = float(brentq(score, LOWEST_SHAPE, HIGHEST_SHAPE, xtol=1e-13))
    log_scale = log(np.exp(shape * logs).sum() / count) / shape
    reduced = shape * (logs - log_scale)
    hazards = np.exp(reduced)
    cross = -shape * (reduced * hazards).sum()
    information = [[count + (reduced**2 * hazards).sum(), cross], [cross, count * shape**2]]
    (of_shape, of_both), (_, of_scale) = np.linalg.inv(information).tolist()
    return Fit(shape, longest * exp(log_scale), confidence, of_shape, of_scale, of_both)


def plotting_positions(
    failures: Sequence[float], suspensions: Sequence[float]
) -> list[tuple[float, float]]:
    """Each failure's age and median rank: (rank - 0.3) / (n + 0.4), after Benard.

    Suspensions raise the ranks of later failures, by Johnson's adjustment:
    rank = previous + (n + 1 - previous) / (1 + lives not yet ended).
    """
    lives = sorted([(age, False) for age in failures] + [(age, True) for age in suspensions])
    count, rank, points = len(lives), 0.0, []
    for place, (age, suspended) in enumerate(lives):
        if not suspended:
            rank += (count + 1 - rank) / (1 + count - place)
            points.append((age, (rank - 0.3) / (count + 0.4)))
    return points
