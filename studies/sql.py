"""Plain SQL, for what the ORM cannot say, and for the queries of every save and every poll.

Building one of those with the ORM takes several times as long as PostgreSQL takes to answer it.
"""

from typing import Any

from django.db import connection


def fetch(statement: str, *parameters: Any) -> list[tuple[Any, ...]]:
    with connection.cursor() as cursor:
        cursor.execute(statement, parameters)
        return cursor.fetchall()
