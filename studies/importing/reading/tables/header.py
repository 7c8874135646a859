"""Find a table's header, which may lie under a title block and spread over several lines."""

import re
from dataclasses import dataclass
from itertools import groupby

from studies.importing.reading.spreadsheets.sheet import Sheet, Unreadable
from studies.importing.reading.tables.headings import OTHER, PART, SURE, Headings, tidy
from studies.importing.reading.vocabulary import is_listed, key, mentions

SEARCHED_ROWS = 120
MOST_ROWS_BELOW = 3
NUMBER = re.compile(r"[-+]?\d+(?:[.,]\d+)?")
NUMBERING = re.compile(r"[(\[-]?(\d{1,2}|[a-zA-Z])[a-z]?[)\].]?")


@dataclass(frozen=True)
class Heading:
    text: str
    caption: str = ""
    """The text above it that spans a group of columns, such as "Action results"."""

    @property
    def full(self) -> str:
        return f"{self.caption} {self.text}".strip()


@dataclass(frozen=True)
class Header:
    row: int
    """The row with most of the headings. The header runs from `first` to `last`."""
    first: int
    last: int
    headings: list[Heading]
    score: float


def find_header(sheet: Sheet, known: Headings) -> Header | None:
    rows = [sheet.row(row) for row in range(min(sheet.height, SEARCHED_ROWS))]
    scores = [row_score(cells, known) for cells in rows]
    if not any(scores):
        scores = [_lenient_score(cells, known) for cells in rows]
    best = max(scores, default=0)
    if best == 0:
        return None
    # The first of the good ones: a sheet may repeat its header, or hold a second table.
    row = next(row for row, score in enumerate(scores) if score >= 0.7 * best)
    row = max(range(row, min(row + 3, len(scores))), key=scores.__getitem__)
    return header_at(sheet, row, known)


def header_on_line(sheet: Sheet, line: int, known: Headings) -> Header:
    if line not in sheet.lines:
        raise Unreadable(f"Line {line} of sheet “{sheet.name}” is empty, so it is not the header.")
    return header_at(sheet, sheet.lines.index(line), known)


def likeliest_header(sheet: Sheet) -> Header:
    """For headings in no known words: the first line that is nearly as full as any."""
    rows = [sheet.row(row) for row in range(min(sheet.height, 30))]
    filled = [sum(map(bool, cells)) for cells in rows]
    row = next(row for row, count in enumerate(filled) if count >= 0.7 * max(filled))
    return Header(row, row, row, [Heading(_one_line(cell)) for cell in rows[row]], 0)


def row_score(cells: list[str], known: Headings) -> float:
    """About the number of different things that the line names; 0 if it is no header."""
    best: dict[str, float] = {}
    filled = [cell for cell in cells if cell]
    numbers = sum(bool(NUMBER.fullmatch(cell)) for cell in filled)
    sure = 0
    for cell in filled:
        if meanings := known.meanings(cell):
            meaning = max(
                meanings, key=lambda m: (m not in best, meanings[m], m in known.essential)
            )
            is_sure = meanings[meaning] >= SURE
            sure += is_sure
            weight = (
                meanings[meaning] / 100 * (1 if is_sure else 0.6) * (0.4 if _is_label(cell) else 1)
            )
            best[meaning] = max(weight, best.get(meaning, 0))
    if known.essential.isdisjoint(best) or numbers >= max(sure, 1) or (not sure and len(best) < 3):
        return 0
    if len(best) == 1 and (len(filled) > 3 or max(best.values()) < 0.9):
        return 0
    weights = {OTHER: 0.5, **dict.fromkeys(known.essential, 2)}
    return sum(score * weights.get(meaning, 1) for meaning, score in best.items())


def _lenient_score(cells: list[str], known: Headings) -> float:
    """Where no line is surely a header, "S, O, D, RPN" will do, or a lone "Failure mode"."""
    sure = (known.meanings(cell) for cell in cells if known.sureness(cell) >= SURE)
    named = {max(meanings, key=meanings.__getitem__) for meanings in sure} - {OTHER}
    names_subject = any(known.meanings(cell).get(known.subject, 0) > PART for cell in cells)
    is_likely = len(named) >= 4 or (names_subject and sum(map(bool, cells)) > 2)
    return len(named) if is_likely and not any(map(NUMBER.fullmatch, cells)) else 0


def _is_label(cell: str) -> bool:
    """As in a title block: "Item:" or "Item: pump"."""
    return ":" in cell or "：" in cell


def header_at(sheet: Sheet, row: int, known: Headings) -> Header:
    first, last = row, _last_row(sheet, row, known)
    for above in range(row - 1, max(0, row - 2) - 1, -1):
        if sheet.follows_gap(above + 1) or _is_title(sheet, above):
            break
        if _belongs_above(sheet, above, last, known, adjacent=first == above + 1):
            first = above
    headings = _compose(sheet, first, last, known)
    score = row_score([heading.text for heading in headings], known)
    return Header(row, first, last, headings, score)


def _merged_across(sheet: Sheet, row: int) -> bool:
    """Whether two or more cells are merged from this row into the next."""
    return sum(top <= row < bottom for top, _, bottom, _ in sheet.merges) >= 2


def _last_row(sheet: Sheet, row: int, known: Headings) -> int:
    for last in range(min(row + MOST_ROWS_BELOW, sheet.height - 1), row, -1):
        stacks = [" ".join(column[row : last + 1]) for column in sheet.columns]
        if all(_belongs_below(sheet, below, stacks, known) for below in range(row + 1, last + 1)):
            return last
    return row


def _belongs_below(sheet: Sheet, row: int, stacks: list[str], known: Headings) -> bool:
    cells = sheet.row(row)
    filled = [column for column, cell in enumerate(cells) if cell]
    if _is_numbering([cells[column] for column in filled]):
        return True
    if any(NUMBER.fullmatch(cells[column]) for column in filled):
        return False
    if _merged_across(sheet, row - 1):
        return True
    above = sheet.row(row - 1)
    if sheet.follows_gap(row) or (len(filled) == 1 and filled[0] == 0):
        return False
    if _subdivides(cells, above):
        return True
    fitting = sum(
        _continues(cells[column], stacks[column], known, under_text=bool(above[column]))
        for column in filled
    )
    return fitting >= 0.6 * len(filled)


def _subdivides(cells: list[str], above: list[str]) -> bool:
    """Whether the line only holds short names for the parts of headings that span columns."""
    runs = [
        list(run) for filled, run in groupby(range(len(cells)), lambda c: bool(cells[c])) if filled
    ]
    is_brief = all(len(cell) < 25 for cell in cells) and not any(cells[:1])
    return is_brief and all(above[run[0]] and run[1:] and not above[run[1]] for run in runs)


def _continues(cell: str, stack: str, known: Headings, *, under_text: bool) -> bool:
    if known.is_heading(stack) and not any(map(str.isdigit, cell)):
        return True
    if re.fullmatch(r"[(\[]?\s*\d+\s*(-|–|to)\s*\d+\s*[)\]]?", cell):
        return True
    if any(map(str.isdigit, cell)) and not re.match(r"\d\.\s", cell):
        return False
    if (key(cell) and not tidy(cell)) or is_listed(cell, "revised"):
        return True
    return known.sureness(cell) >= (SURE + 10 if under_text else SURE)


def _is_numbering(cells: list[str]) -> bool:
    """A line such as (1) (2) (3), which numbers the columns."""
    marks = [match[1].lower() for cell in cells if (match := NUMBERING.fullmatch(cell))]
    if len(cells) < 3 or len(marks) < len(cells):
        return False
    places = [int(mark) if mark.isdigit() else ord(mark) for mark in marks]
    return places == sorted(places) and len(set(places)) > 2


def _is_title(sheet: Sheet, row: int) -> bool:
    cells = sheet.row(row)
    is_labelled = any(_is_label(cell) or NUMBER.fullmatch(cell) for cell in cells)
    return (is_labelled or not any(cells[1:])) and not _merged_across(sheet, row)


def _belongs_above(sheet: Sheet, row: int, last: int, known: Headings, *, adjacent: bool) -> bool:
    """`adjacent` says that the row under this one is part of the header already."""
    if adjacent and _merged_across(sheet, row):
        return True
    for cell, column in zip(sheet.row(row), sheet.columns, strict=True):
        below = " ".join(column[row + 1 : last + 1]).strip()
        if adjacent and mentions(cell, "revised") and len(cell) < 60:
            return True
        if cell and known.is_heading(f"{cell} {below}") and not known.is_heading(below):
            return True
    return False


def _compose(sheet: Sheet, first: int, last: int, known: Headings) -> list[Heading]:
    rows = [row for row in range(first, last + 1) if not _is_numbering(_filled(sheet, row))]
    rows = rows or [first]
    cells = [[_one_line(cell) for cell in sheet.row(row)] for row in rows]
    spanning = [_spans(sheet, row, cells[index:]) for index, row in enumerate(rows)]
    headings = []
    for column in range(len(sheet.columns)):
        captions = [spans[column] for spans in spanning if column in spans]
        own = [
            line[column]
            for line, spans in zip(cells, spanning, strict=True)
            if line[column] and column not in spans
        ]
        if not own:
            own, captions = captions[-1:], captions[:-1]
        if len(own) > 1 and not known.is_heading(" ".join(own)) and known.is_heading(own[-1]):
            own, captions = own[-1:], captions + own[:-1]
        headings.append(Heading(_stacked(own), " ".join(captions)))
    return headings


def _spans(sheet: Sheet, row: int, lines: list[list[str]]) -> dict[int, str]:
    """The caption over each column, for the cells of this row that span several."""
    cells, spans = lines[0], {}
    beneath = [any(line[column] for line in lines[1:]) for column in range(len(cells))]
    merged = {left: right for top, left, _, right in sheet.merges if top == row}
    for column, cell in enumerate(cells):
        end = merged.get(column, column)
        if not merged and beneath[column]:  # as in a CSV, where only blanks show the span
            while end + 1 < len(cells) and not cells[end + 1] and beneath[end + 1]:
                end += 1
        if cell and end > column and len(cell) > 1:
            spans.update(dict.fromkeys(range(column, end + 1), cell))
    return spans


def _filled(sheet: Sheet, row: int) -> list[str]:
    return [cell for cell in sheet.row(row) if cell]


def _stacked(pieces: list[str]) -> str:
    return ("" if all(len(key(piece)) == 1 for piece in pieces) else " ").join(pieces)


def _one_line(cell: str) -> str:
    """Letters typed one above the other become a word. Other line breaks part terms, and stay."""
    pieces = cell.replace("\0", "").split()
    if len(pieces) > 1 and all(len(piece) == 1 and piece.isalpha() for piece in pieces):
        return "".join(pieces) if "x" not in pieces else " ".join(pieces)
    return "\n".join(" ".join(line.split()) for line in cell.replace("\0", "").splitlines()).strip()
