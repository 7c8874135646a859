"""Opening a worksheet in Chromium, moving in it, and saving cells."""

import shutil
import statistics
import subprocess
import tempfile
from collections.abc import Callable
from functools import partial
from itertools import count
from pathlib import Path
from typing import Any

import xlsxwriter
from playwright.sync_api import Page

from benchmarks.generate import realistic_rows
from benchmarks.harness import (
    USERNAME,
    Bench,
    Figure,
    checked,
    duration,
    median_seconds,
    medians_in_turn,
    seconds,
)
from tests.support.browser import Visits, chromium
from tests.support.grid import LOADED, Grid

# Milliseconds from the start of navigation, on the page's own clock.
EDITABLE = "performance.getEntriesByName('worksheet-editable')[0]?.startTime"
ALL_READ = "performance.getEntriesByName('worksheet-loaded')[0]?.startTime"


def run(bench: Bench) -> None:
    with chromium() as browser:
        page = Visits(browser).sign_in(bench.server, USERNAME)
        keys = []
        for size, repeats in ((10_000, 3), (100_000, 1)):
            _opening(bench, page, size, repeats)
            keys.append(_key_seconds(page))
        name = "Processor time of an arrow key that scrolls, at 100,000 rows"
        bench.ratio(name, keys[1], "at 10,000 rows", keys[0], 1.5)
    _saving(bench)


def _opening(bench: Bench, page: Page, size: int, repeats: int) -> None:
    study = bench.study(size)
    marks = []
    for _ in range(repeats):
        page.goto(f"/studies/{study.id}/")
        page.locator("#row-count", has_text=LOADED).wait_for(timeout=120_000)
        marks.append([page.evaluate(mark) / 1000 for mark in (EDITABLE, ALL_READ)])
    calc = _calc_seconds(size, repeats)
    for name, times in zip(("editable", "all read"), zip(*marks, strict=True), strict=True):
        what, measured = f"{size:,} rows {name} in Chromium", statistics.median(times)
        if calc:
            bench.ratio(what, measured, "LibreOffice Calc to CSV", calc, 1)
        else:
            absent = "LibreOffice is not installed"
            bench.report(Figure(what, duration(measured), absent, "not compared", "≤ 1×", False))


def _calc_seconds(size: int, repeats: int) -> float | None:
    if not (program := shutil.which("soffice")):
        return None
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"

        def convert(rows: int) -> Callable[[], object]:
            path = _workbook(folder / f"{rows}.xlsx", realistic_rows(rows))
            command = [program, profile, "--headless", "--convert-to", "csv", str(path)]
            return lambda: subprocess.run(command, cwd=folder, capture_output=True, check=True)

        convert(1)()  # The first start builds a profile, which is no part of a conversion.
        work = convert(size)
        return statistics.median(seconds(work) for _ in range(repeats))


def _workbook(path: Path, rows: list[dict[str, Any]]) -> Path:
    with xlsxwriter.Workbook(path) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, list(rows[0]))
        for index, row in enumerate(rows, 1):
            sheet.write_row(index, 0, list(row.values()))
    return path


def _key_seconds(page: Page, presses: int = 40) -> float:
    grid, session = Grid(page), page.context.new_cdp_session(page)
    session.send("Performance.enable")

    def spent() -> float:
        metrics = session.send("Performance.getMetrics")["metrics"]
        return float(next(each["value"] for each in metrics if each["name"] == "ThreadTime"))

    grid.press("Control+End", "Home")
    start = spent()
    for _ in range(presses):
        grid.press("ArrowUp")
    return (spent() - start) / presses


def _saving(bench: Bench) -> None:
    turns = count()

    def sender(study: Any, gesture: Callable[[], dict[str, Any]]) -> Callable[[], object]:
        address = f"studies/{study.id}/edits/"
        return lambda: checked(bench.api.post(address, json=gesture() | {"key": str(next(turns))}))

    def first_ids(study: Any) -> list[int]:
        rows = checked(bench.api.get(f"studies/{study.id}/rows/?limit=1000")).json()["results"]
        return [row["id"] for row in rows]

    def cell_saver(study: Any) -> Callable[[], object]:
        row = first_ids(study)[500]
        return sender(
            study, lambda: {"update": [{"id": row, "values": {"failure_cause": f"{next(turns)}"}}]}
        )

    savers = [cell_saver(bench.study(size)) for size in (1_000, 100_000)]
    small, large = medians_in_turn(*(partial(seconds, save) for save in savers), repeats=40)
    bench.ratio("Save one cell at 100,000 rows", large, "at 1,000 rows", small, 1.5)

    study, pasted = bench.new_study(realistic_rows(1_000)), realistic_rows(1_000, seed=2)

    def against_one_cell(name: str, gesture: Callable[[], dict[str, Any]]) -> None:
        paste = sender(study, gesture)
        many, one = medians_in_turn(partial(seconds, paste), partial(median_seconds, savers[0]))
        bench.ratio(name, many, "one cell", one, 20)

    against_one_cell("Paste 1,000 new rows", lambda: {"create": pasted})

    ids, sides = first_ids(study), [realistic_rows(1_000), pasted]

    def paste_over() -> dict[str, Any]:
        sides.reverse()
        patches = zip(ids, *sides, strict=True)
        return {"update": [{"id": id, "values": new, "seen": old} for id, new, old in patches]}

    against_one_cell("Paste over 1,000 filled rows", paste_over)
