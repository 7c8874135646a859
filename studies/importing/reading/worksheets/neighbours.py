"""What a column's place among the others says about it."""

import re
from dataclasses import replace
from itertools import pairwise

from studies.importing.reading.tables.headings import OTHER, SURE, Meanings, tidy
from studies.importing.reading.tables.table import Column
from studies.importing.reading.worksheets.evidence import STRONG, weigh
from studies.importing.reading.worksheets.known import EFFECT, LEVELS, MODE, SCALES
from studies.importing.reading.worksheets.values import is_prose

REFERENCE = re.compile(r"[A-Za-z][.)]?|[A-Za-z]{0,3}[-_ ]?\d[-\d.]{0,12}(?:[A-Za-z][\d.]{0,6})?")


def pass_over_numbering(scores: dict[Column, Meanings]) -> None:
    """A heading may stand over a reference such as 1, A or FM-01, with the text beside it."""
    for first, second in pairwise(list(scores)):
        if tidy(second.heading.text) not in ([], tidy(first.heading.text)):
            continue
        if first.share(REFERENCE.fullmatch) > 0.8 and second.share(is_prose) > 0.6:
            meanings = weigh(replace(second, heading=first.heading))
            if {OTHER, *SCALES, "asset_tag"}.isdisjoint(meanings | scores[first]) and meanings:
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
