"""Gets the installation's database ready for a command."""

import os
from collections.abc import Iterator
from contextlib import contextmanager

import django
import psycopg
from django.core.management import call_command
from django.db import connection, connections
from django.db.migrations.executor import MigrationExecutor

from fmeca_site import installation
from fmeca_site.embedded import watchdog
from fmeca_site.embedded.postgres import Postgres

# The key of a PostgreSQL advisory lock; any number that nothing else uses would do.
MIGRATION_LOCK = int.from_bytes(b"migrate")


@contextmanager
def running() -> Iterator[Postgres | None]:
    """Keep the embedded database up, starting it if need be. Gives None for an external one."""
    data = installation.data_dir()
    with watchdog.watching(data):
        if installation.embeds_database():
            postgres = Postgres(data)
            with postgres.in_use():
                yield postgres
        else:
            yield None


@contextmanager
def ready() -> Iterator[None]:
    """For a short command, with or without a server running: Django set up and tables in place."""
    with running():
        set_up_django()
        try:
            with _migration_lock():
                executor = MigrationExecutor(connection)
                if executor.migration_plan(executor.loader.graph.leaf_nodes()):
                    _migrate()
            yield
        finally:
            disconnect()


def set_up_django() -> None:
    # Another project's settings, left in the shell, must not be picked up.
    os.environ["DJANGO_SETTINGS_MODULE"] = "fmeca_site.settings"
    django.setup()


def migrate() -> None:
    with _migration_lock():
        _migrate()


def disconnect() -> None:
    """Close connections and their pools, neither of which survives a fork."""
    for each in connections.all(initialized_only=True):
        each.close()
        each.close_pool()  # type: ignore[attr-defined]


def _migrate() -> None:
    call_command("migrate", interactive=False, verbosity=0)
    call_command("createcachetable", verbosity=0)


@contextmanager
def _migration_lock() -> Iterator[None]:
    """One process migrates at a time. Connects outside the pool, which would hide why it cannot."""
    if connection.vendor != "postgresql":
        raise installation.InstallationError("DATABASE_URL must name a PostgreSQL database.")
    parameters = {"connect_timeout": 15, **connection.get_connection_params()}
    try:
        session = psycopg.connect(**parameters, autocommit=True)
    except psycopg.OperationalError as error:
        which = (
            "embedded database" if installation.embeds_database() else "database in DATABASE_URL"
        )
        raise installation.InstallationError(f"Cannot reach the {which}: {error}") from error
    with session:
        session.execute("SELECT pg_advisory_lock(%s)", [MIGRATION_LOCK])
        yield
