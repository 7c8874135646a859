"""What the sheets of a workbook share: styles, the title block and the print set-up."""

from typing import Any

from xlsxwriter import Workbook
from xlsxwriter.format import Format
from xlsxwriter.worksheet import Worksheet

from studies.reports import colours, identity
from studies.revisions.content import StudyContent

A3, A4 = 8, 9
TOO_LONG = -2
FOOTER_CHARACTERS = 70

CELL = {"valign": "top", "text_wrap": True, "border": 1, "border_color": colours.RULE}
# The text format also keeps what is typed later, such as "-5 °C" or "1/2", as text.
TEXT = CELL | {"num_format": "@"}
NUMBER = CELL | {"align": "center"}
HEADER = TEXT | {"bold": True, "font_color": "#ffffff", "bg_color": colours.ACCENT}


class Book:
    def __init__(self, workbook: Workbook, content: StudyContent, issued: str) -> None:
        self.workbook, self.content, self.issued = workbook, content, issued
        self.cut_cells: list[str] = []
        """Where text was longer than Excel allows."""
        self._styles: dict[frozenset[tuple[str, Any]], Format] = {}

    def style(self, base: dict[str, Any] | None = None, **properties: Any) -> Format:
        properties = (base or {}) | properties
        key = frozenset(properties.items())
        if key not in self._styles:
            self._styles[key] = self.workbook.add_format(properties)
        return self._styles[key]

    def text(self, sheet: Worksheet, row: int, column: int, text: str, style: Format) -> None:
        """Never a formula, a link or a number, whatever it looks like."""
        if sheet.write_string(row, column, text, style) == TOO_LONG:
            self.cut_cells.append(f"line {row + 1} of sheet {sheet.name}")

    def add_sheet(self, name: str, column: int = 0) -> Worksheet:
        """A sheet whose first two lines hold the title block, starting in `column`."""
        sheet = self.workbook.add_worksheet(name)
        title = identity.one_line(self.content.study["title"])
        sheet.hide_gridlines(2)
        sheet.set_row(0, 24, self.style())
        sheet.set_row(1, None, self.style())
        large = self.style(bold=True, font_size=15, font_color=colours.ACCENT)
        self.text(sheet, 0, column, title, large)
        byline = f"{name}  ·  {identity.byline(self.content)}  ·  {self.issued}"
        self.text(sheet, 1, column, byline, self.style(font_color=colours.MUTED))
        sheet.set_landscape()
        sheet.set_paper(A4)
        sheet.set_margins(left=0.4, right=0.4, top=0.5, bottom=0.7)
        sheet.fit_to_pages(1, 0)
        # In a footer "&" starts a code, and a digit straight after a size would extend it.
        name = "".join(filter(str.isprintable, title))[:FOOTER_CHARACTERS].replace("&", "&&")
        name = name.replace("&[", "& [").replace("&G", "& G")
        sheet.set_footer(f"&L&8 {name}&C&8{identity.standing(self.content)}&R&8&A, page &P of &N")
        return sheet
