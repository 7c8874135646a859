from celery import shared_task

from studies.rest.idempotency import forget_old_answers


@shared_task
def forget() -> None:
    forget_old_answers()
