import io
import zipfile

import pytest

from studies import limits
from studies.importing.reading import Unreadable, read_worksheet
from studies.importing.reading.spreadsheets import isolation
from tests.studies.importing.reading.files import FORMS, as_xlsx, with_cell, with_part_changed

XLSX = as_xlsx("Failure mode | S\nLeaks | 4")
XLS, ODS = ((FORMS / f"classic-form.{kind}").read_bytes() for kind in ("xls", "ods"))
MANIFEST = "META-INF/manifest.xml"


def archive(name: str, declared_size: int = 1) -> bytes:
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as packed:
        packed.writestr(name, "x")
        packed.getinfo(name).file_size = declared_size
    return file.getvalue()


def ods_with(row: str) -> bytes:
    end = b"</table:table>"
    return with_part_changed(ODS, "content.xml", lambda xml: xml.replace(end, row.encode() + end))


def repeated(rows: int, columns: int) -> str:
    return (
        f'<table:table-row table:number-rows-repeated="{rows}">'
        f'<table:table-cell table:number-columns-repeated="{columns}"><text:p>x</text:p>'
        "</table:table-cell></table:table-row>"
    )


FILES = {
    "empty": (lambda: b" \n", "is empty"),
    "PDF": (lambda: b"%PDF-1.7", "is a PDF"),
    "binary": (lambda: bytes(range(256)) * 9, "neither text nor a spreadsheet"),
    "document": (lambda: archive("word/document.xml"), "not a spreadsheet"),
    "half an XLSX": (lambda: XLSX[: len(XLSX) // 2], "damaged"),
    "half an XLS": (lambda: XLS[: len(XLS) // 3], "damaged"),
    "encrypted XLSX": (lambda: XLS[:512] + "EncryptedPackage".encode("utf-16-le"), "password"),
    "encrypted ODS": (
        lambda: with_part_changed(ODS, MANIFEST, lambda xml: xml + b"<encryption-data/>"),
        "password",
    ),
    "too large": (lambda: bytes(limits.UPLOAD_BYTES + 1), "limit of 50 MB"),
    "unpacks too far": (lambda: archive("xl/workbook.xml", 3 << 29), "limit of 1 GB"),
    "too many rows": (lambda: b"Failure mode,S\n" + b"x\n" * 202_000, "200,000 rows"),
    "too many columns": (lambda: b"Failure mode" + b",x" * 300, "300 columns"),
    "rows repeated without end": (lambda: ods_with(repeated(10**9, 1)), "200,000 rows"),
    "columns repeated without end": (lambda: ods_with(repeated(1, 10**9)), "300 columns"),
    "both repeated": (lambda: ods_with(repeated(200_000, 250)), "cells"),
    "too long a cell": (
        lambda: with_cell(XLSX, "A2", f'<c r="A2" t="str"><v>{"x" * 32_768}</v></c>'),
        "32,767 characters in A2",
    ),
}


@pytest.mark.parametrize("name", FILES)
def test_a_file_that_cannot_be_read_is_refused_with_the_cause(name):
    make, cause = FILES[name]
    with pytest.raises(Unreadable, match=cause):
        read_worksheet(make())


def test_a_parser_that_takes_too_long_is_stopped(monkeypatch):
    monkeypatch.setattr(isolation, "SECONDS", 0)
    with pytest.raises(Unreadable, match="seconds allowed"):
        read_worksheet(XLSX)
