"""Writing many records at a speed that the ORM's `bulk_create` cannot reach."""

import gc
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import orjson
from django.db import connection
from django.db.models import Model
from psycopg import sql

from studies.sql import id_array


@contextmanager
def collection_paused() -> Iterator[None]:
    """For a job that piles up rows: the garbage collector would walk them again and again."""
    gc.disable()
    try:
        yield
    finally:
        gc.enable()


def json_text(value: Any) -> str:
    return orjson.dumps(value).decode()


def reserve_ids(model: type[Model], count: int) -> list[int]:
    with connection.cursor() as cursor:
        cursor.execute(
            "SELECT array_agg(nextval(name)) FROM generate_series(1, %s),"
            " (SELECT pg_get_serial_sequence(%s, 'id')::regclass AS name OFFSET 0) AS sequence",
            [count, model._meta.db_table],
        )
        return sorted(cursor.fetchone()[0] or [])


def copy_into(model: type[Model], columns: Sequence[str], lines: Iterable[Sequence[Any]]) -> None:
    """COPY lines in. Other columns take their database defaults; JSON goes in as text."""
    statement = sql.SQL("COPY {} ({}) FROM STDIN").format(
        sql.Identifier(model._meta.db_table), sql.SQL(", ").join(map(sql.Identifier, columns))
    )
    with (
        connection.cursor() as cursor,
        connection.wrap_database_errors,
        cursor.copy(statement) as copy,
    ):
        for line in lines:
            copy.write_row(line)


def update_from(model: type[Model], columns: Iterable[str], records: list[dict[str, Any]]) -> None:
    """Set `columns` of each record, found by its `id`, in one statement."""
    names = ("id", *columns)
    values = json_text([{name: record[name] for name in names} for record in records])
    ids = id_array(record["id"] for record in records)
    with connection.cursor() as cursor:
        cursor.execute(_update_statement(model, names), [values, ids])


def _update_statement(model: type[Model], names: Sequence[str]) -> str:
    fields = {field.column: field for field in model._meta.concrete_fields}
    assignments = ", ".join(f'"{name}" = new."{name}"' for name in names[1:])
    types = ", ".join(f'"{name}" {fields[name].db_type(connection)}' for name in names)
    return (
        f"UPDATE {model._meta.db_table} AS old SET {assignments}"
        f" FROM json_to_recordset(%s::json) AS new({types})"
        " WHERE old.id = new.id AND old.id = ANY(%s::bigint[])"
    )
