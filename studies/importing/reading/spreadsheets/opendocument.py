"""ODS. Calamine gives neither merged cells nor error cells for this format, so it is read here."""

import zipfile
from xml.etree.ElementTree import Element, iterparse

from studies import limits

from .excel import ENCRYPTED
from .sheet import (
    MOST_CELLS,
    MOST_LINES,
    TOO_MANY_CELLS,
    TOO_MANY_COLUMNS,
    TOO_MANY_ROWS,
    UNCALCULATED,
    Range,
    Sheet,
    Unreadable,
    from_columns,
    number_text,
    refused,
)

OFFICE, STYLE, TABLE, TEXT = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}"
    for name in ("office", "style", "table", "text")
)
MANIFEST = "META-INF/manifest.xml"


class _Table:
    def __init__(self) -> None:
        self.rows: dict[int, dict[int, str]] = {}
        """By line, then by position. Repeated lines share one entry."""
        self.positions: set[int] = set()
        self.merges: list[Range] = []
        self.line = 1
        self.refusal = ""

    def add_row(self, row: Element) -> None:
        repeats = _count(row, "rows-repeated")
        texts = self._texts(row)
        if texts and not self.refusal:
            self.positions.update(texts)
            if len(self.rows) + repeats > MOST_LINES:
                self.refusal = TOO_MANY_ROWS
            elif len(self.positions) > limits.USED_COLUMNS:
                self.refusal = TOO_MANY_COLUMNS
            elif (len(self.rows) + repeats) * len(self.positions) > MOST_CELLS:
                self.refusal = TOO_MANY_CELLS
            else:
                self.rows |= dict.fromkeys(range(self.line, self.line + repeats), texts)
        self.line += repeats

    def _texts(self, row: Element) -> dict[int, str]:
        texts: dict[int, str] = {}
        position = 0
        for cell in row:
            repeats = _count(cell, "columns-repeated")
            if (text := _cell_text(cell)).strip():
                if len(texts) + repeats > limits.USED_COLUMNS:
                    self.refusal = TOO_MANY_COLUMNS
                    break
                texts.update(dict.fromkeys(range(position, position + repeats), text))
            down, across = _count(cell, "rows-spanned") - 1, _count(cell, "columns-spanned") - 1
            if down or across:
                self.merges.append((self.line, position, self.line + down, position + across))
            position += repeats
        return texts

    def sheet(self, name: str) -> Sheet:
        if self.refusal:
            return refused(name, self.refusal)
        positions = sorted(self.positions)
        columns = [[row.get(position, "") for row in self.rows.values()] for position in positions]
        return from_columns(name, columns, list(self.rows), positions, self.merges)


def read_ods(archive: zipfile.ZipFile) -> list[Sheet]:
    if MANIFEST in archive.namelist() and b"encryption-data" in archive.read(MANIFEST):
        raise Unreadable(ENCRYPTED)
    sheets, table, hidden_styles = [], _Table(), set()
    with archive.open("content.xml") as content:
        for _, element in iterparse(content):
            if element.tag == f"{TABLE}table-row":
                table.add_row(element)
                element.clear()
            elif element.tag == f"{TABLE}table":
                sheets.append(table.sheet(element.get(f"{TABLE}name", "")))
                sheets[-1].hidden = element.get(f"{TABLE}style-name") in hidden_styles
                table = _Table()
            elif element.tag == f"{STYLE}style" and _hides_table(element):
                hidden_styles.add(element.get(f"{STYLE}name"))
    return sheets


def _hides_table(style: Element) -> bool:
    return any(properties.get(f"{TABLE}display") == "false" for properties in style)


def _count(element: Element, what: str) -> int:
    return max(1, int(element.get(f"{TABLE}number-{what}", 1)))


def _cell_text(cell: Element) -> str:
    shown = "\n".join(_paragraph_text(part) for part in cell if part.tag == f"{TEXT}p")
    kind = cell.get(f"{OFFICE}value-type")
    if shown.startswith(("#", "Err:")):
        return shown
    if kind in ("float", "percentage", "currency"):
        return number_text(float(cell.get(f"{OFFICE}value", "0")))
    if kind == "date":
        return cell.get(f"{OFFICE}date-value", "").removesuffix("T00:00:00").replace("T", " ")
    if kind == "boolean":
        return cell.get(f"{OFFICE}boolean-value", "").upper()
    if kind is None and len(cell) == 0 and cell.get(f"{TABLE}formula"):
        return UNCALCULATED
    return shown or cell.get(f"{OFFICE}string-value", "")


def _paragraph_text(element: Element) -> str:
    if element.tag == f"{TEXT}s":
        return " " * min(int(element.get(f"{TEXT}c", 1)), limits.CELL_CHARACTERS)
    if element.tag in (f"{TEXT}line-break", f"{TEXT}tab"):
        return "\t" if element.tag == f"{TEXT}tab" else "\n"
    inner = (_paragraph_text(part) + (part.tail or "") for part in element)
    return (element.text or "") + "".join(inner)
