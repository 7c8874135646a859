"""What the database holds. It is asked, not the models, which may be a release ahead of it."""

from typing import Any

from django.apps import apps
from psycopg import Cursor
from psycopg.sql import SQL, Composable, Identifier

MIGRATIONS_TABLE = "django_migrations"


def our_tables(cursor: Cursor[Any]) -> list[str]:
    """An external database may hold other tables too, which are left alone."""
    prefixes = ("django_", *(f"{app.label}_" for app in apps.get_app_configs()))
    cursor.execute("SELECT tablename FROM pg_tables WHERE schemaname = current_schema() ORDER BY 1")
    return [name for (name,) in cursor.fetchall() if name.startswith(prefixes)]


def columns_of(cursor: Cursor[Any], table: str) -> dict[str, int | None]:
    """Each stored column, with the last number that its sequence, if it has one, gave out."""
    cursor.execute(
        "SELECT attname, pg_sequence_last_value("
        "  pg_get_serial_sequence(attrelid::regclass::text, attname)::regclass"
        ") FROM pg_attribute WHERE attrelid = quote_ident(%s)::regclass"
        " AND attnum > 0 AND NOT attisdropped AND attgenerated = '' ORDER BY attnum",
        [table],
    )
    return dict(cursor.fetchall())


def applied_migrations(cursor: Cursor[Any]) -> set[str]:
    if MIGRATIONS_TABLE not in our_tables(cursor):
        return set()
    cursor.execute("SELECT app || '.' || name FROM django_migrations")
    return {name for (name,) in cursor.fetchall()}


def has_been_used(cursor: Cursor[Any]) -> bool:
    """Whatever people enter belongs to a user or a team."""
    return any(
        cursor.execute(SQL("SELECT 1 FROM {} LIMIT 1").format(Identifier(table))).fetchone()
        for table in {"auth_user", "studies_team"}.intersection(our_tables(cursor))
    )


def listed(names: list[str]) -> Composable:
    return SQL(", ").join(map(Identifier, names))


def prepare_for_copying(cursor: Cursor[Any]) -> None:
    """For this transaction: values written exactly, in one notation, however long it takes."""
    cursor.execute(
        "SET LOCAL DateStyle = ISO; SET LOCAL IntervalStyle = postgres;"
        "SET LOCAL extra_float_digits = 3; SET LOCAL bytea_output = hex;"
        "SET LOCAL statement_timeout = 0; SET LOCAL idle_in_transaction_session_timeout = 0"
    )
