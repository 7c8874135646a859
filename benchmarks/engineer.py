"""One of the people in the load benchmark."""

import json
import random
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from http.client import HTTPConnection, HTTPException
from itertools import zip_longest
from typing import Any

from benchmarks.harness import Bench, checked, seconds

SAVE_EVERY, FOLLOW_EVERY, STEPPER_EVERY = 2.0, 1.0, 5.0
CSRF_SECRET = "b" * 32


@dataclass
class Engineer:
    """Rates a row of their own, with the requests that a browser sends for that."""

    bench: Bench
    session_key: str
    url: str
    row: int
    severity: int
    saves: list[float] = field(default_factory=list)
    follows: list[float] = field(default_factory=list)
    written: list[int] = field(default_factory=list)
    errors: list[str] = field(default_factory=list)
    seen: int = 0
    has_moved: bool = True

    def connect(self) -> HTTPConnection:
        """The barest client: real ones run elsewhere, but these share the server's processor."""
        return HTTPConnection(self.bench.server.host, self.bench.server.port, timeout=120)

    def send(self, line: HTTPConnection, method: str, address: str, body: Any = None) -> bytes:
        headers = {
            "Cookie": f"sessionid={self.session_key}; csrftoken={CSRF_SECRET}",
            "X-CSRFToken": CSRF_SECRET,
            "Content-Type": "application/json",
        }
        line.request(method, address, body and json.dumps(body).encode(), headers)
        response = line.getresponse()
        answer = response.read()
        if response.status != 200:
            raise HTTPException(f"{response.status} from {address}: {answer[:500]!r}")
        return answer

    def ask(self, line: HTTPConnection, method: str, route: str, body: Any = None) -> Any:
        return json.loads(self.send(line, method, f"/api/v1/{self.url}{route}", body))

    def save(self, line: HTTPConnection) -> float:
        rating, key = self.severity % 10 + 1, str(len(self.written))
        patch = {
            "id": self.row,
            "values": {"severity": rating},
            "seen": {"severity": self.severity},
        }
        taken = seconds(lambda: self.ask(line, "POST", "edits/", {"key": key, "update": [patch]}))
        self.severity = rating
        self.written.append(rating)
        self.has_moved = True
        return taken

    def follow(self, line: HTTPConnection) -> None:
        start = time.perf_counter()
        if self.has_moved:
            self.has_moved = False
            place = {"row": self.row, "field": "severity"}
            news = self.ask(line, "PUT", f"presence/?after={self.seen}", place)
        else:
            news = self.ask(line, "GET", f"live/?after={self.seen}")
        self.seen = news["number"]
        self.follows.append(time.perf_counter() - start)
        if random.random() < FOLLOW_EVERY / STEPPER_EVERY:
            self.send(line, "GET", f"/{self.url}stages/")

    def repeat(self, step: Callable[[HTTPConnection], None], every: float, end: float) -> None:
        """Once in `every` seconds on average. A slow answer does not thin out the requests."""
        line = self.connect()
        due = time.monotonic() + random.uniform(0, every)
        while due < end:
            time.sleep(max(0, due - time.monotonic()))
            try:
                step(line)
            except (HTTPException, OSError) as error:
                self.errors.append(str(error))
                line.close()
            # With exact periods the same few would collide every time, and luck set the result.
            due += every * random.uniform(0.5, 1.5)
        line.close()

    def threads(self, end: float) -> list[threading.Thread]:
        steps = {
            SAVE_EVERY: lambda line: self.saves.append(self.save(line)),
            FOLLOW_EVERY: self.follow,
        }
        return [
            threading.Thread(target=self.repeat, args=(step, every, end))
            for every, step in steps.items()
        ]

    def lost_writes(self) -> int:
        from studies.history.models import Change, Operation

        edits = Change.objects.filter(row_id=self.row, operation=Operation.UPDATE).order_by("id")
        logged = [after["severity"] for after in edits.values_list("after", flat=True)]
        row = checked(self.bench.api.get(f"{self.url}rows/{self.row}/")).json()
        lost = sum(sent != kept for sent, kept in zip_longest(self.written, logged))
        return lost + (row["severity"] != self.severity)
