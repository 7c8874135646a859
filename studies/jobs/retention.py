"""Clearing out what is kept only for a time."""

from datetime import timedelta

from django.conf import settings
from django.contrib.sessions.backends.db import SessionStore
from django.db import transaction
from django.db.models import Q
from django.utils import timezone

from studies.importing.uploads import sweep_uploads
from studies.jobs.models import Job, State, StoredFile

# Other jobs stay: a study's list of imports and its analyses refer to them.
DISPOSABLE = (
    Q(output_file__isnull=False)
    | Q(state__in=(State.FAILED, State.CANCELLED))
    | Q(parameters__dry_run=True)
)


def clear_out() -> None:
    sweep_uploads()
    if settings.JOB_FILE_DAYS > 0:
        _delete_old_jobs(timedelta(days=settings.JOB_FILE_DAYS))
    SessionStore.clear_expired()


@transaction.atomic
def _delete_old_jobs(age: timedelta) -> None:
    old = Job.objects.filter(DISPOSABLE, input_file=None, finished_at__lt=timezone.now() - age)
    files = list(old.exclude(output_file=None).values_list("output_file", flat=True))
    old.delete()
    StoredFile.objects.filter(id__in=files).delete()
