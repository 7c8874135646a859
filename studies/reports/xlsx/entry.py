"""What keeps the worksheet right while it is edited in Excel: band colours, and entry rules."""

from collections.abc import Mapping, Sequence
from typing import Any

from xlsxwriter.utility import xl_range_abs, xl_rowcol_to_cell
from xlsxwriter.worksheet import Worksheet

from studies.reports import colours
from studies.reports.export import ExportColumn
from studies.reports.xlsx.book import Book
from studies.worksheet.fields import Kind

SPARE_ROWS = 1000
CHOICES_SHEET = "Choices"


def colour_bands(book: Book, sheet: Worksheet, places: Mapping[str, int], first: int) -> None:
    """A row that is not applicable counts in no band, so it gets no colour."""
    last = first + len(book.content.rows) + SPARE_ROWS
    excluded = xl_rowcol_to_cell(first, places["not_applicable"], col_abs=True)
    for name, source in (("rpn", "rpn"), ("rpn_category", "rpn"), ("revised_rpn", "revised_rpn")):
        rpn = xl_rowcol_to_cell(first, places[source], col_abs=True)
        for band in book.content.rules.profile.bands:
            fill, ink = colours.BANDS[band.name]
            within = f"ISNUMBER({rpn}),{rpn}>={band.low},{rpn}<={band.high}"
            rule = {
                "type": "formula",
                "criteria": f'=AND({within},{excluded}="")',
                "format": book.style(bg_color=fill, font_color=ink),
            }
            sheet.conditional_format(first, places[name], last, places[name], rule)


def guide_entry(book: Book, sheet: Worksheet, columns: Sequence[ExportColumn], first: int) -> None:
    last = first + len(book.content.rows) + SPARE_ROWS
    # Labels hold commas, so they cannot be listed in the rule itself.
    lists = book.workbook.add_worksheet(CHOICES_SHEET)
    lists.hide()
    line = 0
    for place, column in enumerate(columns):
        field = column.field
        rule: dict[str, Any]
        if field is None or field.derived:
            continue
        if field.scale:
            top = book.content.rules.profile.scale(field.scale).maximum
            rule = {"validate": "integer", "criteria": "between", "minimum": 1, "maximum": top}
            rule["error_message"] = f"{field.label} is a whole number from 1 to {top}."
        elif field.kind is Kind.ANSWER:
            rule = {"validate": "list", "source": ["Yes", "No"]}
        elif field.choices:
            labels = list(field.choices.labels().values())
            lists.write_column(line, 0, labels)
            cells = xl_range_abs(line, 0, line + len(labels) - 1, 0)
            rule = {"validate": "list", "source": f"={CHOICES_SHEET}!{cells}"}
            line += len(labels)
        else:
            continue
        sheet.data_validation(first, place, last, place, rule)
