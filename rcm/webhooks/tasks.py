from celery import shared_task

from rcm.webhooks import events, sending


@shared_task
def deliver(webhook_id: int) -> None:
    sending.deliver_due(webhook_id)


@shared_task
def sweep() -> None:
    sending.wake_for_all_due()
    events.announce_changed_plans()


@shared_task
def forget() -> None:
    sending.forget_old_deliveries()
