"""A whole site at work: 1,000 studies of 1,000 rows, 50 engineers typing, and a large report."""

import random
import statistics
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from typing import Any

import requests

from benchmarks.generate import realistic_rows
from benchmarks.harness import TEAM, Bench, checked, median_seconds, seconds

STUDIES, ROWS, ENGINEERS, WORKSHOP = 1_000, 1_000, 50, 5
SAVE_EVERY, FOLLOW_EVERY, LOAD_SECONDS = 2.0, 1.0, 40
PAGES = {
    "Home page": "/",
    "Study list": "studies/",
    "Search, common words": "/search/?q=bearing+seized",
    "Search, a rare word": "/search/?q=zirconia",
}


@dataclass
class Engineer:
    """Saves a cell of their own row, and follows the study as an open worksheet does."""

    bench: Bench
    token: str
    url: str
    row: int
    saves: list[float] = field(default_factory=list)
    written: list[str] = field(default_factory=list)
    errors: list[str] = field(default_factory=list)
    seen: int = 0

    def save(self, api: requests.Session) -> float:
        text = f"Note {len(self.written)} on row {self.row}"
        body = {"update": [{"id": self.row, "values": {"decision_note": text}}]}
        taken = seconds(lambda: checked(api.post(self.url + "edits/", json=body)))
        self.written.append(text)
        return taken

    def follow(self, api: requests.Session) -> None:
        self.seen = checked(api.get(f"{self.url}live/?after={self.seen}")).json()["number"]

    def repeat(self, step: Callable[[requests.Session], None], every: float, end: float) -> None:
        api = self.bench.server.api(self.token)
        due = time.monotonic() + random.uniform(0, every)
        while due < end:
            time.sleep(max(0, due - time.monotonic()))
            try:
                step(api)
            except (RuntimeError, requests.RequestException) as error:
                self.errors.append(str(error))
            due += every

    def threads(self, end: float) -> list[threading.Thread]:
        steps = {
            SAVE_EVERY: lambda api: self.saves.append(self.save(api)),
            FOLLOW_EVERY: self.follow,
        }
        return [
            threading.Thread(target=self.repeat, args=(step, every, end))
            for every, step in steps.items()
        ]

    def lost_writes(self) -> int:
        from studies.history.models import Change

        logged = Change.objects.filter(row_id=self.row).values_list("after", flat=True)
        lost = set(self.written) - {after.get("decision_note") for after in logged}
        row = checked(self.bench.api.get(f"{self.url}rows/{self.row}/")).json()
        return len(lost) + (row["decision_note"] != self.written[-1])


def _grow_to(bench: Bench, studies: list[Any], count: int) -> None:
    sheets = [realistic_rows(ROWS, seed) for seed in range(20)]
    if not studies:
        studies.append(bench.new_study([*sheets[0][1:], {"failure_cause": "Zirconia dust"}]))
    while len(studies) < count:
        studies.append(bench.new_study(sheets[len(studies) % len(sheets)]))
    bench.settle()


def _page_times(bench: Bench) -> dict[str, float]:
    browser = bench.signed_in()

    def get(address: str) -> None:
        response = checked(browser.get(address))
        if response.history:
            raise RuntimeError(f"{address} sent the benchmark to {response.url}.")

    return {name: median_seconds(partial(get, address), 15) for name, address in PAGES.items()}


def _engineers(bench: Bench, studies: list[Any]) -> list[Engineer]:
    engineers = []
    for number in range(ENGINEERS):
        study = studies[number // WORKSHOP]
        url = f"studies/{study.id}/"
        row = checked(bench.api.get(url + "rows/")).json()["results"][number % WORKSHOP]["id"]
        token = bench.server.adduser(f"engineer-{number}", TEAM, "engineer")
        engineers.append(Engineer(bench, token, url, row, seen=study.change_number))
    return engineers


def _keep_reporting(bench: Bench, study: Any, end: float) -> None:
    while time.monotonic() < end:
        started = bench.api.post(f"studies/{study.id}/reports/", json={"format": "pdf"})
        bench.finish(started, every=0.5)


def run(bench: Bench) -> None:
    studies: list[Any] = []
    _grow_to(bench, studies, STUDIES // 10)
    tenth = _page_times(bench)
    _grow_to(bench, studies, STUDIES)
    for name, taken in _page_times(bench).items():
        bench.ratio(f"{name}, 1,000,000 rows", taken, "100,000 rows", tenth[name], 2)

    large, engineers = bench.new_study(realistic_rows(10_000)), _engineers(bench, studies)
    bench.settle()
    idle = statistics.median(engineers[0].save(bench.api) for _ in range(60))
    end = time.monotonic() + LOAD_SECONDS
    threads = [thread for engineer in engineers for thread in engineer.threads(end)]
    for thread in threads:
        thread.start()
    _keep_reporting(bench, large, end)
    for thread in threads:
        thread.join()

    saves = [taken for engineer in engineers for taken in engineer.saves]
    slow = statistics.quantiles(saves, n=20)[-1]
    bench.ratio(f"95th percentile of {len(saves):,} saves under load", slow, "idle median", idle, 5)
    bench.at_most("Errors under load", sum(len(each.errors) for each in engineers), 0, "")
    bench.at_most("Lost writes under load", sum(each.lost_writes() for each in engineers), 0, "")
