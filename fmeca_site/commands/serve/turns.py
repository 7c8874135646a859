"""The order in which one web process takes its requests: saves before following.

A process runs one thread at a time, so a save among five polls takes six times as long. Someone
waits for the save, and no one notices a poll that is a moment late.
"""

import re
import threading
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, nullcontext
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from django.db import close_old_connections

WORKSHEET = re.compile(r"/studies/\d+/(?:(?P<save>edits)|live|presence|stages|suggestions)/$")
AT_ONCE = 8
"""Each may take a connection from the database pool, which is a little larger."""
THREADS = 4 * AT_ONCE
"""The rest hold requests that wait, so that a save can get past them."""
PATIENCE_SECONDS = 0.3
"""A large paste must not keep colleagues from seeing each other's edits."""


class SavesFirst:
    def __init__(self, application: WSGIApplication, patience: float = PATIENCE_SECONDS) -> None:
        self._application, self._patience = application, patience
        self._places = threading.Semaphore(AT_ONCE)
        self._quiet = threading.Condition()
        self._running = 0

    def __call__(self, environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        route = WORKSHEET.search(environ["PATH_INFO"])
        turn = self._turn(waits=not route["save"]) if route else nullcontext()
        with turn, self._places:
            try:
                return self._application(environ, start_response)
            finally:
                # Django would keep the connection until a slow client has read the whole answer.
                close_old_connections()

    @contextmanager
    def _turn(self, waits: bool) -> Iterator[None]:
        with self._quiet:
            if waits:
                self._quiet.wait_for(lambda: not self._running, self._patience)
            self._running += 1
        try:
            yield
        finally:
            with self._quiet:
                self._running -= 1
                if not self._running:
                    self._quiet.notify()
