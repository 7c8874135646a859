from celery import shared_task

from studies.jobs import retention
from studies.jobs.running import run_job
from studies.jobs.services import resend_silent_jobs


@shared_task
def run(job_id: int) -> None:
    run_job(job_id)


@shared_task
def sweep() -> None:
    resend_silent_jobs()


@shared_task
def clear_out() -> None:
    retention.clear_out()
