"""One of the people in the load benchmark."""

import json
import random
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from http.client import HTTPConnection, HTTPException
from typing import Any

from benchmarks.harness import Bench, checked, seconds

SAVE_EVERY, FOLLOW_EVERY, STEPPER_EVERY = 2.0, 1.0, 5.0
CSRF_SECRET = "b" * 32


@dataclass
class Engineer:
    """Saves a cell of their own row, and sends what else a worksheet open in a browser sends."""

    bench: Bench
    session_key: str
    url: str
    row: int
    saves: list[float] = field(default_factory=list)
    follows: list[float] = field(default_factory=list)
    written: list[str] = field(default_factory=list)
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
        text = f"Note {len(self.written)} on row {self.row}"
        seen = {"decision_note": self.written[-1]} if self.written else {}
        patch = {"id": self.row, "values": {"decision_note": text}, "seen": seen}
        taken = seconds(lambda: self.ask(line, "POST", "edits/", {"key": text, "update": [patch]}))
        self.written.append(text)
        self.has_moved = True
        return taken

    def follow(self, line: HTTPConnection) -> None:
        start = time.perf_counter()
        if self.has_moved:
            self.has_moved = False
            place = {"row": self.row, "field": "decision_note"}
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
        from studies.history.models import Change

        logged = Change.objects.filter(row_id=self.row).values_list("after", flat=True)
        lost = set(self.written) - {after.get("decision_note") for after in logged}
        row = checked(self.bench.api.get(f"{self.url}rows/{self.row}/")).json()
        return len(lost) + (row["decision_note"] != self.written[-1])
