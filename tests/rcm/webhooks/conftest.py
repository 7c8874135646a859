import pytest

from rcm.webhooks import targets
from rcm.webhooks.models import Event
from tests.support.cast import client_for


@pytest.fixture(autouse=True)
def dns(monkeypatch):
    """Addresses by name. No test here asks real DNS."""
    known = {}
    monkeypatch.setattr(targets, "resolve", lambda host: known[host])
    return known


@pytest.fixture
def leads(lead):
    return client_for(lead)


@pytest.fixture
def subscribe(leads, team):
    """Gives the answer, with the webhook's API address as `address`."""

    def subscribed(url="https://cmms.example/hook", events=Event.values):
        webhooks = f"/api/v1/teams/{team.id}/webhooks/"
        answer = leads.post(webhooks, {"url": url, "events": events})
        assert answer.status_code == 201, answer.content
        return answer.json() | {"address": f"{webhooks}{answer.json()['id']}/"}

    return subscribed
