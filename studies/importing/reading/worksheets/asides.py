"""Recognise lines that are not part of the table: instructions, totals, footers and legends."""

import re

from studies.importing.reading.outcome import quoted
from studies.importing.reading.tables.headings import SURE, tidy
from studies.importing.reading.vocabulary import is_listed, key, word_list, words
from studies.importing.reading.worksheets.cells import Cells, Line
from studies.importing.reading.worksheets.known import (
    CAUSE,
    MODE,
    SCALES,
    STATED_RPN,
    worksheet_headings,
)
from studies.importing.reading.worksheets.values import is_prose

SCALE_RANGE = re.compile(
    r"\b[01]\s*(?:-|–|to|à|a|bis|\.\.+|~)\s*(?:4|5|10)\b|\b1\s*=.*\b(?:5|10)\s*=", re.S
)
LABEL = re.compile(r"([^:：\n]{1,40})[:：]")
EDGE_ROWS = 4
"""Instructions and examples are looked for this near the header, and totals this near the end."""
ANNOUNCED = ("subsystem", "assembly", "item", "function_description", "functional_failure")
LEGEND_WARNING = (
    "This line seems to begin a legend or notes, so lines from here on were read only where they "
    "have a failure mode and ratings."
)


class Asides:
    def __init__(self, cells: Cells, lead: str, scales: list[str]) -> None:
        self.cells, self.sheet, self.table = cells, cells.sheet, cells.table
        self.lead, self.scales = lead, scales
        self.banners = {top for top, left, _, right in self.sheet.merges if right > left}
        self.in_legend = False

    def is_aside(self, row: int, line: Line, *, under_rows: bool) -> bool:
        if row in self.table.page_headers:
            return True
        rated = sum(line.get(scale, "")[:1].isdecimal() for scale in SCALES)
        is_rated = rated >= max(1, len(self.scales))
        if self.in_legend and not (self.lead in line and is_rated):
            return True
        if row < self.table.start + EDGE_ROWS and not under_rows and self._is_guidance(row, line):
            return True
        if is_total(line) or (not is_rated and is_footer(line)):
            return True
        if under_rows and opens_legend(line, after_gap=self.sheet.follows_gap(row)):
            self.in_legend = True
            if row + 1 < self.table.end:
                self.cells.warn(row, next(iter(line)), LEGEND_WARNING)
            return True
        return False

    def _is_guidance(self, row: int, line: Line) -> bool:
        is_last = row + 1 >= self.table.end
        if is_instruction(line):
            return is_last or all(self.cells.columns[s].share(is_prose) <= 0.6 for s in self.scales)
        if is_example(line) and not is_last:
            message = "This line is marked as an example and was left out."
            self.cells.warn(row, next(iter(line)), message)
            return True
        return False

    def is_section(self, row: int, line: Line) -> bool:
        """For a line of one cell."""
        ((role, text),) = line.items()
        if row in self.banners:
            return True
        if role != next(iter(self.cells.columns)) or len(self.cells.columns) < 3:
            return False
        if role != self.lead:
            return role in self.cells.extras and is_prose(text) and not text[-1].isdigit()
        below = row + 1 < self.table.end and not self.cells.text(row + 1, role)
        shouts = text.isupper() and self.cells.columns[role].share(str.isupper) < 0.7
        if self.scales and not below and (shouts or self.sheet.follows_gap(row)):
            self.cells.warn(row, role, f"{quoted(text)} stands alone and was taken for a heading.")
            return True
        return False


def named_parent(line: Line, cells: Cells) -> tuple[str, str] | None:
    """The field and text of a line such as "Function: seal the shaft", if it has no column."""
    if len(line) == 1 and (label := LABEL.match(text := next(iter(line.values())))):
        meanings = worksheet_headings().meanings(label[1])
        for role in ANNOUNCED:
            if meanings.get(role, 0) > SURE + 20 and role not in cells.columns:
                return (role, name) if (name := text[label.end() :].strip()) else None
    return None


def opens_later_state(line: Line) -> bool:
    """VDA forms list a cause's later ratings under its first ones, after "Änderungsstand:"."""
    return any(is_listed(text.partition(":")[0], "later_state") for text in line.values())


def is_instruction(line: Line) -> bool:
    """As templates have under the header: "How severe is the effect?", "1-10"."""
    questions = sum(text.endswith(("?", "？")) for text in line.values())
    ratings = [line[scale] for scale in SCALES if scale in line]
    guiding = [
        text
        for text in ratings
        if SCALE_RANGE.search(text) or (is_prose(text) and len(words(text)) > 3)
    ]
    if any(text.isdecimal() for text in ratings):
        return False
    bracketed = sum(text[0] in "<[(" and text[-1] in ">])" for text in line.values())
    return len(guiding) >= 2 or max(questions, bracketed) >= max(2, len(line) / 2)


def is_example(line: Line) -> bool:
    """ "Example", "Example: seal leaks" or "e.g. seal leaks", but not "Sample pump"."""
    for text in (next(iter(line.values())), line.get(MODE, "")):
        opening = re.match(r"[(\[]?(e\.g\.|[^\W\d]+(?=\s*\d?\s*(?:[:：)\]]|$| [-–] )))", text, re.I)
        if (
            opening
            and is_listed(opening[1], "example")
            and (len(key(text)) > 6 or ":" in text or not text.isascii())
        ):
            return True
    return False


def is_total(line: Line) -> bool:
    texts = [text for text in line.values() if any(map(str.isalpha, text))]
    return (
        0 < len(texts) <= 2
        and is_listed(texts[0], "total")
        and not (MODE in line and CAUSE in line)
    )


def is_footer(line: Line) -> bool:
    """A line of a title or signature block, or a note."""
    first = next(iter(line.values()))
    if len(line) == 1 and (first.startswith(("*", "©")) or _explains_rpn(first)):
        return True
    is_described = MODE in line and line[MODE] != first
    if label := LABEL.match(first):
        return (
            is_listed(label[1], "footer")
            or (label.end() == len(first) and not _is_rated(line))
            or (label.end() == len(first) and sum(text.endswith(":") for text in line.values()) > 1)
        )
    if len(first) < 60 and {key(first), "".join(tidy(first))} & word_list("footer"):
        return not _is_rated(line) and (not is_described or len(words(first)) > 1)
    return False


def _explains_rpn(text: str) -> bool:
    """As "RPN = S x O x D" and "High risk: RPN > 100" do."""
    compared = re.findall(r"\b([A-Z]{3})\s*[<>=≤≥]", text[:300])
    return any(STATED_RPN in worksheet_headings().meanings(word) for word in compared)


def _is_rated(line: Line) -> bool:
    return sum(line.get(scale, "").isdecimal() for scale in SCALES) >= 2


def opens_legend(line: Line, *, after_gap: bool) -> bool:
    """The title or the header of a rating scale under the table."""
    texts = list(line.values())
    if any(text.isdecimal() for text in texts):
        return False
    title = re.sub(r"[(:：].*", "", texts[0], flags=re.S)
    is_titled = is_listed(title, "legend") or "".join(tidy(title[:60])) in word_list("legend")
    is_failure = len(texts) > 2 and MODE in line and CAUSE in line and line[MODE] != texts[0]
    if is_titled and not is_failure:
        return after_gap or len(texts) == 1
    named = sum(worksheet_headings().is_heading(text) or not tidy(text[:60]) for text in texts)
    return after_gap and len(texts) > 1 and named > len(texts) / 2
