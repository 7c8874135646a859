"""No connection is opened here: trying to fails the test."""

from ipaddress import ip_address, ip_network

import pytest

from rcm.webhooks import targets, transport
from rcm.webhooks.models import Delivery
from rcm.webhooks.sending import deliver_due
from tests.support.cast import client_for, faults

PUBLIC = "93.184.216.34"


@pytest.fixture(autouse=True)
def no_connections(monkeypatch):
    monkeypatch.setattr(transport, "_connect", lambda *target: pytest.fail(f"Called {target}"))


@pytest.mark.parametrize(
    "host",
    [
        *("127.0.0.1", "127.1", "2130706433", "0x7f000001", "0177.0.0.1", "0.0.0.0", "localhost"),
        *("a.localhost.", "10.1.2.3", "172.16.0.1", "192.168.1.1", "169.254.1.1", "100.64.0.1"),
        *("192.0.0.192", "224.0.0.1", "255.255.255.255", "[::1]", "[::]", "[fe80::1]", "[fd00::1]"),
        *("[fec0::1]", "[::ffff:10.0.0.1]", "[::ffff:7f00:1]", "[::10.0.0.1]", "[2002:a00:1::]"),
        *("[64:ff9b::a00:1]", "[ff02::1]"),
    ],
)
def test_an_address_that_is_not_public_is_refused_however_it_is_written(host):
    with pytest.raises(targets.Unreachable, match="not a public address"):
        targets.checked_addresses(targets.target_of(f"http://{host}/"), [])


def test_public_and_allowed_addresses_pass():
    allowed = [ip_network("10.20.0.0/16")]
    for host in (PUBLIC, f"[::ffff:{PUBLIC}]", "[2606:2800::1]", "10.20.0.7", "[::ffff:10.20.0.7]"):
        target = targets.target_of(f"https://{host}/")
        assert targets.checked_addresses(target, allowed) == [ip_address(host.strip("[]"))]


def test_a_bad_address_is_refused_when_it_is_saved(leads, team, subscribe):
    address = subscribe()["address"]
    for url in (
        *(
            "http://10.0.0.1/",
            "ftp://a.example/",
            "a.example",
            "http://",
            "http://[::1",
            "http://a..b",
        ),
        *(
            "http://u:p@a.example/",
            "http://a.example:99999/",
            "http://a.example/a b",
            "http://é.fr",
        ),
    ):
        body = {"url": url, "events": ["plan.changed"]}
        assert "url" in faults(leads.post(f"/api/v1/teams/{team.id}/webhooks/", body))
        assert "url" in faults(leads.patch(address, body))


@pytest.mark.parametrize("answer", [["10.0.0.1"], [PUBLIC, "::ffff:169.254.1.1"]])
def test_a_name_that_leads_to_a_private_address_is_refused(subscribe, leads, dns, answer):
    webhook = subscribe()
    dns["cmms.example"] = list(map(ip_address, answer))
    leads.post(webhook["address"] + "test/")
    deliver_due(webhook["id"])
    [attempt] = Delivery.objects.get().attempts
    assert "not a public address" in attempt["error"]


def test_an_address_is_refused_again_once_the_admin_takes_it_back(site_admin, subscribe, leads):
    admin, networks = client_for(site_admin), "/api/v1/webhook-networks/"
    assert "network" in faults(admin.post(networks, {"network": "10.0.0.7/8"}))
    allowed = admin.post(networks, {"network": "10.0.0.7"}).json()
    webhook = subscribe("http://10.0.0.7/")
    admin.delete(f"{networks}{allowed['id']}/")
    leads.post(webhook["address"] + "test/")
    deliver_due(webhook["id"])
    assert "not a public address" in Delivery.objects.get().attempts[0]["error"]
