"""Rows packed for the browser.

A worksheet repeats itself and leaves most columns empty. So a block goes column by column, names
each distinct value once, and leaves out the columns that hold nothing.
"""

from collections.abc import Sequence
from typing import Any

import orjson
from django.db import connection
from psycopg import sql

from studies.study.models import Study
from studies.worksheet.models import Row
from studies.worksheet.selectors import COLUMNS

Block = dict[str, Any]

NAMES = (*COLUMNS, "deleted")
# Read as text, so that only the distinct values are parsed.
JSON_NAMES = {field.name for field in Row._meta.fields if field.get_internal_type() == "JSONField"}
SELECT = (
    sql.SQL("SELECT {} FROM {} WHERE study_id = %s AND ")
    .format(
        sql.SQL(", ").join(
            sql.SQL("{}::text" if name in JSON_NAMES else "{}").format(sql.Identifier(name))
            for name in NAMES
        ),
        sql.Identifier(Row._meta.db_table),
    )
    .as_string()
)


def block_after(study: Study, position: str, limit: int) -> Block:
    """The next rows in worksheet order. `next` is the position to go on from, if any."""
    where = "NOT deleted AND position > %s ORDER BY position LIMIT %s"
    lines = _read(where, [study.id, position, limit + 1])
    last = lines[limit - 1][NAMES.index("position")] if len(lines) > limit else None
    return _pack(lines[:limit]) | {"next": last}


def block_of(study: Study, ids: Sequence[int]) -> Block:
    """These rows as they stand, deleted ones included."""
    array = "{" + ",".join(map(str, ids)) + "}"
    return _pack(_read("id = ANY(%s::bigint[])", [study.id, array]) if ids else [])


def _read(where: str, parameters: list[Any]) -> list[tuple[Any, ...]]:
    with connection.cursor() as cursor:
        cursor.execute(SELECT + where, parameters)
        return list(cursor.fetchall())


def _pack(lines: list[tuple[Any, ...]]) -> Block:
    columns = {}
    for name, cells in zip(NAMES, zip(*lines, strict=True), strict=False):
        distinct = list(dict.fromkeys(cells))
        if distinct in ([None], [""]):
            continue
        column = {"values": list(map(orjson.loads, distinct)) if name in JSON_NAMES else distinct}
        if 1 < len(distinct) < len(cells):
            places = {value: place for place, value in enumerate(distinct)}
            column["picks"] = list(map(places.__getitem__, cells))
        columns[name] = column
    return {"count": len(lines), "columns": columns}
