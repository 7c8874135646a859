"""Who has a study's worksheet open."""

from datetime import timedelta
from typing import Any

from django.contrib.auth.models import User
from django.utils import timezone

from studies.sql import fetch_prepared
from studies.study.models import Study

GONE_AFTER = timedelta(seconds=20)
# A cursor's place is not worth waiting for the disk. The setting ends with the transaction.
ANNOUNCE = """
    INSERT INTO studies_presence (study_id, user_id, "row", field, seen_at)
    VALUES (%s, %s, %s, %s, %s) ON CONFLICT (study_id, user_id) DO UPDATE
    SET "row" = excluded."row", field = excluded.field, seen_at = excluded.seen_at
    RETURNING set_config('synchronous_commit', 'off', true)
"""
OTHERS = """
    SELECT username, "row", field FROM studies_presence AS presence
    JOIN auth_user ON auth_user.id = user_id
    WHERE study_id = %s AND user_id <> %s AND seen_at > %s ORDER BY presence.id
"""


def announce(user: User, study: Study, row: int | None = None, field: str | None = None) -> None:
    fetch_prepared(ANNOUNCE, study.id, user.id, row, field, timezone.now())


def others_present(user: User, study: Study) -> list[dict[str, Any]]:
    places = fetch_prepared(OTHERS, study.id, user.id, timezone.now() - GONE_AFTER)
    return [{"user": name, "row": row, "field": field} for name, row, field in places]
