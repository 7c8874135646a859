"""A delivery is a database row first. The message that wakes a worker may be lost or repeated."""

import random
import time
from datetime import timedelta
from functools import partial
from http import HTTPStatus
from ipaddress import ip_network
from typing import Any

from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from rcm.webhooks import targets, transport
from rcm.webhooks.models import AllowedNetwork, Delivery, DeliveryState, Webhook
from rcm.webhooks.signatures import signed_headers
from studies.history.writing import edit_team
from studies.jobs.services import send_task

MINUTE, HOUR = 60, 3_600
RETRY_SECONDS = (5, 5 * MINUTE, 30 * MINUTE, *(hours * HOUR for hours in (2, 5, 10, 14, 20, 24)))
TURN_SECONDS = 2
"""After this a worker leaves the rest to another message, so that jobs get their turn."""
LEASE = timedelta(minutes=2)
RESTS_PER_WAIT = 5
"""A receiver that kept a worker waiting in vain is left alone for this many times as long."""
ATTEMPTS_KEPT = 30
LOG_KEPT = timedelta(days=30)


def allowed_networks() -> list[targets.Network]:
    return list(map(ip_network, AllowedNetwork.objects.values_list("network", flat=True)))


def wake_worker(webhook_id: int) -> None:
    transaction.on_commit(partial(send_task, "rcm.webhooks.tasks.deliver", webhook_id))


def wake_for_all_due() -> None:
    waiting = _free().filter(id__in=_due().values("webhook"))
    for webhook_id in waiting.values_list("id", flat=True):
        wake_worker(webhook_id)


def deliver_due(webhook_id: int) -> None:
    if not _free().filter(id=webhook_id).update(busy_until=timezone.now() + LEASE):
        return
    due = _due().filter(webhook=webhook_id, webhook__active=True).order_by("due_at", "id")
    turn_ends, rest = time.monotonic() + TURN_SECONDS, 0.0
    try:
        while delivery := due.select_related("webhook").first():
            started = time.monotonic()
            delivered = _attempt(delivery)
            if time.monotonic() > turn_ends:
                rest = 0 if delivered else RESTS_PER_WAIT * (time.monotonic() - started)
                break
    finally:
        free_at = timezone.now() + timedelta(seconds=rest)
        Webhook.objects.filter(id=webhook_id).update(busy_until=free_at)
    if not rest and due.exists():
        wake_worker(webhook_id)


def forget_old_deliveries() -> None:
    old = Delivery.objects.filter(created_at__lt=timezone.now() - LOG_KEPT)
    old.exclude(due_at__gt=timezone.now() - LOG_KEPT).delete()


def _free() -> QuerySet[Webhook]:
    return Webhook.objects.filter(active=True, busy_until__lte=timezone.now())


def _due() -> QuerySet[Delivery]:
    return Delivery.objects.filter(due_at__lte=timezone.now())


def _attempt(delivery: Delivery) -> bool:
    webhook, at = delivery.webhook, timezone.now()
    status, error, text = None, None, ""
    try:
        target = targets.target_of(webhook.url)
        addresses = targets.checked_addresses(target, allowed_networks())
        headers = signed_headers(webhook, delivery)
        status, text = transport.post(target, addresses, headers, delivery.body.encode())
        error = _fault_in(status)
    except targets.Unreachable as unreachable:
        error = str(unreachable)
    attempt = {"at": at.isoformat(), "status": status, "error": error, "answer": text}
    attempts = [*delivery.attempts, attempt][-ATTEMPTS_KEPT:]
    outcome = _after_failure(delivery) if error else {"state": DeliveryState.DELIVERED}
    Delivery.objects.filter(id=delivery.id).update(attempts=attempts, **{"due_at": None} | outcome)
    if status == HTTPStatus.GONE:
        _pause(webhook)
    return error is None


def _fault_in(status: int) -> str | None:
    if 200 <= status < 300:
        return None
    if 300 <= status < 400:
        return f"Answered {status}, a redirect, which is not followed. Give the final address."
    if status == HTTPStatus.GONE:
        return "Answered 410 Gone, so the webhook was paused."
    return f"Answered {status}."


def _after_failure(delivery: Delivery) -> dict[str, Any]:
    failures = delivery.failures + 1
    if failures > len(RETRY_SECONDS):
        return {"failures": failures, "state": DeliveryState.FAILED}
    # Spread out, so that a receiver that comes back is not met by everything at once.
    wait = timedelta(seconds=RETRY_SECONDS[failures - 1] * random.uniform(1, 1.1))
    return {"failures": failures, "due_at": timezone.now() + wait}


def _pause(webhook: Webhook) -> None:
    with edit_team(None, webhook.team, "pause webhook") as edit:
        for current in Webhook.objects.filter(id=webhook.id, url=webhook.url):
            edit.update(current, active=False)
            edit.describe("Paused a webhook whose receiver answered 410 Gone")
