"""Printing a worksheet that is wider than a page."""

from collections.abc import Sequence
from itertools import groupby
from typing import NamedTuple

from xlsxwriter.worksheet import Worksheet

from studies.reports.xlsx.book import A3

PAGE_CHARACTERS = 168
"""What a page holds at full size."""
SMALLEST_SCALE = 0.56


class Printed(NamedTuple):
    place: int
    width: float
    topic: int
    """Neighbours with the same one stay on a page together if they can."""


def set_pages_across(sheet: Worksheet, columns: Sequence[Printed], repeated: int) -> None:
    """The columns up to the place `repeated` start every page."""
    margin = sum(column.width for column in columns if column.place <= repeated)
    room, pages, breaks = PAGE_CHARACTERS / SMALLEST_SCALE - margin, [0.0], []
    rest = (column for column in columns if column.place > repeated)
    for _, neighbours in groupby(rest, lambda column: column.topic):
        topic = list(neighbours)
        for column in topic:
            needed = sum(each.width for each in topic) if column is topic[0] else column.width
            if pages[-1] and pages[-1] + needed > room:
                breaks.append(column.place)
                pages.append(0)
            pages[-1] += column.width
    sheet.set_paper(A3)
    sheet.repeat_columns(0, repeated)
    sheet.set_v_pagebreaks(breaks)
    sheet.set_print_scale(min(100, int(100 * PAGE_CHARACTERS / (margin + max(pages)))))
    sheet.print_across()
