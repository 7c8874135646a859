"""What the team has written before in a column.

A text index on every column would slow each import. A bounded scan does not: it reads the last
rows of this study, then of the team's most recently changed ones.
"""

from typing import Any

from django.db import connection
from psycopg import sql

from studies.study.models import Study
from studies.worksheet.models import Row

ROWS_SCANNED = 20_000
ROWS_PER_STUDY = 5_000
MOST_STUDIES = 200
MOST_SUGGESTIONS = 8

QUERY = sql.SQL("""
    SELECT text FROM (
        SELECT text, count(*) AS uses
        FROM unnest(%(studies)s::bigint[]) AS chosen(id), LATERAL (
            SELECT {cell} AS text, deleted FROM {table}
            WHERE study_id = chosen.id ORDER BY position DESC LIMIT %(each)s
        ) AS latest
        WHERE NOT deleted AND text <> '' GROUP BY text
    ) AS written
    WHERE text <> %(typed)s AND strpos(lower(text), lower(%(typed)s)) > 0
    ORDER BY starts_with(lower(text), lower(%(typed)s)) DESC, uses DESC, text LIMIT %(most)s
""")


def suggestions(study: Study, field: str, typed: str) -> list[str]:
    """Texts that contain `typed`: first those that start with it, then the most used."""
    name, _, key = field.partition(".")
    cell = sql.SQL("extra ->> %(key)s") if key else sql.Identifier(name)
    query = QUERY.format(cell=cell, table=sql.Identifier(Row._meta.db_table))
    bounds: dict[str, Any] = {"each": ROWS_PER_STUDY, "most": MOST_SUGGESTIONS}
    bounds["studies"] = _studies_to_scan(study)
    with connection.cursor() as cursor:
        cursor.execute(query.as_string(), bounds | {"typed": typed, "key": key})
        return [text for (text,) in cursor.fetchall()]


def _studies_to_scan(study: Study) -> list[int]:
    others = Study.objects.filter(team=study.team_id, row_count__gt=0).exclude(id=study.id)
    recent = others.order_by("-updated_at").values_list("id", "row_count")[:MOST_STUDIES]
    chosen, rows = [], 0
    for study_id, count in [(study.id, study.row_count), *recent]:
        rows += min(count, ROWS_PER_STUDY)
        if rows > ROWS_SCANNED:
            break
        chosen.append(study_id)
    return chosen
