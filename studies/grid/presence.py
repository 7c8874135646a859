"""Who has a study's worksheet open."""

from datetime import timedelta
from typing import Any

from django.contrib.auth.models import User
from django.utils import timezone

from studies.grid.models import Presence
from studies.study.models import Study

GONE_AFTER = timedelta(seconds=20)


def announce(user: User, study: Study, row: int | None = None, field: str | None = None) -> None:
    Presence.objects.bulk_create(
        [Presence(study=study, user=user, row=row, field=field, seen_at=timezone.now())],
        update_conflicts=True,
        unique_fields=["study", "user"],
        update_fields=["row", "field", "seen_at"],
    )


def others_present(user: User, study: Study) -> list[dict[str, Any]]:
    recent = Presence.objects.filter(study=study, seen_at__gt=timezone.now() - GONE_AFTER)
    places = recent.exclude(user=user).order_by("id").values_list("user__username", "row", "field")
    return [{"user": name, "row": row, "field": field} for name, row, field in places]
