"""Ways to tell from outside that an installation works."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from itertools import count

import requests

from fmeca_site.embedded.processes import wait_until
from tests.support.server import Api

WORKSHEET = "Item,Failure mode,Severity,Occurrence,Detection\nPump,Seal leaks,5,4,3\n"
PATIENCE = 120
"""Seconds. Only a failing test waits this long."""


def eventually(condition) -> bool:
    """Asks less often than `wait_until`, since each question costs a server some work."""
    return wait_until(lambda: condition() or threading.Event().wait(0.15), PATIENCE)


def new_study(api: Api) -> str:
    return f"studies/{api.post('studies/', json={'title': 'Pump'}).json()['id']}/"


def start_import(api: Api, study: str) -> int:
    return api.post(f"{study}imports/", files={"file": ("pump.csv", WORKSHEET)}).json()["id"]


def ended(api: Api, job: int) -> dict:
    assert eventually(lambda: api.get(f"jobs/{job}/").json().get("finished_at"))
    return api.get(f"jobs/{job}/").json()


def column(api: Api, study: str, name: str) -> list:
    values, page = [], {"next": f"{study}rows/?limit=1000"}
    while page["next"]:
        page = api.get(page["next"]).json()
        values += [row[name] for row in page["results"]]
    return values


def import_through_a_worker(api: Api) -> list[int]:
    """Import a one-row worksheet into a new study, and give the RPNs that arrive."""
    ended(api, start_import(api, study := new_study(api)))
    return column(api, study, "rpn")


def parts_down(api: Api) -> list[str]:
    return api.get("/readyz").json()["down"]


class Typist:
    """Adds numbered rows to a new study without a pause, and notes what the server answers."""

    def __init__(self, api: Api) -> None:
        self.api, self.study = api, new_study(api)
        self.acknowledged: list[str] = []
        self.statuses: set[int] = set()

    @contextmanager
    def typing(self) -> Iterator[None]:
        stop = threading.Event()
        thread = threading.Thread(target=self._type_until, args=[stop])
        thread.start()
        try:
            self.wait_for_more()
            yield
        finally:
            stop.set()
            thread.join()

    def wait_for_more(self) -> None:
        enough = len(self.acknowledged) + 5
        assert eventually(lambda: len(self.acknowledged) >= enough), self.statuses

    def _type_until(self, stop: threading.Event) -> None:
        for item in map(str, count()):
            with suppress(requests.RequestException):
                status = self.api.post(f"{self.study}rows/", json={"item": item}).status_code
                self.statuses.add(status)
                if status == 201:
                    self.acknowledged.append(item)
            if stop.wait(0.01):
                return
