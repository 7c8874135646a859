"""What a column's place among the others says about it."""

import re
from dataclasses import replace
from itertools import pairwise

from studies.importing.reading.tables.headings import SURE, Meanings
from studies.importing.reading.tables.table import Column
from studies.importing.reading.worksheets.evidence import STRONG, weigh
from studies.importing.reading.worksheets.known import EFFECT, LEVELS, MODE, SCALES
from studies.importing.reading.worksheets.values import is_prose

REFERENCE = re.compile(r"[A-Za-z]{0,2}[-\d.]*[A-Za-z]?[\d.)]*")


def pass_over_numbering(scores: dict[Column, Meanings]) -> None:
    """RCM forms put one heading over two columns: a reference such as 1 or A, then the text."""
    for first, second in pairwise(list(scores)):
        if second.heading.text not in ("", first.heading.text):
            continue
        if first.share(REFERENCE.fullmatch) > 0.8 and second.share(is_prose) > 0.6:
            meanings = weigh(replace(second, heading=first.heading))
            if meanings.keys().isdisjoint(SCALES) and scores[first].keys().isdisjoint(SCALES):
                scores[first], scores[second] = {}, meanings


def settle_effect_levels(scores: dict[Column, Meanings]) -> None:
    """ "Next higher level" is a part before the failure mode, and an effect after it."""
    after_mode = False
    for column, meanings in scores.items():
        if EFFECT in meanings and any(meanings.get(level, 0) >= SURE for level in LEVELS):
            if after_mode:
                scores[column] = {EFFECT: STRONG}
            else:
                del meanings[EFFECT]
        after_mode |= meanings.get(MODE, 0) >= SURE
