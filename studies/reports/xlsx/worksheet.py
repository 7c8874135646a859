"""The sheet that an engineer edits and imports again."""

from collections.abc import Sequence
from math import ceil
from typing import Any

from xlsxwriter.format import Format
from xlsxwriter.utility import xl_col_to_name
from xlsxwriter.worksheet import Worksheet

from scoring.profile import SCALE_NAMES
from studies.reports import colours
from studies.reports.export import NUMERIC, ExportColumn, Progress, with_progress
from studies.reports.xlsx.book import A3, HEADER, NUMBER, TEXT, Book
from studies.reports.xlsx.entry import colour_bands, guide_entry
from studies.reports.xlsx.formulas import formulas
from studies.worksheet.fields import Kind

HEADER_ROW = 4
FIRST_ROW = HEADER_ROW + 1
SAMPLED_ROWS = 200
PAGE_CHARACTERS = 290
ALWAYS_SHOWN = {
    *("item", "function_description", "failure_mode", "failure_effect", "failure_cause"),
    *(*SCALE_NAMES, "rpn", "rpn_category"),
}
SHOWN_FOR_MAINTENANCE = {
    *("functional_failure", "failure_consequence", "strategy_type", "technique", "task_name"),
    *("acceptable_limits", "conditional_comments", "interval", "interval_unit"),
}
NOTE = (
    "To bring edits back, import this file into the study; leave the last column as it is. "
    "Grey columns are worked out for you. Empty columns are hidden: unhide them to fill them in."
)


def write_worksheet(book: Book, columns: Sequence[ExportColumn], progress: Progress) -> None:
    rows = book.content.rows
    places = {column.field.name: place for place, column in enumerate(columns) if column.field}
    letters = {name: xl_col_to_name(place) for name, place in places.items()}
    shown = [place for place, column in enumerate(columns) if _is_shown(book, column)]
    sheet = book.add_sheet("Worksheet", shown[0])
    sheet.set_row(2, None, book.style())
    book.text(sheet, 2, shown[0], NOTE, book.style(font_color=colours.MUTED, italic=True))
    sheet.set_row(3, 6, book.style())
    sheet.set_row(HEADER_ROW, 70)
    widths = [_width(book, column) for column in columns]
    for place, column in enumerate(columns):
        hidden = {"hidden": place not in shown}
        # The column's style serves its blank cells, and the lines that are added later.
        sheet.set_column(place, place, widths[place], _cell_style(book, column), hidden)
        book.text(sheet, HEADER_ROW, place, column.label, _header_style(book, column))
    live = formulas(letters, book.content.rules.profile)
    _write_rows(book, sheet, columns, shown, live, progress)
    last_row = HEADER_ROW + max(len(rows), 1)
    sheet.autofilter(HEADER_ROW, 0, last_row, len(columns) - 1)
    sheet.freeze_panes(FIRST_ROW, places["item"] + 1)
    colour_bands(book, sheet, places, FIRST_ROW)
    guide_entry(book, sheet, columns, FIRST_ROW)
    printed = [place for place in shown if not columns[place].is_row_id]
    sheet.set_paper(A3)
    sheet.print_area(0, 0, last_row, printed[-1])
    sheet.repeat_rows(HEADER_ROW)
    sheet.repeat_columns(shown[0], places["item"])
    sheet.fit_to_pages(ceil(sum(widths[place] for place in printed) / PAGE_CHARACTERS), 0)
    sheet.print_across()


def _write_rows(
    book: Book,
    sheet: Worksheet,
    columns: Sequence[ExportColumn],
    shown: list[int],
    live: dict[str, str],
    progress: Progress,
) -> None:
    plan = []
    for place, column in enumerate(columns):
        formula = live.get(column.field.name) if column.field else None
        if place in shown or formula:  # A hidden column is an empty one.
            plan.append((place, column.read, _cell_style(book, column), formula))
    for line, row in enumerate(with_progress(book.content.rows, progress), FIRST_ROW):
        number = str(line + 1)
        for place, read, style, formula in plan:
            value = read(row)
            if formula:
                sheet.write_formula(line, place, formula.replace("#", number), style, value or "")
            elif value is None or value == "":
                continue
            elif isinstance(value, str):
                book.text(sheet, line, place, value, style)
            else:
                sheet.write_number(line, place, value, style)


def _is_shown(book: Book, column: ExportColumn) -> bool:
    if column.field is None or column.field.name in ALWAYS_SHOWN:
        return True
    name = column.field.name
    if name in SHOWN_FOR_MAINTENANCE and book.content.rules.kind.chooses_strategy:
        return True
    return any(row[name] not in (None, "", []) for row in book.content.rows)


def _is_number(column: ExportColumn) -> bool:
    return column.field is not None and column.field.kind in NUMERIC


def _is_narrow(column: ExportColumn) -> bool:
    """Its heading is turned upright, as on a printed FMEA form."""
    field = column.field
    return field is not None and field.kind in (Kind.RATING, Kind.INTEGER, Kind.ANSWER)


def _width(book: Book, column: ExportColumn) -> float:
    if _is_narrow(column):
        return 6.5
    if column.is_row_id:
        return 24
    rows = book.content.rows
    sample = rows[:: len(rows) // SAMPLED_ROWS + 1]
    lengths = [len(str(value)) for row in sample if (value := column.read(row))]
    usual = sum(lengths) / len(lengths) if lengths else 16
    return max(11, min(usual + 3, 18 + usual / 5, 48))


def _header_style(book: Book, column: ExportColumn) -> Format:
    style: dict[str, Any] = HEADER | {"valign": "vcenter"}
    if column.is_row_id or (column.field and column.field.derived):
        style["bg_color"] = colours.MUTED
    if _is_narrow(column):
        style |= {"rotation": 90, "align": "center"}
    return book.style(style)


def _cell_style(book: Book, column: ExportColumn) -> Format:
    if column.is_row_id:
        return book.style(TEXT, font_color=colours.MUTED, font_size=8, bg_color=colours.SHADE)
    field = column.field
    # Excel shows a formula in a text cell as its source once the cell has been edited.
    is_band = field is not None and field.name == "rpn_category"
    style = NUMBER if _is_number(column) or _is_narrow(column) or is_band else TEXT
    return (
        book.style(style, bg_color=colours.SHADE) if field and field.derived else book.style(style)
    )
