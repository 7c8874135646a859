"""The sheet that an engineer edits and imports again."""

from collections.abc import Sequence
from typing import Any

from xlsxwriter.format import Format
from xlsxwriter.utility import xl_col_to_name

from scoring.profile import SCALE_NAMES
from studies.importing.reading.worksheets.known import ROW_NUMBER
from studies.reports import colours
from studies.reports.export import NUMERIC, ExportColumn, Progress, with_progress
from studies.reports.xlsx.book import HEADER, NUMBER, TEXT, Book
from studies.reports.xlsx.entry import colour_bands, guide_entry
from studies.reports.xlsx.formulas import formulas
from studies.reports.xlsx.printing import Printed, set_pages_across
from studies.reports.xlsx.sheet import Sheet, escaped, style_number
from studies.worksheet.fields import Kind

HEADER_ROW = 4
FIRST_ROW = HEADER_ROW + 1
SAMPLED_ROWS = 200
ALWAYS_SHOWN = {
    *("item", "function_description", "failure_mode", "failure_effect", "failure_cause"),
    *(*SCALE_NAMES, "rpn", "rpn_category"),
}
SHOWN_FOR_MAINTENANCE = {
    *("functional_failure", "failure_consequence", "strategy_type", "technique", "task_name"),
    *("acceptable_limits", "conditional_comments", "interval", "interval_unit"),
}
NOTE = (
    "To bring edits back, import this file into the study; leave Row ID as it is. "
    "Grey columns are worked out for you. Empty columns are hidden: unhide them to fill them in."
)


def write_worksheet(book: Book, columns: Sequence[ExportColumn], progress: Progress) -> None:
    rows = book.content.rows
    places = {column.field.name: place for place, column in enumerate(columns) if column.field}
    letters = {name: xl_col_to_name(place) for name, place in places.items()}
    shown = [place for place, column in enumerate(columns) if _is_shown(book, column)]
    sheet = book.add_sheet("Worksheet")
    sheet.set_row(2, None, book.style())
    sheet.write_text(2, 0, NOTE, book.style(font_color=colours.MUTED, italic=True))
    sheet.set_row(3, 6, book.style())
    sheet.set_row(HEADER_ROW, 76)
    widths = [_width(book, column) for column in columns]
    for place, column in enumerate(columns):
        # The column's style serves its blank cells, and the lines that are added later.
        sheet.add_column(widths[place], _cell_style(book, column), hidden=place not in shown)
        sheet.write_text(HEADER_ROW, place, column.label, _header_style(book, column))
    live = formulas(letters, book.content.rules.profile)
    _write_rows(book, sheet, columns, shown, live, progress)
    last_row = HEADER_ROW + max(len(rows), 1)
    sheet.autofilter(HEADER_ROW, 0, last_row, len(columns) - 1)
    sheet.freeze_panes(FIRST_ROW, places["item"] + 1)
    colour_bands(book, sheet, places, FIRST_ROW)
    guide_entry(book, sheet, columns, FIRST_ROW)
    printed = [place for place in shown if place == 0 or not columns[place].is_mark]
    # Where the table is several pages wide, the title block would be cut up between them.
    book.title_every_page(sheet)
    sheet.print_area(HEADER_ROW, 0, last_row, printed[-1])
    sheet.repeat_rows(HEADER_ROW)
    # The first three stages, which end in the RPN, belong on one page.
    topics = [max(c.field.stage or 5, 3) if c.field else 5 for c in columns]
    set_pages_across(sheet, [Printed(p, widths[p], topics[p]) for p in printed], places["item"])


def _write_rows(
    book: Book,
    sheet: Sheet,
    columns: Sequence[ExportColumn],
    shown: list[int],
    live: dict[str, str],
    progress: Progress,
) -> None:
    plan = []
    for place, column in enumerate(columns):
        formula = escaped(live.get(column.field.name, "")) if column.field else ""
        if place in shown or formula:  # The others are hidden, and empty.
            plan.append((place, column.read, style_number(_cell_style(book, column)), formula))
    for line, row in enumerate(with_progress(book.content.rows, progress), FIRST_ROW):
        number = str(line + 1)
        entries = [
            (place, value, style, formula and formula.replace("#", number))
            for place, read, style, formula in plan
            if (value := read(row)) or formula or value == 0
        ]
        sheet.write_line(line, entries)


def _is_shown(book: Book, column: ExportColumn) -> bool:
    if column.field is None or column.field.name in ALWAYS_SHOWN:
        return True
    name = column.field.name
    if name in SHOWN_FOR_MAINTENANCE and book.content.rules.kind.chooses_strategy:
        return True
    return any(row[name] not in (None, "", []) for row in book.content.rows)


def _is_number(column: ExportColumn) -> bool:
    return _is_narrow(column) or (column.field is not None and column.field.kind in NUMERIC)


def _is_narrow(column: ExportColumn) -> bool:
    """Its heading is turned upright, as on a printed FMEA form."""
    if column.field is None:
        return column.is_mark and column.label == ROW_NUMBER
    return column.field.kind in (Kind.RATING, Kind.INTEGER, Kind.ANSWER)


def _width(book: Book, column: ExportColumn) -> float:
    if _is_narrow(column):
        return 6
    if column.is_mark:
        return 28
    rows = book.content.rows
    sample = rows[:: len(rows) // SAMPLED_ROWS + 1]
    lengths = [len(str(value)) for row in sample if (value := column.read(row))]
    usual = sum(lengths) / len(lengths) if lengths else 16
    return max(11, min(usual + 4, 18 + usual / 5, 48))


def _header_style(book: Book, column: ExportColumn) -> Format:
    style: dict[str, Any] = HEADER | {"valign": "vcenter"}
    if column.is_mark or (column.field and column.field.derived):
        style["bg_color"] = colours.MUTED
    if _is_narrow(column):
        style |= {"rotation": 90, "align": "center"}
    return book.style(style)


def _cell_style(book: Book, column: ExportColumn) -> Format:
    if column.is_mark:
        return book.style(NUMBER, font_color=colours.MUTED, font_size=9, bg_color=colours.SHADE)
    field = column.field
    # Excel shows a formula in a text cell as its source once the cell has been edited.
    is_band = field is not None and field.name == "rpn_category"
    style = NUMBER if _is_number(column) or is_band else TEXT
    return (
        book.style(style, bg_color=colours.SHADE) if field and field.derived else book.style(style)
    )
