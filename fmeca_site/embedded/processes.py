"""Waiting on processes and ending them, whether or not they are children of this one."""

import os
import signal
import time
from collections.abc import Callable
from contextlib import suppress

import psutil

DYING_SECONDS = 5


def wait_until(condition: Callable[[], object], seconds: float) -> bool:
    deadline = time.monotonic() + seconds
    while not condition():
        if time.monotonic() > deadline:
            return False
        time.sleep(0.02)
    return True


def has_ended(process: psutil.Process) -> bool:
    """A zombie counts as ended: in a container there may be no init process to collect it."""
    try:
        if process.is_running() and not _is_spent(process):
            return False
    except psutil.NoSuchProcess:
        return True
    with suppress(ChildProcessError):
        os.waitpid(process.pid, os.WNOHANG)
    return True


def _is_spent(process: psutil.Process) -> bool:
    """Linux shows a zombie once the main thread ends, but its ports close with the last thread."""
    try:
        return process.status() == psutil.STATUS_ZOMBIE and process.num_threads() <= 1
    except psutil.ZombieProcess:
        return True


def stop_families(leaders: list[psutil.Process], grace_seconds: float) -> None:
    """Ask the leaders to stop, then kill whatever is left of them and their descendants."""
    family = _with_descendants(leaders)
    for leader in leaders:
        with suppress(psutil.NoSuchProcess):
            leader.terminate()
    wait_until(lambda: all(has_ended(leader) for leader in leaders), grace_seconds)
    kill_families(family)


def kill_families(processes: list[psutil.Process]) -> None:
    family = _with_descendants(processes)
    for process in family:
        # The group holds descendants that have lost their parent.
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(process.pid, signal.SIGKILL)
        with suppress(psutil.NoSuchProcess):
            process.kill()
    wait_until(lambda: all(has_ended(process) for process in family), DYING_SECONDS)


def _with_descendants(processes: list[psutil.Process]) -> list[psutil.Process]:
    family = list(processes)
    for process in processes:
        with suppress(psutil.NoSuchProcess):
            family += process.children(recursive=True)
    return family
