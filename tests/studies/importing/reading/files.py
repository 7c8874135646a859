"""Make small files from tables written as text: cells parted by "|", "↵" for a line break."""

import csv
import io
import re
import zipfile
from collections.abc import Callable, Sequence
from pathlib import Path

import xlsxwriter

from studies.importing.reading import Reading, read_worksheet

FORMS = Path(__file__).parents[3] / "worksheets" / "forms"
PUBLIC = Path(__file__).parents[5] / "shared" / "worksheets" / "public"


def grid(table: str) -> list[list[str]]:
    lines = table.strip("\n").rstrip().split("\n")
    rows = [[cell.strip().replace("↵", "\n") for cell in line.split("|")] for line in lines]
    width = max(map(len, rows))
    return [row + [""] * (width - len(row)) for row in rows]


def as_csv(table: str, separator: str = ",", encoding: str = "utf-8") -> bytes:
    text = io.StringIO()
    csv.writer(text, delimiter=separator).writerows(grid(table))
    return text.getvalue().encode(encoding)


def as_xlsx(tables: str | dict[str, str], merges: str = "", hidden: Sequence[str] = ()) -> bytes:
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True, "strings_to_numbers": True}) as workbook:
        for name, table in ({"FMEA": tables} if isinstance(tables, str) else tables).items():
            sheet = workbook.add_worksheet(name)
            for merge in merges.split():
                sheet.merge_range(merge, "")
            for line, cells in enumerate(grid(table)):
                sheet.write_row(line, 0, cells)
            if name in hidden:
                sheet.hide()
            else:
                sheet.activate()
    return file.getvalue()


def with_part_changed(data: bytes, part: str, change: Callable[[bytes], bytes]) -> bytes:
    changed = io.BytesIO()
    with (
        zipfile.ZipFile(io.BytesIO(data)) as source,
        zipfile.ZipFile(changed, "w", zipfile.ZIP_DEFLATED) as copy,
    ):
        for name in source.namelist():
            copy.writestr(name, change(source.read(name)) if name == part else source.read(name))
    return changed.getvalue()


def with_cell(data: bytes, address: str, xml: str) -> bytes:
    """The XLSX with one cell of its first sheet replaced."""
    cell = re.compile(f'<c r="{address}".*?</c>'.encode())
    return with_part_changed(data, "xl/worksheets/sheet1.xml", lambda x: cell.sub(xml.encode(), x))


def read(table: str, **options) -> Reading:
    return read_worksheet(as_csv(table), **options)


def ratings(reading: Reading, prefix: str = "") -> list[tuple[int | None, ...]]:
    scales = ("severity", "occurrence", "detection")
    return [tuple(row.get(prefix + scale) for scale in scales) for row in reading.rows]


def column(reading: Reading, field: str) -> list:
    return [row.get(field) for row in reading.rows]


def fields(reading: Reading) -> list[str | None]:
    return [c.field for sheet in reading.sheets if sheet.chosen for c in sheet.columns]


def warned(reading: Reading) -> dict[str, str]:
    return {warning.cell: warning.message for warning in reading.warnings}
