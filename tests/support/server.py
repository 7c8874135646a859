"""A real `fmeca serve` on a free loopback port, for tests, benchmarks and screenshots.

with Server() as server:
    token = server.adduser("engineer", "Mill", "engineer")
    server.api(token).post("studies/", json={"title": "SAG mill"})
"""

import json
import os
import re
import shutil
import signal
import subprocess
import sys
import tempfile
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, Self
from urllib.parse import urljoin

import psutil
import pytest
import requests

from fmeca_site.embedded.processes import wait_until
from tests.support.migrated import copy_migrated_database

CHECKOUT = Path(__file__).resolve().parents[2]
PASSWORD = "bearing-liner-trunnion-7"
FMECA = (sys.executable, "-m", "fmeca_site")
NOT_INHERITED = {"ALLOWED_HOSTS", "DATABASE_URL", "DJANGO_SETTINGS_MODULE", "REDIS_URL"}


class ServerError(Exception):
    pass


class Api(requests.Session):
    """Takes paths relative to /api/v1/, and also absolute paths and whole URLs."""

    def __init__(self, base_url: str, token: str | None) -> None:
        super().__init__()
        self.base_url = base_url
        self.trust_env = False  # No proxy is needed to reach this machine.
        if token:
            self.headers["Authorization"] = f"Bearer {token}"

    def request(self, method: Any, url: Any, *args: Any, **kwargs: Any) -> requests.Response:
        kwargs.setdefault("timeout", 120)
        return super().request(method, urljoin(self.base_url, url), *args, **kwargs)


class Server:
    password = PASSWORD

    def __init__(
        self,
        data_dir: Path | None = None,
        *,
        env: Mapping[str, str] | None = None,
        command: Sequence[str] = FMECA,
        host: str = "127.0.0.1",
    ) -> None:
        self._scratch = Path(tempfile.mkdtemp(prefix="fmeca-server-"))
        self._log = self._scratch / "output"
        self._provisioner: subprocess.Popen[str] | None = None
        self.data_dir = data_dir or self._scratch / "data"
        self.command = list(command)
        self.host, self.port = host, 0
        self.process: subprocess.Popen[bytes] | None = None
        self.env = {name: value for name, value in os.environ.items() if name not in NOT_INHERITED}
        self.env |= {"FMECA_DATA_DIR": str(self.data_dir), "FMECA_PASSWORD": PASSWORD}
        # Requests are counted as ever, but a benchmark is not held back.
        self.env |= {"FMECA_TOKEN_REQUESTS_A_MINUTE": "1000000"}
        self.env |= {"PYTHONPATH": str(CHECKOUT), **(env or {})}

    def __enter__(self) -> Self:
        try:
            return self.start()
        except BaseException:
            self.close()
            raise

    def __exit__(self, *exception: object) -> None:
        self.close()

    @property
    def url(self) -> str:
        """With no slash at the end. It stays the same across a restart."""
        return f"http://{self.host}:{self.port}"

    @property
    def output(self) -> str:
        """All that the server has printed since it last started."""
        return self._log.read_text(errors="replace")

    @property
    def first_admin_link(self) -> str | None:
        link = re.search(r"first admin.*\n\s*(http\S+)", self.output)
        return link[1] if link else None

    def start(self) -> Self:
        with self._log.open("wb") as log:
            process = self.process = subprocess.Popen(
                [*self.command, "serve", f"--host={self.host}", f"--port={self.port}"],
                env=self.env,
                cwd=self._scratch,
                stdin=subprocess.DEVNULL,
                stdout=log,
                stderr=log,
            )
        wait_until(lambda: process.poll() is not None or "Ctrl-C" in self.output, 180)
        address = re.search(r"running at http://\S+:(\d+)/", self.output)
        if not address:
            self.stop()
            raise ServerError(f"The server did not start:\n{self.output}")
        self.port = int(address[1])
        return self

    def stop(self, how: signal.Signals = signal.SIGTERM) -> int | None:
        """Stop the server and give its exit status. The data stays, for another `start`."""
        if self._provisioner:
            self._provisioner.communicate(timeout=60)
            self._provisioner = None
        if self.process is None:
            return None
        self.process.send_signal(how)
        return self.process.wait(timeout=180)

    def close(self) -> None:
        """Stop the server, and delete its data unless the folder was the caller's."""
        self.stop()
        shutil.rmtree(self._scratch, ignore_errors=True)

    def processes(self) -> list[psutil.Process]:
        """The running server and all that it started."""
        assert self.process is not None
        server = psutil.Process(self.process.pid)
        return [server, *server.children(recursive=True)]

    def run(self, *arguments: str) -> subprocess.CompletedProcess[str]:
        """Run an `fmeca` subcommand on this installation."""
        return subprocess.run(
            [*self.command, *arguments],
            env=self.env,
            cwd=self._scratch,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            text=True,
            timeout=180,
        )

    def adduser(self, name: str, team: str, role: str, admin: bool = False) -> str:
        """Add a user whose password is PASSWORD, and give their API token."""
        if self._provisioner is None:
            self._provisioner = subprocess.Popen(
                [sys.executable, "-m", "tests.support.provisioner"],
                env=self.env,
                cwd=CHECKOUT,
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                text=True,
            )
        asking, answering = self._provisioner.stdin, self._provisioner.stdout
        assert asking
        assert answering
        print(json.dumps([name, PASSWORD, team, role, admin]), file=asking, flush=True)
        answer = json.loads(answering.readline() or '{"error": "see standard error"}')
        if "error" in answer:
            raise ServerError(f"Could not add {name}: {answer['error']}")
        return answer["token"]

    def api(self, token: str | None = None) -> Api:
        return Api(f"{self.url}/api/v1/", token)


def _empty_installation() -> Server:
    empty = Server()
    copy_migrated_database(empty.data_dir)
    return empty


@pytest.fixture(scope="session")
def server() -> Iterator[Server]:
    """One installation for the whole run. Give your users and teams names of their own."""
    with _empty_installation() as running:
        yield running


@pytest.fixture
def fresh_server() -> Iterator[Server]:
    """An empty installation. It takes seconds to start, so prefer `server`."""
    with _empty_installation() as running:
        yield running


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item: pytest.Item) -> Any:
    """Show a failed test's server output, which is where the traceback of a 500 is."""
    report = yield
    if report.failed and report.when == "call":
        for name, value in getattr(item, "funcargs", {}).items():
            if isinstance(value, Server):
                report.sections.append((f"Output of {name}", value.output[-6000:]))
    return report
