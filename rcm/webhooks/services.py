"""Leads manage a team's webhooks; site admins say which private networks they may reach."""

import secrets
from collections.abc import Iterator
from contextlib import contextmanager
from ipaddress import ip_network
from typing import Any

from django.contrib.auth.models import User
from django.utils import timezone

from rcm.webhooks import targets
from rcm.webhooks.events import new_delivery
from rcm.webhooks.models import (
    TEST_EVENT,
    AllowedNetwork,
    Delivery,
    DeliveryState,
    PlanWatch,
    Webhook,
)
from rcm.webhooks.sending import allowed_networks, wake_worker
from studies.accounts.access import one
from studies.accounts.models import Role, Team
from studies.history.writing import Edit, edit_site, edit_team
from studies.problems import Conflict, Invalid

MOST_WEBHOOKS = 20


def add_webhook(user: User, team: Team, **values: Any) -> Webhook:
    with edit_team(user, team, "add webhook", role=Role.LEAD) as edit:
        if Webhook.objects.filter(team=team).count() >= MOST_WEBHOOKS:
            raise Conflict(f"A team may have at most {MOST_WEBHOOKS} webhooks.")
        _check_url(values["url"])
        _forget_announced_plans(team)
        webhook = edit.create(Webhook(team=team, seed=secrets.token_hex(32), **values))
        _redact(edit)
    return webhook


def change_webhook(user: User, team: Team, webhook_id: int, **values: Any) -> Webhook:
    with _editing(user, team, webhook_id, "edit webhook") as (edit, webhook):
        if values.get("url", webhook.url) != webhook.url:
            _check_url(values["url"])
        _forget_announced_plans(team)
        return edit.update(webhook, **values)


def replace_secret(user: User, team: Team, webhook_id: int) -> Webhook:
    with _editing(user, team, webhook_id, "replace webhook secret") as (edit, webhook):
        edit.describe("Replaced a webhook's secret")
        seeds = {"former_seed": webhook.seed, "seed": secrets.token_hex(32)}
        return edit.update(webhook, rotated_at=timezone.now(), **seeds)


def delete_webhook(user: User, team: Team, webhook_id: int) -> None:
    with _editing(user, team, webhook_id, "delete webhook") as (edit, webhook):
        edit.delete(webhook)


def send_test(user: User, team: Team, webhook_id: int) -> Delivery:
    with _editing(user, team, webhook_id, "test webhook") as (edit, webhook):
        _wake(webhook)
        data = {"team": team.id, "by": user.username}
        return edit.create(new_delivery(webhook.id, TEST_EVENT, data))


def resend(user: User, team: Team, webhook_id: int, delivery_id: int) -> Delivery:
    """With the same id and body, and a fresh round of retries."""
    with _editing(user, team, webhook_id, "resend delivery") as (edit, webhook):
        delivery = one(Delivery.objects.select_for_update(), webhook=webhook, id=delivery_id)
        _wake(webhook)
        edit.describe(f"Resent {delivery.message_id}")
        return edit.update(delivery, state=DeliveryState.PENDING, due_at=timezone.now(), failures=0)


def allow_network(user: User, network: str, note: str = "") -> AllowedNetwork:
    with edit_site(user, "allow network") as edit:
        try:
            if "%" in network:
                raise ValueError(network)
            network = str(ip_network(network))
        except ValueError:
            message = "Give an address such as 10.20.0.7, or a network such as 10.20.0.0/16."
            raise Invalid.field("network", message) from None
        if AllowedNetwork.objects.filter(network=network).exists():
            raise Invalid.field("network", f"{network} is already allowed.")
        return edit.create(AllowedNetwork(network=network, note=note))


def disallow_network(user: User, network_id: int) -> None:
    with edit_site(user, "disallow network") as edit:
        edit.delete(one(AllowedNetwork.objects.all(), id=network_id))


@contextmanager
def _editing(
    user: User, team: Team, webhook_id: int, action: str
) -> Iterator[tuple[Edit, Webhook]]:
    with edit_team(user, team, action, role=Role.LEAD) as edit:
        # Locked, or saving it could put back a lease that a worker has just given up.
        yield edit, one(Webhook.objects.select_for_update(), team=team, id=webhook_id)
        _redact(edit)


def _redact(edit: Edit) -> None:
    """Every member reads the team's change log, and an address may hold the receiver's key."""
    for entry in edit.entries:
        for logged in (entry.before, entry.after):
            for name in ("seed", "former_seed", "attempts"):
                logged.pop(name, None)
            if "url" in logged:
                logged["url"] = targets.target_of(logged["url"]).authority


def _check_url(url: str) -> None:
    try:
        targets.check_as_written(targets.target_of(url), allowed_networks())
    except targets.Unreachable as refusal:
        raise Invalid.field("url", str(refusal)) from None


def _wake(webhook: Webhook) -> None:
    if not webhook.active:
        raise Conflict("This webhook is paused. Resume it first.")
    wake_worker(webhook.id)


def _forget_announced_plans(team: Team) -> None:
    """Plans may have changed while nobody listened, so their last fingerprints prove nothing."""
    PlanWatch.objects.filter(study__team=team, first_edit_at=None).delete()
