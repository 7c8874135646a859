"""Recognise lines that are not part of the table: instructions, totals, footers and legends."""

import re

from studies.importing.reading.tables.headings import tidy
from studies.importing.reading.vocabulary import is_listed, key, word_list, words
from studies.importing.reading.worksheets.cells import Line
from studies.importing.reading.worksheets.known import CAUSE, MODE, SCALES, worksheet_headings
from studies.importing.reading.worksheets.values import is_prose

SCALE_RANGE = re.compile(
    r"\b[01]\s*(?:-|–|to|à|a|bis|\.\.+|~)\s*(?:4|5|10)\b|\b1\s*=.*\b(?:5|10)\s*=", re.S
)
LABEL = re.compile(r"([^:：\n]{1,40})[:：]")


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
    is_described = MODE in line and line[MODE] != first
    if label := LABEL.match(first):
        return (
            is_listed(label[1], "footer")
            or (label.end() == len(first) and not _is_rated(line))
            or (label.end() == len(first) and sum(text.endswith(":") for text in line.values()) > 1)
        )
    if len(first) < 60 and {key(first), "".join(tidy(first))} & word_list("footer"):
        return not _is_rated(line) and (not is_described or len(words(first)) > 1)
    return first.startswith(("*", "©")) and len(line) == 1


def _is_rated(line: Line) -> bool:
    return sum(line.get(scale, "").isdecimal() for scale in SCALES) >= 2


def opens_legend(line: Line, *, after_gap: bool) -> bool:
    """The title or the header of a rating scale under the table."""
    texts = list(line.values())
    if any(text.isdecimal() for text in texts):
        return False
    title = re.sub(r"[(:：].*", "", texts[0], flags=re.S)
    if is_listed(title, "legend") or "".join(tidy(title[:60])) in word_list("legend"):
        return after_gap or len(texts) == 1
    named = sum(worksheet_headings().is_heading(text) or not tidy(text[:60]) for text in texts)
    return after_gap and len(texts) > 1 and named > len(texts) / 2
