"""Where this installation keeps its state and finds its services. Nothing here imports Django."""

import hashlib
import os
import secrets
import tempfile
from pathlib import Path

import platformdirs

PACKAGE_DIR = Path(__file__).resolve().parent
# Only a wheel has this folder; a checkout keeps the same files beside the package.
PACKAGED_DIR = PACKAGE_DIR / "packaged"
# The cluster is ours alone, so the database that every cluster starts with will do.
DATABASE_NAME = "postgres"
DATABASE_USER = "fmeca"


class InstallationError(Exception):
    """Something the person at the terminal has to put right. The message says what."""


def data_dir() -> Path:
    """The folder for all state, created on first use."""
    folder = Path(os.environ.get("FMECA_DATA_DIR") or _default_data_dir()).expanduser().resolve()
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    except OSError as error:
        raise InstallationError(
            f"Cannot create the data folder {folder}: {error.strerror}. "
            "Set FMECA_DATA_DIR to a folder you can write to."
        ) from error
    return folder


def _default_data_dir() -> Path:
    # In a checkout, `make run`, `fmeca adduser` and manage.py must all mean the same installation.
    if PACKAGED_DIR.is_dir():
        return platformdirs.user_data_path("fmeca")
    return PACKAGE_DIR.parent / "data"


def socket_dir(data: Path) -> Path:
    """Where the embedded servers of a data folder listen.

    A socket's path may have only about 100 bytes, so it cannot be inside the data folder. TMPDIR
    is ignored because every shell and service has to arrive at the same place.
    """
    return Path("/tmp") / f"fmeca-{hashlib.sha256(os.fsencode(data)).hexdigest()[:16]}"


def postgres_socket_dir(data: Path) -> Path:
    return socket_dir(data) / "postgres"


def valkey_socket(data: Path) -> Path:
    return socket_dir(data) / "valkey.sock"


def secret_key() -> str:
    if key := os.environ.get("SECRET_KEY"):
        return key
    path = data_dir() / "secret_key"
    if not path.exists():
        _write_once(path, secrets.token_urlsafe(50))
    return path.read_text().strip()


def _write_once(path: Path, text: str) -> None:
    """Of several processes starting together one wins, and none sees a half-written file."""
    with tempfile.TemporaryDirectory(dir=path.parent) as scratch:
        draft = Path(scratch) / path.name
        draft.touch(mode=0o600)
        with draft.open("w") as file:
            file.write(text + "\n")
            file.flush()
            os.fsync(file.fileno())
        try:
            os.link(draft, path)
        except FileExistsError:
            pass
        except OSError:  # Some shared drives have no hard links.
            draft.replace(path)


def embeds_database() -> bool:
    return not os.environ.get("DATABASE_URL")


def embeds_redis() -> bool:
    return not os.environ.get("REDIS_URL")


def database_url() -> str:
    return os.environ.get("DATABASE_URL") or embedded_database_url(data_dir())


def embedded_database_url(data: Path) -> str:
    """In django-environ's notation for a Unix socket."""
    return f"postgresql://{DATABASE_USER}@/{postgres_socket_dir(data)}/{DATABASE_NAME}"


def redis_url() -> str:
    return os.environ.get("REDIS_URL") or f"redis+socket://{valkey_socket(data_dir())}"


def templates_dir() -> Path:
    return PACKAGED_DIR / "templates" if PACKAGED_DIR.is_dir() else PACKAGE_DIR.parent / "templates"


def assets_dir() -> Path:
    return PACKAGED_DIR / "static" if PACKAGED_DIR.is_dir() else PACKAGE_DIR.parent / "build/static"
