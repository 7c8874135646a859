"""`fmeca backup`: everything in one file, whether or not the server is running."""

import argparse
import shutil
import signal
import sys
import tempfile
from pathlib import Path

import psycopg

from fmeca_site import database, installation
from fmeca_site.backups import saving
from fmeca_site.backups.archive import Manifest
from fmeca_site.installation import InstallationError


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="the file to write; - for standard output")


def run(args: argparse.Namespace) -> int:
    if args.file == "-" and sys.stdout.isatty():
        raise InstallationError("A backup cannot be written to a terminal. Name a file.")
    if installation.embeds_database() and not (installation.data_dir() / "postgres").exists():
        raise InstallationError(
            f"There is no installation in {installation.data_dir()} to back up. "
            "Set FMECA_DATA_DIR or DATABASE_URL as for `fmeca serve`."
        )
    # So that the unfinished file is removed, as it is on Ctrl-C.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    with database.opened():
        try:
            manifest = _send() if args.file == "-" else saving.save(Path(args.file))
        except psycopg.Error as error:
            raise InstallationError(f"The backup failed, and wrote nothing: {error}") from error
    if args.file != "-":
        print(f"Backed up to {args.file} ({manifest.contents()}).")
    return 0


def _send() -> Manifest:
    # Through a file, so that a slow reader does not keep the snapshot open.
    with tempfile.TemporaryFile() as file:
        manifest = saving.write(file)
        file.seek(0)
        shutil.copyfileobj(file, sys.stdout.buffer)
    return manifest
