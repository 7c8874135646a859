from datetime import timedelta

import pytest
from django.contrib.sessions.models import Session
from django.utils import timezone

from fmeca_site.celery import app
from studies.jobs import tasks
from studies.jobs.models import Job, StoredFile


@pytest.fixture
def file(team):
    return lambda name: StoredFile.objects.create(team=team, name=name, size=0, content=b"")


@pytest.fixture
def job(engineer, team):
    def make(kind, days, state="succeeded", **fields):
        made = Job.objects.create(team=team, user=engineer, kind=kind, state=state, **fields)
        then = timezone.now() - timedelta(days=days)
        finished_at = None if state == "queued" else then
        Job.objects.filter(id=made.id).update(created_at=then, finished_at=finished_at)

    return make


def test_only_what_has_had_its_time_is_cleared_out(job, file):
    job("old report", 91, output_file=file("old report"))
    job("report", 89, output_file=file("report"))
    job("old preview", 91, parameters={"dry_run": True})
    job("preview", 2, parameters={"dry_run": True}, input_file=file("never imported"))
    job("import", 91, parameters={"dry_run": False}, input_file=file("imported"))
    job("failure", 91, "failed")
    job("waiting", 91, "queued", input_file=file("waiting"))
    file("attachment")
    for key, days in {"expired": -1, "live": 1}.items():
        Session.objects.create(session_key=key, expire_date=timezone.now() + timedelta(days=days))

    app.tasks[app.conf.beat_schedule["clear out"]["task"]]()
    assert {each.kind for each in Job.objects.all()} == {"report", "preview", "import", "waiting"}
    assert {each.name for each in StoredFile.objects.all()} == {"report", "waiting", "attachment"}
    assert Session.objects.get().session_key == "live"


def test_reports_can_be_kept_for_good(job, file, settings):
    settings.JOB_FILE_DAYS = 0
    job("report", 5000, output_file=file("report"))
    tasks.clear_out()
    assert StoredFile.objects.count() == 1
