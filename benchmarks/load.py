"""A whole site at work: 1,000 studies of 1,000 rows, 50 engineers typing, and a large report."""

import statistics
import time
from contextlib import closing
from functools import partial
from typing import Any

from benchmarks.engineer import FOLLOW_EVERY, Engineer
from benchmarks.generate import realistic_rows
from benchmarks.harness import TEAM, Bench, checked, median_seconds

STUDIES, ROWS, ENGINEERS, WORKSHOP = 1_000, 1_000, 50, 5
LOAD_SECONDS, IDLE_SAVES = 60, 200
PAGES = {
    "Home page": "/",
    "Study list": "studies/",
    "Search, common words": "/search/?q=bearing+seized",
    "Search, a rare word": "/search/?q=zirconia",
}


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


def _session_of_new_engineer(name: str) -> str:
    from django.contrib.auth.models import User
    from django.test import Client

    from studies.accounts.provisioning import add_user

    add_user(name, None, TEAM, "engineer", False)
    browser = Client()
    browser.force_login(User.objects.get(username=name))
    return browser.cookies["sessionid"].value


def _engineers(bench: Bench, studies: list[Any]) -> list[Engineer]:
    from studies.study.models import Study

    # From this stage on the stepper counts over every row.
    Study.objects.update(stage=4)
    engineers = []
    for number in range(ENGINEERS):
        study = studies[number // WORKSHOP]
        url = f"studies/{study.id}/"
        row = checked(bench.api.get(url + "rows/")).json()["results"][number % WORKSHOP]
        session = _session_of_new_engineer(f"engineer-{number}")
        seen = study.change_number
        engineers.append(Engineer(bench, session, url, row["id"], row["severity"], seen=seen))
    return engineers


def _idle_saves(engineer: Engineer) -> list[float]:
    with closing(engineer.connect()) as line:
        return [engineer.save(line) for _ in range(IDLE_SAVES)]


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
    before = _idle_saves(engineers[0])
    end = time.monotonic() + LOAD_SECONDS
    threads = [thread for engineer in engineers for thread in engineer.threads(end)]
    for thread in threads:
        thread.start()
    _keep_reporting(bench, large, end)
    for thread in threads:
        thread.join()

    bench.settle()
    # On both sides of the load, because a shared machine's speed drifts.
    idle = statistics.median(before + _idle_saves(engineers[0]))
    saves = [taken for engineer in engineers for taken in engineer.saves]
    slow = statistics.quantiles(saves, n=20)[-1]
    bench.ratio(f"95th percentile of {len(saves):,} saves under load", slow, "idle median", idle, 5)
    follows = [taken for engineer in engineers for taken in engineer.follows]
    name = f"95th percentile of {len(follows):,} polls under load"
    bench.ratio(name, statistics.quantiles(follows, n=20)[-1], "their period", FOLLOW_EVERY, 0.5)
    bench.at_most("Errors under load", sum(len(each.errors) for each in engineers), 0, "")
    bench.at_most("Lost writes under load", sum(each.lost_writes() for each in engineers), 0, "")
