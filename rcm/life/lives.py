"""From the dates of failures and planned replacements to lives."""

from collections.abc import Mapping
from datetime import date
from itertools import pairwise
from typing import NamedTuple


class Lives(NamedTuple):
    failures: list[float]
    suspensions: list[float]


def lives_between(renewals: Mapping[date, bool], end: date) -> Lives:
    """In days. `renewals` says, for each day the part was made new, whether it had failed.

    The part's age at the first renewal is unknown, so that time is no life. A planned
    replacement suspends a life, and so does the end of the records.
    """
    days, lives = sorted(renewals), Lives([], [])
    for born, ended in pairwise(days):
        (lives.failures if renewals[ended] else lives.suspensions).append((ended - born).days)
    if days and days[-1] < end:
        lives.suspensions.append((end - days[-1]).days)
    return lives
