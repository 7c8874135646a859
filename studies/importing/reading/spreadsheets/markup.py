"""HTML tables and Excel 2003 XML, which many business systems export under the name .xls."""

import re
from html.parser import HTMLParser

from studies import limits

from .sheet import Range, Sheet, Unreadable, from_cells


class _Tables(HTMLParser):
    """The two formats differ in little but their tag and attribute names."""

    def __init__(self) -> None:
        super().__init__()
        self.sheets: list[Sheet] = []
        self.name = ""
        self.pieces: list[str] | None = None
        self.in_comment = self.keeps_spaces = False
        self._start_table()

    def _start_table(self) -> None:
        self.cells: dict[tuple[int, int], str] = {}
        self.merges: list[Range] = []
        self.covered_until: dict[int, int] = {}
        self.line = self.position = self.next_position = 0

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        tag = tag.removeprefix("ss:")
        given = {name.removeprefix("ss:"): value or "" for name, value in attrs}
        counts = {name: int(value) for name, value in given.items() if value.isdecimal()}
        if tag == "worksheet":
            self.name = given.get("name", "")
        elif tag in ("tr", "row"):
            self._end_cell()
            self.line, self.next_position = counts.get("index", self.line + 1), 0
        elif tag in ("td", "th", "cell"):
            self._end_cell()
            self._start_cell(counts)
        elif tag in ("br", "p", "li") and self.pieces:
            self.pieces.append("\n")
        elif tag == "comment":
            self.in_comment = True
        self.keeps_spaces = tag == "data"

    def _start_cell(self, counts: dict[str, int]) -> None:
        self.position = counts.get("index", self.next_position + 1) - 1
        while self.covered_until.get(self.position, -1) >= self.line:
            self.position += 1
        down = max(counts.get("rowspan", 1) - 1, counts.get("mergedown", 0))
        across = max(counts.get("colspan", 1) - 1, counts.get("mergeacross", 0))
        self.next_position = self.position + min(across, limits.USED_COLUMNS) + 1
        if down or across:
            self.merges.append((self.line, self.position, self.line + down, self.next_position - 1))
            for position in range(self.position, self.next_position):
                self.covered_until[position] = self.line + down
        self.pieces = []

    def handle_data(self, data: str) -> None:
        if self.pieces is not None and not self.in_comment:
            self.pieces.append(data if self.keeps_spaces else re.sub(r"\s+", " ", data))

    def handle_endtag(self, tag: str) -> None:
        tag = tag.removeprefix("ss:")
        if tag in ("td", "th", "cell", "table"):
            self._end_cell()
        if tag == "comment":
            self.in_comment = False
        if tag == "table" and self.cells:
            name = self.name or f"Table {len(self.sheets) + 1}"
            self.sheets.append(from_cells(name, self.cells, self.merges))
            self._start_table()

    def _end_cell(self) -> None:
        if text := "".join(self.pieces or ()).strip():
            self.cells[self.line, self.position] = text
        self.pieces = None


def read_markup(text: str) -> list[Sheet]:
    tables = _Tables()
    tables.feed(text)
    tables.close()
    tables.handle_endtag("table")
    if not tables.sheets:
        raise Unreadable("The file is a web page or XML with no table in it, not a spreadsheet.")
    return tables.sheets
