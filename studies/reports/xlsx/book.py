"""What the sheets of a workbook share: styles, the title block and the print set-up."""

import re
from itertools import chain, count
from typing import Any

from xlsxwriter import Workbook
from xlsxwriter.format import Format
from xlsxwriter.worksheet import Worksheet

from studies.charts.theme import short_label
from studies.reports import colours, identity
from studies.reports.xlsx.sheet import Sheet
from studies.revisions.content import StudyContent

A3, A4 = 8, 9
UNSCALED = {"scale_with_doc": False}

CELL = {
    "valign": "top",
    "font_size": 10,
    "text_wrap": True,
    "border": 1,
    "border_color": colours.RULE,
}
# The text format also keeps what is typed later, such as "-5 °C" or "1/2", as text.
TEXT = CELL | {"num_format": "@"}
NUMBER = CELL | {"align": "center"}
HEADER = TEXT | {"bold": True, "font_color": "#ffffff", "bg_color": colours.ACCENT}


class Book:
    def __init__(self, workbook: Workbook, content: StudyContent, issued: str) -> None:
        self.workbook, self.content, self.issued = workbook, content, issued
        self.sheets: list[Sheet] = []
        self._styles: dict[frozenset[tuple[str, Any]], Format] = {}

    def style(self, base: dict[str, Any] | None = None, **properties: Any) -> Format:
        properties = (base or {}) | properties
        key = frozenset(properties.items())
        if key not in self._styles:
            self._styles[key] = self.workbook.add_format(properties)
        return self._styles[key]

    def add_sheet(self, name: str) -> Sheet:
        """A sheet whose first two lines hold the title block."""
        sheet = self.workbook.add_worksheet(self._free_name(name), Sheet)
        self.sheets.append(sheet)
        title = identity.one_line(self.content.study["title"])
        sheet.hide_gridlines(2)
        sheet.set_row(0, 24, self.style())
        sheet.set_row(1, None, self.style())
        sheet.write_text(
            0, 0, title, self.style(bold=True, font_size=15, font_color=colours.ACCENT)
        )
        byline = f"{name}  ·  {identity.byline(self.content)}  ·  {self.issued}"
        sheet.write_text(1, 0, byline, self.style(font_color=colours.MUTED))
        sheet.set_landscape()
        sheet.set_paper(A4)
        sheet.set_margins(left=0.4, right=0.4, top=0.7, bottom=0.7)
        sheet.fit_to_pages(1, 0)
        standing = identity.standing(self.content)
        footer = f"&L&8 {_in_margin(title, 70)}&C&8{standing}&R&8&A, page &P of &N"
        sheet.set_footer(footer, UNSCALED)
        return sheet

    def _free_name(self, name: str) -> str:
        """Excel takes 31 characters, none of []:*?/\\, and no two names alike."""
        stem = identity.one_line(re.sub(r"[\[\]:*?/\\']", " ", name))
        taken = {sheet.name.lower() for sheet in self.workbook.worksheets()}
        names = chain([stem[:31]], (f"{stem[:27]} {number}" for number in count(2)))
        return next(each for each in names if each.lower() not in taken)

    def title_every_page(self, sheet: Worksheet) -> None:
        title = _in_margin(self.content.study["title"], 90)
        details = _in_margin(f"{identity.asset(self.content)}  {self.issued}", 130)
        sheet.set_header(f"&L&B&13 {title}&R&9 {details}", UNSCALED)


def _in_margin(text: str, length: int) -> str:
    """Text for a header or footer, which holds 255 characters and takes "&" to start a code."""
    plain = "".join(filter(str.isprintable, identity.one_line(text)))
    shown = short_label(plain, length - min(plain.count("&") * 5, length * 5 // 6))
    # XlsxWriter sees codes in "&&G" and "&&[", so an empty stretch of italics parts them.
    return re.sub(r"&(?=[G\[])", "&&I&I", shown.replace("&", "&&"))
