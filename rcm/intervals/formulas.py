"""Task intervals. Each function takes and gives spans of one unit, whichever it is."""

from collections.abc import Sequence
from decimal import ROUND_FLOOR, Context
from statistics import fmean

MOST_UNAVAILABILITY = 0.05
"""The failure-finding formulas take 1 - exp(-x) as x, which holds only this far."""


def tidy(value: float) -> float:
    """Without the dust of binary arithmetic, so that 0.1 × 3 equals 0.3."""
    return float(f"{value:.12g}")


def rounded_down(value: float) -> float:
    """As it is if six digits hold it, else cut to four. An interval is never rounded up."""
    value = tidy(value)
    if float(f"{value:.6g}") == value:
        return value
    return float(Context(4, ROUND_FLOOR).create_decimal(repr(value)))


def mean_pf(observed: Sequence[float]) -> float:
    """P-F = mean of (F - P) over the observed failures."""
    return tidy(fmean(observed))


def monitoring_interval(pf_interval: float, inspections: int) -> float:
    """interval = P-F / n, for n inspections within the P-F: 2, or 3 where more is at stake."""
    return pf_interval / inspections


def net_pf(pf_interval: float, interval: float) -> float:
    """net P-F = P-F - interval: the warning left if an inspection just misses P."""
    return 0.0 if tidy(pf_interval) == tidy(interval) else tidy(pf_interval - interval)


def failure_finding_interval(unavailability: float, device_mtbf: float) -> float:
    """interval = 2 × unavailability × device MTBF, for an unavailability up to 5%."""
    return 2 * unavailability * device_mtbf


def tolerable_unavailability(between_demands: float, between_multiple_failures: float) -> float:
    """unavailability = mean time between demands / tolerable mean time between multiple failures.

    So interval = 2 × device MTBF × time between demands / time between multiple failures.
    """
    return tidy(between_demands / between_multiple_failures)
