"""Line heights for wrapped text. LibreOffice works out none when it opens a file."""

from math import ceil
from typing import Any

from xlsxwriter.worksheet import Worksheet

LINE_POINTS, MOST_LINES = 13.5, 30
"""Excel allows a line 409 points."""


def lines_of(text: str, width: float) -> int:
    """An estimate, on the generous side."""
    if "\n" in text:
        return sum(lines_of(line, width) for line in text.split("\n"))
    return 1 if len(text) <= width else ceil(len(text) / (width - 2))


class FittingSheet(Worksheet):
    def __init__(self) -> None:
        super().__init__()
        self._fitted: set[int] = set()

    def fit_row(self, row: int, lines: int) -> None:
        """Unlike `set_row`, this leaves Excel free to fit the line again after an edit."""
        if lines > 1:
            self._fitted.add(row + 1)
            self.set_row(row, LINE_POINTS * min(lines, MOST_LINES) + 2)

    def _xml_start_tag_unencoded(self, tag: str, attributes: Any = ()) -> None:
        # XlsxWriter marks every height as chosen by the user, and has no option not to.
        if tag == "row" and attributes[0][1] in self._fitted:
            attributes = [each for each in attributes if each[0] != "customHeight"]
        super()._xml_start_tag_unencoded(tag, attributes)
