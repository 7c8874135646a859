"""An XLSX from upload to committed, against calamine's read plus a bare COPY of its cells."""

import io
import statistics

import xlsxwriter
from python_calamine import CalamineWorkbook

from benchmarks.generate import realistic_rows
from benchmarks.harness import Bench, checked, seconds
from studies.worksheet.fields import FIELDS, Kind

ROWS = 100_000
REPEATS = 3


def workbook(size: int) -> bytes:
    rows = realistic_rows(size)
    fields = [field for field in FIELDS if field.name in rows[0]]
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        sheet = book.add_worksheet("FMECA")
        sheet.write_row(0, 0, [field.label for field in fields])
        for column, field in enumerate(fields):
            values = (row[field.name] for row in rows)
            cells = values if field.kind is Kind.RATING else map(field.text, values)
            sheet.write_column(1, column, cells)
    return file.getvalue()


def read_and_copy(content: bytes) -> None:
    from django.db import connection, transaction

    sheet = CalamineWorkbook.from_filelike(io.BytesIO(content)).get_sheet_by_index(0)
    header, *lines = sheet.to_python()
    columns = ", ".join(f"c{place} text" for place in range(len(header)))
    with transaction.atomic(), connection.cursor() as cursor:
        cursor.execute(f"DROP TABLE IF EXISTS bare_copy; CREATE TABLE bare_copy ({columns})")
        with cursor.copy("COPY bare_copy FROM STDIN") as copy:
            for line in lines:
                copy.write_row(line)


def timed_import(bench: Bench, content: bytes, size: int) -> float:
    study = checked(bench.api.post("studies/", json={"title": "Imported"})).json()["id"]
    address, files = f"studies/{study}/imports/", {"file": ("rows.xlsx", content)}
    taken = seconds(lambda: bench.finish(bench.api.post(address, files=files), every=0.1))
    stored = checked(bench.api.get(f"studies/{study}/")).json()["row_count"]
    if stored != size:
        raise RuntimeError(f"{stored:,} of {size:,} rows were imported.")
    return taken


def run(bench: Bench) -> None:
    small, large = workbook(ROWS // 10), workbook(ROWS)
    tenth = statistics.median(timed_import(bench, small, ROWS // 10) for _ in range(REPEATS))
    bench.settle()
    floor = statistics.median(seconds(lambda: read_and_copy(large)) for _ in range(REPEATS))
    times: list[float] = []
    peak = bench.peak_megabytes(lambda: times.append(timed_import(bench, large, ROWS)))
    name = f"Import {ROWS:,} rows of XLSX"
    bench.ratio(name, times[0], "calamine's read and a bare COPY", floor, 5)
    bench.ratio(f"{name}, growth", times[0], f"10 × {ROWS // 10:,} rows", 10 * tenth, 1.3)
    bench.at_most(f"{name}, memory", peak, 1024, "MB")
    bench.settle()
