"""The programme as the page and the reports both lay it out."""

from collections import defaultdict
from typing import NamedTuple

from rcm.monitoring.modes import Mode
from rcm.monitoring.programme import Programme
from rcm.monitoring.techniques import Technique
from scoring.terms import StudyKind


class SetLine(NamedTuple):
    technique: Technique
    in_best: bool
    in_adequate: bool


def best_tests(mode: Mode) -> list[tuple[str, str]]:
    """Each technique that ties for best, with the locations at which it does."""
    places = defaultdict(list)
    for option in mode.best_options:
        places[option.technique].append(option.location)
    return [(technique, " or ".join(locations)) for technique, locations in places.items()]


def needing_decisions(programme: Programme, kind: str) -> list[Mode]:
    """Only in a lubricant study does the approach bind a mode to be tested."""
    binding = kind == StudyKind.LUBRICANT
    return [mode for mode in programme.ranked_modes if mode.weak or (binding and mode.untested)]


def set_lines(programme: Programme) -> list[SetLine]:
    best, adequate = programme.cheapest_best.techniques, programme.cheapest_adequate.techniques
    lines = (SetLine(t, t.technique in best, t.technique in adequate) for t in programme.techniques)
    return [line for line in lines if line.in_best or line.in_adequate]


def set_notes(programme: Programme) -> list[str]:
    """What a reader must know before trusting the cheapest sets."""
    notes = []
    if not programme.proven_optimal:
        notes.append(
            "The search ran out of time. Both sets do their job and are the cheapest found, "
            "but they are not proven to be the cheapest."
        )
    unpriced = sum(each.price is None for each in programme.techniques)
    if 0 < unpriced < len(programme.techniques):
        notes.append(
            f"No price is given for {unpriced:,} of the {len(programme.techniques):,} techniques. "
            "One without a price costs 1, which favours it."
        )
    return notes
