"""File locks. The kernel drops them with their process, so a crash leaves none to clear away."""

import fcntl
import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

_unshared: set[int] = set()


def _close_in_child() -> None:
    while _unshared:
        os.close(_unshared.pop())


os.register_at_fork(after_in_child=_close_in_child)


@contextmanager
def kept_from_children(descriptor: int) -> Iterator[None]:
    """Close a descriptor at the end, and in any fork, where it would outlive this process."""
    _unshared.add(descriptor)
    try:
        yield
    finally:
        if descriptor in _unshared:
            _unshared.remove(descriptor)
            os.close(descriptor)


@contextmanager
def held(path: Path, *, shared: bool = False, wait: bool = True) -> Iterator[None]:
    """Lock a folder, or a file named *.lock. With `wait` off, BlockingIOError means it is taken."""
    descriptor = os.open(path, os.O_RDWR | os.O_CREAT if path.suffix else os.O_RDONLY, 0o600)
    with kept_from_children(descriptor):
        mode = fcntl.LOCK_SH if shared else fcntl.LOCK_EX
        fcntl.flock(descriptor, mode if wait else mode | fcntl.LOCK_NB)
        yield


def is_held(path: Path) -> bool:
    try:
        with held(path, wait=False):
            return False
    except BlockingIOError:
        return True
