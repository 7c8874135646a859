"""Recognise a table of rating scales that stands beside the worksheet."""

import re
from collections.abc import Sequence
from itertools import pairwise

from studies.importing.reading.spreadsheets.sheet import Sheet
from studies.importing.reading.tables.headings import SURE
from studies.importing.reading.tables.table import Column
from studies.importing.reading.vocabulary import mentions
from studies.importing.reading.worksheets.known import STATED_RPN, worksheet_headings

LONGEST_LEGEND = 45


def legend_columns(sheet: Sheet, columns: Sequence[Column]) -> list[Column]:
    """A legend stands apart, behind an empty column, and lists ranks in order."""
    blocks = [[column] for column in columns[:1]]
    for before, column in pairwise(columns):
        if sheet.positions[column.index] - sheet.positions[before.index] > 1:
            blocks.append([])
        blocks[-1].append(column)
    if len(blocks) < 2:
        return []
    return [column for block in blocks if _is_legend(block) for column in block]


def _is_legend(block: list[Column]) -> bool:
    known = worksheet_headings()
    for column in block:
        meanings = known.meanings(column.heading.text)
        if any(meanings.get(name, 0) >= SURE for name in known.essential):
            return False
        if meanings.get(STATED_RPN, 0) > 90 or len(column.sample) > LONGEST_LEGEND:
            return False
    if (
        sum(known.sureness(c.heading.text) >= SURE and c.is_numeric for c in block) > 1
        and all(known.sureness(c.heading.text) >= SURE for c in block)
        and sum(_lists_ranks(c, at_least=2) for c in block) < 2
    ):
        return False  # ratings behind a spacer column, of which one happens to be sorted
    titled = mentions(block[0].heading.full, "legend") and len(block[0].heading.text) > 2
    return any(_lists_ranks(column, at_least=2 if titled else 3) for column in block) and (
        any(column.share(lambda cell: re.search(r"[^\W\d]{3}", cell)) > 0.5 for column in block)
    )


def _lists_ranks(column: Column, at_least: int) -> bool:
    ranks = [int(match[0]) for cell in column.sample if (match := re.match(r"\d{1,3}", cell))][:5]
    rising = ranks if ranks[:1] == [1] else ranks[::-1]
    starts_at_an_end = ranks[:1] in ([1], [4], [5], [10])
    return len(ranks) >= at_least and starts_at_an_end and all(a < b for a, b in pairwise(rising))
