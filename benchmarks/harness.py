"""A real installation to measure, and figures as ratios of two times taken in the same run.

Django is set up in this process on the server's database, so a benchmark can prepare data and
take its floors directly. What it measures goes over HTTP.
"""

import os
import statistics
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from typing import Any

import django
import psutil
import requests

from tests.support.server import Api, Server

USERNAME, TEAM = "bench", "Benchmarks"


@dataclass(frozen=True)
class Figure:
    name: str
    measured: str
    against: str
    result: str
    target: str
    met: bool

    HEADING = "| What | Measured | Against | Result | Target |\n|---|---|---|---|---|"

    def __str__(self) -> str:
        result = self.result if self.met else f"**{self.result}, missed**"
        return f"| {self.name} | {self.measured} | {self.against} | {result} | {self.target} |"


def duration(seconds: float) -> str:
    return f"{seconds:.2f} s" if seconds >= 1 else f"{seconds * 1000:.3g} ms"


def seconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def median_seconds(work: Callable[[], object], repeats: int = 5) -> float:
    """After one run that is not counted."""
    work()
    return statistics.median(seconds(work) for _ in range(repeats))


def medians_in_turn(*timers: Callable[[], float], repeats: int = 11) -> list[float]:
    """Each timer gives seconds. Taking turns, they all meet the same load on the machine."""
    rounds = [[timer() for timer in timers] for _ in range(repeats)]
    return [statistics.median(times) for times in zip(*rounds, strict=True)]


def checked(response: requests.Response) -> requests.Response:
    if not response.ok:
        raise RuntimeError(f"{response.status_code} from {response.url}: {response.text[:500]}")
    return response


class Bench:
    def __init__(self, server: Server, api: Api, figures: list[Figure]) -> None:
        from django.contrib.auth.models import User

        from studies.accounts.models import Team

        self.server, self.api, self._figures = server, api, figures
        self.user = User.objects.get(username=USERNAME)
        self.team = Team.objects.get(name=TEAM)
        self._studies: dict[int, Any] = {}

    def signed_in(self) -> Api:
        """A session that has signed in as a browser does, for fetching pages."""
        browser = self.server.api()
        checked(browser.get("/accounts/login/"))
        form = {"login": USERNAME, "password": self.server.password}
        form["csrfmiddlewaretoken"] = browser.cookies["csrftoken"] or ""
        checked(browser.post("/accounts/login/", data=form, allow_redirects=False))
        return browser

    def new_study(self, rows: list[dict[str, Any]], **settings: Any) -> Any:
        from studies.history.writing import edit_study
        from studies.study.services import create_study
        from studies.worksheet.editing import create_rows

        study = create_study(self.user, self.team, f"Study of {len(rows):,} rows", **settings)
        with edit_study(self.user, study, "add rows") as edit:
            create_rows(edit, rows)
        return study

    def study(self, size: int) -> Any:
        """A generated study of that size, shared by the benchmarks of this run."""
        from benchmarks.generate import realistic_rows

        if size not in self._studies:
            self._studies[size] = self.new_study(realistic_rows(size))
            self.settle()
        return self._studies[size]

    def settle(self) -> None:
        """Do now what the search indexer and autovacuum would do in the middle of a timing."""
        from django.db import connection

        from studies.search.index import catch_up
        from studies.study.models import Study

        catch_up(Study.objects.all())
        with connection.cursor() as cursor:
            cursor.execute("VACUUM ANALYZE")
            cursor.execute("CHECKPOINT")

    def finish(self, response: requests.Response, every: float = 0.02) -> dict[str, Any]:
        """Wait for the job that a request started. It must succeed."""
        job: dict[str, Any] = checked(response).json()
        while job["state"] in ("queued", "running"):
            time.sleep(every)
            job = checked(self.api.get(f"jobs/{job['id']}/")).json()
        if job["state"] != "succeeded":
            raise RuntimeError(f"The job {job['state']}: {job['error']}")
        return job

    def peak_megabytes(self, work: Callable[[], object]) -> float:
        """The most that any one worker process, with its children, held during `work`."""
        peak, done = 0, threading.Event()

        def watch() -> None:
            nonlocal peak
            while not done.wait(0.05):
                for worker in workers:
                    with suppress(psutil.Error):
                        family = [worker, *worker.children(recursive=True)]
                        peak = max(peak, sum(each.memory_info().rss for each in family))

        workers = [each for each in self.server.processes() if _is_pool_process(each)]
        if not workers:
            raise RuntimeError("No worker process was found, so no memory can be measured.")
        watcher = threading.Thread(target=watch)
        watcher.start()
        try:
            work()
        finally:
            done.set()
            watcher.join()
        return peak / 2**20

    def ratio(self, name: str, measured: float, floor: str, floor_time: float, most: float) -> None:
        ratio = measured / floor_time
        against = f"{floor}: {duration(floor_time)}"
        self.report(
            Figure(
                name, duration(measured), against, f"{ratio:.2f}×", f"≤ {most:g}×", ratio <= most
            )
        )

    def at_most(self, name: str, measured: float, most: float, unit: str) -> None:
        text = f"{measured:,.0f} {unit}".strip()
        self.report(Figure(name, text, "", text, f"≤ {most:,g} {unit}".strip(), measured <= most))

    def report(self, figure: Figure) -> None:
        self._figures.append(figure)
        print(figure, flush=True)


def _is_pool_process(process: psutil.Process) -> bool:
    with suppress(psutil.Error):
        return "ForkPoolWorker" in " ".join(process.cmdline())
    return False


@contextmanager
def installation(figures: list[Figure]) -> Iterator[Bench]:
    with Server() as server:
        token = server.adduser(USERNAME, TEAM, "lead", admin=True)
        for name in ("DATABASE_URL", "REDIS_URL"):
            os.environ.pop(name, None)
        os.environ["FMECA_DATA_DIR"] = str(server.data_dir)
        os.environ["DJANGO_SETTINGS_MODULE"] = "fmeca_site.settings"
        django.setup()
        yield Bench(server, server.api(token), figures)
