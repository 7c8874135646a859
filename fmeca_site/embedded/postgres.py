"""The embedded PostgreSQL server of one data folder.

It runs for as long as anyone uses it: the first of `fmeca serve`, `fmeca adduser` or `manage.py`
to need it starts it, and the last to finish stops it.
"""

import locale
import shutil
import signal
import time
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

import psutil

from fmeca_site.embedded import locks
from fmeca_site.embedded.folders import claim_socket_dir, log_ending, log_file, release_socket_dir
from fmeca_site.embedded.postgres_programs import MAJOR_VERSION, Programs
from fmeca_site.embedded.processes import has_ended, wait_until
from fmeca_site.installation import (
    DATABASE_USER,
    InstallationError,
    postgres_socket_dir,
    socket_dir,
)

SETTINGS = {
    "listen_addresses": "",
    "port": "5432",  # Only the socket's name.
    "unix_socket_permissions": "0700",
    "max_connections": "200",
    "shared_buffers": "256MB",
    "work_mem": "16MB",
    "random_page_cost": "1.1",
    # At the default, a large study's totals are counted on one core once it shares the table.
    "parallel_tuple_cost": "0.01",
    # A container's /dev/shm is often too small for parallel queries; the data folder is not.
    "dynamic_shared_memory_type": "mmap",
    "log_checkpoints": "off",
}
# Replaying the log after a power cut can take minutes on a slow disk.
START_SECONDS = 600
STOP_SECONDS = 120


class Postgres:
    def __init__(self, data: Path, settings: Mapping[str, str] | None = None) -> None:
        self.data = data
        self.cluster = data / "postgres"
        self.settings = {
            **SETTINGS,
            "unix_socket_directories": str(postgres_socket_dir(data)),
            **(settings or {}),
        }
        self.log = log_file(data, "postgres")
        self._control_lock = data / "postgres.control.lock"
        self._users_lock = data / "postgres.users.lock"

    @contextmanager
    def in_use(self) -> Iterator[None]:
        with ExitStack() as stack:
            stack.callback(self.stop_if_unused)
            with locks.held(self._control_lock):
                stack.enter_context(locks.held(self._users_lock, shared=True))
                # The lock tells others, systemd's sweep of /tmp included, that it is in use.
                stack.enter_context(locks.held(claim_socket_dir(self.data), shared=True))
            self.ensure_running()
            yield

    def is_running(self) -> bool:
        return self._postmaster() is not None

    def ensure_running(self) -> None:
        with locks.held(self._control_lock):
            if self._status() == "stopping":
                wait_until(lambda: not self.is_running(), STOP_SECONDS)
            if self.is_running() and not self._socket().exists():
                self._stop()
            if not self.is_running():
                self._start()

    def stop_if_unused(self) -> None:
        with locks.held(self._control_lock):
            if not locks.is_held(self._users_lock):
                self._stop()
                shutil.rmtree(socket_dir(self.data) / "programs", ignore_errors=True)
                shutil.rmtree(postgres_socket_dir(self.data), ignore_errors=True)
                release_socket_dir(self.data)

    def _start(self) -> None:
        claim_socket_dir(self.data)
        programs = Programs.for_installation(self.data)
        programs.make_private_folder(postgres_socket_dir(self.data))
        if not self.cluster.exists():
            self._create_cluster(programs)
        self._check_version()
        programs.make_private_folder(self.cluster)
        self._clear_remains()
        options = [f"--{name}={value}" for name, value in self.settings.items()]
        with self.log.open("ab") as log:
            server = programs.start("postgres", options, self.cluster, log)
        try:
            wait_until(lambda: server.poll() is not None or self._is_ready(), START_SECONDS)
            if not self._is_ready():
                raise InstallationError(f"The database did not start. {log_ending(self.log)}")
        except BaseException:
            server.send_signal(signal.SIGINT)
            server.wait()
            raise
        # The server may outlive this process, so it is followed by its pid file from here on.
        server.returncode = 0

    def _create_cluster(self, programs: Programs) -> None:
        """Built aside and renamed, so that an interrupted first start leaves no half of one."""
        draft = self.data / f"postgres.new.{time.time_ns()}"
        for abandoned in self.data.glob("postgres.new.*"):
            shutil.rmtree(abandoned, ignore_errors=True)
        programs.make_private_folder(draft)
        options = [f"--username={DATABASE_USER}", "--auth-local=trust", "--auth-host=reject"]
        options += ["--encoding=UTF8", "--locale=C", f"--lc-ctype={_unicode_locale()}"]
        options += ["--no-sync"] if self.settings.get("fsync") == "off" else []
        with self.log.open("ab") as log:
            initdb = programs.start("initdb", options, draft, log)
            try:
                failed = initdb.wait()
            finally:
                initdb.terminate()
                initdb.wait()
        if failed:
            raise InstallationError(f"The database could not be created. {log_ending(self.log)}")
        draft.rename(self.cluster)

    def _check_version(self) -> None:
        marker = self.cluster / "PG_VERSION"
        if not marker.exists():
            raise InstallationError(f"{self.cluster} is not a PostgreSQL database. Move it away.")
        if (found := marker.read_text().strip()) != MAJOR_VERSION:
            raise InstallationError(
                f"{self.cluster} was made by PostgreSQL {found}, "
                f"and this release runs PostgreSQL {MAJOR_VERSION}."
            )

    def _clear_remains(self) -> None:
        """After a crash the old pid may be another program's, and PostgreSQL would defer to it."""
        for backend in self._processes_in_cluster():
            with suppress(psutil.Error):
                backend.send_signal(signal.SIGQUIT)
        if wait_until(lambda: not self._processes_in_cluster(), STOP_SECONDS):
            (self.cluster / "postmaster.pid").unlink(missing_ok=True)
            Path(f"{self._socket()}.lock").unlink(missing_ok=True)

    def _stop(self) -> None:
        if server := self._postmaster():
            with suppress(psutil.NoSuchProcess):
                server.send_signal(signal.SIGINT)  # PostgreSQL's "fast" shutdown, which is clean.
            wait_until(lambda: has_ended(server), STOP_SECONDS)

    def _socket(self) -> Path:
        return postgres_socket_dir(self.data) / ".s.PGSQL.5432"

    def _pid_file(self) -> list[str]:
        try:
            return (self.cluster / "postmaster.pid").read_text().splitlines()
        except FileNotFoundError:
            return []

    def _is_ready(self) -> bool:
        return self._status() == "ready"

    def _status(self) -> str | None:
        lines = self._pid_file()
        return lines[7].strip() if len(lines) > 7 and self.is_running() else None

    def _postmaster(self) -> psutil.Process | None:
        with suppress(IndexError, ValueError, psutil.Error):
            process = psutil.Process(int(self._pid_file()[0]))
            if not has_ended(process) and self._is_ours(process):
                return process
        return None

    def _processes_in_cluster(self) -> list[psutil.Process]:
        if not self._pid_file():
            return []
        return [process for process in psutil.process_iter() if self._is_ours(process)]

    def _is_ours(self, process: psutil.Process) -> bool:
        try:
            return process.name() == "postgres" and Path(process.cwd()) == self.cluster
        except psutil.AccessDenied:
            # Root in a container may not look into another account's processes. The server's
            # command line names its socket folder, which is ours alone.
            option = f"--unix_socket_directories={postgres_socket_dir(self.data)}"
            with suppress(psutil.Error):
                return option in process.cmdline()
        except psutil.Error:
            pass
        return False


def _unicode_locale() -> str:
    """A locale in which a search for "ölpumpe" finds "Ölpumpe", whatever the user's own is."""
    current = locale.setlocale(locale.LC_CTYPE)
    try:
        for name in ("C.UTF-8", "en_US.UTF-8"):
            with suppress(locale.Error):
                locale.setlocale(locale.LC_CTYPE, name)
                return name
    finally:
        locale.setlocale(locale.LC_CTYPE, current)
    raise InstallationError("The database needs the C.UTF-8 or en_US.UTF-8 locale. Install one.")
