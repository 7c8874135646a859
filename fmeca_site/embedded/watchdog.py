"""Stops what a command started if the command is killed before it can do so itself."""

import os
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from fmeca_site.embedded import locks, supervisor
from fmeca_site.embedded.postgres import Postgres

# A shell waits on a pipe at next to no cost. It gets a line if all went well, else end of file.
WAIT_THEN_RUN = 'read -r all_is_well || exec "$@"'


@contextmanager
def watching(data: Path) -> Iterator[None]:
    reading, writing = os.pipe()
    watchdog = subprocess.Popen(
        ["/bin/sh", "-c", WAIT_THEN_RUN, "watchdog", sys.executable, "-m", __name__, data],
        stdin=reading,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
        start_new_session=True,
    )
    os.close(reading)
    with locks.kept_from_children(writing):
        try:
            yield
        finally:
            with suppress(BrokenPipeError):
                os.write(writing, b"\n")
            watchdog.wait()


def clean_up(data: Path) -> None:
    supervisor.end_orphans(data)
    Postgres(data).stop_if_unused()


if __name__ == "__main__":
    clean_up(Path(sys.argv[1]))
