"""Plain SQL, for the few queries that every save and every poll makes.

Building one of them with the ORM takes several times as long as PostgreSQL takes to answer it.
"""

from typing import Any

from django.db import connection


def fetch(statement: str, *parameters: Any) -> list[tuple[Any, ...]]:
    with connection.cursor() as cursor:
        cursor.execute(statement, parameters)
        return cursor.fetchall()
