from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import QuerySet

from studies.accounts.access import require_role
from studies.accounts.models import Role
from studies.jobs.models import UNFINISHED, Job, StoredFile
from studies.jobs.services import start_job
from studies.problems import Conflict, Invalid, NotFound
from studies.reports.making import REPORT
from studies.revisions.content import revision_of
from studies.study.models import Study


def reports_of(study: Study) -> QuerySet[Job]:
    """Newest first."""
    jobs = Job.objects.filter(study=study, kind=REPORT.name).order_by("-id")
    return jobs.select_related("user", "output_file").defer("output_file__content")


def start_report(user: User, study: Study, format: str, revision: int | None = None) -> Job:
    """Anyone who may read the study may have a report of it."""
    require_role(user, study.team_id, Role.VIEWER)
    if revision is not None:
        try:
            revision_of(study, revision)
        except NotFound as missing:
            raise Invalid.field("revision", str(missing)) from None
    return start_job(user, study, REPORT, {"format": format, "revision": revision})


@transaction.atomic
def delete_report(user: User, report: Job) -> None:
    require_role(user, report.team_id, Role.VIEWER if report.user_id == user.id else Role.LEAD)
    if report.state in UNFINISHED:
        raise Conflict("The report is still being made. Cancel it first.")
    report.delete()
    StoredFile.objects.filter(id=report.output_file_id or 0).delete()
