"""The file of an import: sent once, then named by the previews and the acceptance that follow."""

from datetime import timedelta
from typing import Any

from django.contrib.auth.models import User
from django.db import transaction
from django.utils import timezone

from studies.accounts.access import visible
from studies.accounts.models import Team
from studies.jobs.models import UNFINISHED, Job, StoredFile
from studies.jobs.running import JobKind
from studies.jobs.services import start_job, store_upload
from studies.problems import Invalid
from studies.study.models import Study

KEPT_FOR = timedelta(days=1)


def start_import(user: User, owner: Study | Team, kind: JobKind, request: dict[str, Any]) -> Job:
    """`request` holds `file` or `upload`; the rest of it becomes the job's parameters."""
    sweep_uploads()
    parameters = dict(request)
    sent, earlier_job = parameters.pop("file", None), parameters.pop("upload", None)
    team = owner.team if isinstance(owner, Study) else owner
    with transaction.atomic():
        file = store_upload(team, sent) if sent else _earlier_upload(user, earlier_job)
        return start_job(user, owner, kind, parameters | {"file_name": file.name}, file)


def _earlier_upload(user: User, job_id: int) -> StoredFile:
    jobs = visible(Job, user).filter(id=job_id, user=user)
    # Locked, so that a sweep cannot take the file before the new job refers to it.
    file = StoredFile.objects.select_for_update(no_key=True).filter(
        id__in=jobs.values("input_file")
    )
    for found in file:
        return found
    raise Invalid.field("upload", "That upload is not yours, or is no longer kept. Send the file.")


@transaction.atomic
def sweep_uploads() -> None:
    """Delete each upload that no job has asked for in a day. The jobs and their results stay."""
    uses = Job.objects.exclude(input_file=None)
    live = uses.filter(created_at__gt=timezone.now() - KEPT_FOR) | uses.filter(state__in=UNFINISHED)
    stale = (
        StoredFile.objects.select_for_update(skip_locked=True)
        .filter(id__in=uses.values("input_file"))
        .exclude(id__in=live.values("input_file"))
    )
    if ids := list(stale.values_list("id", flat=True)):
        Job.objects.filter(input_file__in=ids).update(input_file=None)
        StoredFile.objects.filter(id__in=ids).delete()
