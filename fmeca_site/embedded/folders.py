"""The folders that hold an installation's sockets and logs."""

import os
import stat
from contextlib import suppress
from pathlib import Path

from fmeca_site.embedded import locks
from fmeca_site.installation import InstallationError, socket_dir


def claim_socket_dir(data: Path) -> Path:
    """Create the socket folder, or make sure the one that is there is not someone else's."""
    folder = socket_dir(data)
    folder.mkdir(mode=0o700, exist_ok=True)
    found = folder.lstat()
    ours = found.st_uid == os.geteuid() or found.st_uid == data.stat().st_uid
    if not (ours and stat.S_ISDIR(found.st_mode)) or found.st_mode & 0o022:
        raise InstallationError(
            f"{folder} should be a private folder for this installation's sockets, but another "
            "user owns it or can write to it. Remove it and start again."
        )
    return folder


def release_socket_dir(data: Path) -> None:
    """Remove the socket folder, unless another command still has something in it."""
    with suppress(OSError), locks.held(socket_dir(data), wait=False):
        socket_dir(data).rmdir()


def log_file(data: Path, name: str) -> Path:
    folder = data / "logs"
    folder.mkdir(mode=0o700, exist_ok=True)
    return folder / f"{name}.log"


def log_ending(log: Path, lines: int = 15) -> str:
    """The last lines of a log, worded to follow an error message."""
    ending = log.read_text(errors="replace").splitlines()[-lines:]
    return "\n".join([f"The end of {log}:", *(f"    {line}" for line in ending)])
