"""Exports against bare XlsxWriter, and the PDF's memory and growth, timed over HTTP."""

import io
from typing import Any

import xlsxwriter
from python_calamine import CalamineWorkbook

from benchmarks.harness import Bench, checked, seconds

SMALL, LARGE = 1_000, 10_000
MOST_GROWTH = 1.2 * LARGE / SMALL

Cells = list[tuple[int, int, Any]]


def run(bench: Bench) -> None:
    jobs: dict[str, dict[str, Any]] = {}

    def timed(size: int, format: str) -> float:
        address, order = f"studies/{bench.study(size).id}/reports/", {"format": format}
        return seconds(
            lambda: jobs.update({format: bench.finish(bench.api.post(address, json=order), 0.1)})
        )

    timed(SMALL, "xlsx")  # The worker loads its libraries.
    small, large = timed(SMALL, "xlsx"), timed(LARGE, "xlsx")
    sheets = filled_cells(checked(bench.api.get(f"jobs/{jobs['xlsx']['id']}/result/")).content)
    floor = seconds(lambda: write_bare(sheets))
    bench.ratio(f"XLSX of {LARGE:,} rows", large, "bare XlsxWriter, same cells", floor, 2)
    bench.ratio(f"XLSX of {LARGE:,} rows", large, f"{SMALL:,} rows", small, MOST_GROWTH)

    small, times = timed(SMALL, "pdf"), []
    peak = bench.peak_megabytes(lambda: times.append(timed(LARGE, "pdf")))
    bench.at_most(f"Memory for a PDF of {LARGE:,} rows", peak, 1024, "MB")
    bench.ratio(f"PDF of {LARGE:,} rows", times[0], f"{SMALL:,} rows", small, MOST_GROWTH)


def filled_cells(data: bytes) -> list[Cells]:
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
    return [
        [
            (row, column, value)
            for row, line in enumerate(workbook.get_sheet_by_name(name).to_python())
            for column, value in enumerate(line)
            if value != ""
        ]
        for name in workbook.sheet_names
    ]


def write_bare(sheets: list[Cells]) -> None:
    """Values only: no database, no styles and no formulas."""
    with xlsxwriter.Workbook(io.BytesIO()) as workbook:
        for cells in sheets:
            write = workbook.add_worksheet().write
            for cell in cells:
                write(*cell)
