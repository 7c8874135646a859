"""A sheet that writes the lines of a long table straight to its XML.

Cell by cell, styles and formulas cost XlsxWriter three times what bare values do. It also marks
every line's height as chosen by the user, so Excel would not fit the line again after an edit;
and with no height at all, LibreOffice prints wrapped text over the next line.
This is the only place that leans on XlsxWriter's private names.
"""

import re
from collections.abc import Iterable
from functools import lru_cache
from math import ceil

from xlsxwriter.format import Format
from xlsxwriter.utility import xl_col_to_name
from xlsxwriter.worksheet import Worksheet

from studies import limits

LINE_POINTS, MOST_LINES = 13.5, 30
"""Excel allows a line 409 points."""
# What XML cannot hold goes as `_x0007_`, so text that looks like that needs its `_` escaped too.
NEEDS_CODE = re.compile("[\x00-\x08\x0b-\x1f\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")

Entry = tuple[int, str | float | None, int, str | None]
"""A cell's place, value, style number and, if it has one, the formula that gives the value."""


def style_number(style: Format) -> int:
    return style._get_xf_index()


def escaped(text: str) -> str:
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")


def lines_of(text: str, width: float) -> int:
    """An estimate, on the generous side."""
    if "\n" in text:
        return sum(lines_of(line, width) for line in text.split("\n"))
    return 1 if len(text) <= width else ceil(len(text) / (width - 2))


@lru_cache(maxsize=8192)
def _text_cell(text: str, width: float) -> tuple[str, int, bool]:
    """The XML inside the cell, its lines, and whether it had to be cut short."""
    kept = text
    if 2 * len(text) > limits.CELL_CHARACTERS:
        units = text.encode("utf-16-le")[: 2 * limits.CELL_CHARACTERS]
        kept = units.decode("utf-16-le", errors="ignore")
    coded = escaped(NEEDS_CODE.sub(lambda found: f"_x{ord(found[0]):04X}_", kept))
    space = "" if kept == kept.strip() else ' xml:space="preserve"'
    return f"<is><t{space}>{coded}</t></is>", lines_of(kept, width), len(kept) < len(text)


class Sheet(Worksheet):
    """For a workbook in `constant_memory` mode, whose lines are written from the top down."""

    def __init__(self) -> None:
        super().__init__()
        self.cut_lines: list[int] = []
        """A line's index for each cell whose text was longer than Excel allows."""
        self._columns: list[tuple[str, float]] = []

    def add_column(self, width: float, style: Format | None = None, hidden: bool = False) -> None:
        place = len(self._columns)
        self.set_column(place, place, width, style, {"hidden": hidden})
        self._columns.append((xl_col_to_name(place), width))

    def write_text(self, row: int, column: int, text: str, style: Format) -> None:
        """Never a formula, a link or a number, whatever it looks like."""
        if self.write_string(row, column, text, style):
            self.cut_lines.append(row)

    def write_line(self, row: int, entries: Iterable[Entry]) -> None:
        """Text is never taken for a formula. A formula comes escaped, and without its `=`."""
        self._write_single_row(row)
        number, columns, cells, height, place = row + 1, self._columns, [], 1, 0
        for place, value, style, formula in entries:
            letter, width = columns[place]
            start = f'<c r="{letter}{number}" s="{style}"'
            if formula:
                kind = ' t="str"' if value is None or isinstance(value, str) else ""
                stored = "" if value is None else escaped(str(value))
                cells.append(f"{start}{kind}><f>{formula}</f><v>{stored}</v></c>")
            elif value is None or value == "":
                cells.append(f"{start}/>")
            elif isinstance(value, str):
                inside, lines, is_cut = _text_cell(value, width)
                cells.append(f'{start} t="inlineStr">{inside}</c>')
                if lines > height:
                    height = lines
                if is_cut:
                    self.cut_lines.append(row)
            else:
                cells.append(f"{start}><v>{value}</v></c>")
        self._check_dimensions(row, place)
        points = LINE_POINTS * min(height, MOST_LINES) + 2
        self.fh.write(f'<row r="{number}" ht="{points}">{"".join(cells)}</row>')
