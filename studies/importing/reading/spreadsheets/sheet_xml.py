"""Make an XLSX sheet fit for calamine.

Calamine shows error cells and formulas with no stored value as blanks, which would then inherit the
rating above. It also allocates the whole rectangle between the first and the last cell, so one
stray cell can ask for terabytes. Both are mended in the XML, which leaves one parser for all.
"""

import re
from dataclasses import dataclass, field

from studies import limits

from .sheet import TOO_MANY_COLUMNS, UNCALCULATED, column_letter, column_position

ROOMY_CELLS = 1_000_000
SMALL_XML = 1 << 20

DIMENSION = re.compile(rb'dimension ref="(?:[A-Z]+\d+:)?([A-Z]{1,3})(\d{1,9})"')
CELL = re.compile(rb"<(?:\w+:)?c[\s>]")
EMPTY_CELL = re.compile(rb"<(?:\w+:)?c\s[^<>]*/>")
ADDRESS = re.compile(rb'(<(?:\w+:)?c\s(?:[^<>]*?\s)?r=")([A-Z]{1,3})(\d{1,9})"')
ERROR_TYPE = re.compile(rb' t="e"(?=[^<>]*>)')
NO_VALUE = rb"(?:<v\s*/>|<v></v>)?</c>"
FORMULA_WITHOUT_VALUE = re.compile(rb"<c( [^<>]*)><f(?:[^<>]*/>|[^<>]*>[^<]*</f>)" + NO_VALUE)
ANY_FORMULA_WITHOUT_VALUE = re.compile(rb"<f(?:[^<>]*/>|[^<>]*>[^<]*</f>)" + NO_VALUE)


@dataclass
class Prepared:
    xml: bytes
    lines: list[int] = field(default_factory=list)
    positions: list[int] = field(default_factory=list)
    """Where the cells were before they were moved together; empty if they were not moved."""
    refusal: str = ""


def prepare(xml: bytes, *, distrust_size: bool) -> Prepared | None:
    """The mended sheet, or None where it needs no mending."""
    mended = ERROR_TYPE.sub(b' t="str"', xml)
    if ANY_FORMULA_WITHOUT_VALUE.search(mended):
        mended = FORMULA_WITHOUT_VALUE.sub(_mark_uncalculated, mended)
    if (distrust_size or not _declares_fair_size(mended)) and (moved := _move_together(mended)):
        return moved
    return None if mended == xml else Prepared(mended)


def _mark_uncalculated(cell: re.Match[bytes]) -> bytes:
    if b't="str"' in cell[1]:  # a formula whose stored value is the empty text
        return cell[0]
    attributes = re.sub(rb' t="\w+"', b"", cell[1])
    return b'<c%b t="str"><v>%b</v></c>' % (attributes, UNCALCULATED.encode())


def _declares_fair_size(xml: bytes) -> bool:
    declared = DIMENSION.search(xml, 0, 4096)
    if not declared or len(xml) < SMALL_XML:
        return False
    area = (column_position(declared[1].decode()) + 1) * int(declared[2])
    return 1 < area < ROOMY_CELLS + len(xml) // 8


def _move_together(xml: bytes) -> Prepared | None:
    xml = EMPTY_CELL.sub(b"", xml)
    letters, numbers, count = set(), set(), 0
    for address in ADDRESS.finditer(xml):
        letters.add(address[2])
        numbers.add(address[3])
        count += 1
    if not count or count != sum(1 for _ in CELL.finditer(xml)):
        return None  # cells with no address take theirs from their neighbours
    position = {letter: column_position(letter.decode()) for letter in letters}
    if (max(position.values()) + 1) * max(map(int, numbers)) < ROOMY_CELLS + 4 * count:
        return None
    if len(letters) > 10 * limits.USED_COLUMNS:  # some may yet prove to hold only spaces
        return Prepared(b"", refusal=TOO_MANY_COLUMNS)
    columns, rows = sorted(letters, key=position.__getitem__), sorted(numbers, key=int)
    new_letter = {old: column_letter(index).encode() for index, old in enumerate(columns)}
    new_number = {old: index for index, old in enumerate(rows, 1)}
    xml = ADDRESS.sub(lambda a: b'%b%b%d"' % (a[1], new_letter[a[2]], new_number[a[3]]), xml)
    xml = DIMENSION.sub(b'dimension ref="A1"', xml, count=1)
    return Prepared(xml, [int(row) for row in rows], [position[column] for column in columns])
