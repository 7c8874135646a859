from datetime import timedelta

import pytest
from django.utils import timezone

from studies.accounts.invitations import invite
from studies.accounts.tokens import ApiToken
from studies.history.models import Change
from tests.support.cast import client_for, client_with, faults, member

TOKENS, ME = "/api/v1/tokens/", "/api/v1/me/"


def in_days(days):
    return (timezone.now() + timedelta(days=days)).isoformat()


@pytest.fixture
def team_url(team):
    return f"/api/v1/teams/{team.id}/"


@pytest.fixture
def service(lead, team_url):
    return client_for(lead).post(f"{team_url}tokens/", {"name": "SAP PM"}).json()


def test_a_token_is_shown_once_and_never_stored(api):
    secret = api.post(TOKENS, {"name": "Script"}).json()["token"]
    assert client_with(secret).get(ME).json()["username"] == "engineer"
    kept = [*ApiToken.objects.values(), *Change.objects.values()]
    assert secret not in str([kept, api.get(TOKENS).content, api.get("/tokens/").content])
    assert api.get(TOKENS).json()["results"][0]["last_used_at"]


def test_a_read_only_token_reads_and_cannot_write(api, url):
    reader = client_with(api.post(TOKENS, {"name": "BI", "read_only": True}).json()["token"])
    assert reader.get(url).status_code == 200
    assert reader.patch(url, {"title": "Changed"}).status_code == 403
    assert reader.post(TOKENS, {"name": "Wider"}).status_code == 403


def test_a_token_stops_when_it_expires_or_its_owner_revokes_it(api, lead):
    made = api.post(TOKENS, {"name": "Script", "expires_at": in_days(1)}).json()
    program = client_with(made["token"])
    assert client_for(lead).delete(f"{TOKENS}{made['id']}/").status_code == 404
    ApiToken.objects.update(expires_at=timezone.now())
    assert program.get(ME).json()["detail"] == "This token has expired."
    api.delete(f"{TOKENS}{made['id']}/")
    assert program.get(ME).json()["detail"] == "This token was revoked."


def test_a_token_makes_none_that_outlives_it(lead, team_url):
    made = client_for(lead).post(TOKENS, {"name": "Script", "expires_at": in_days(2)}).json()
    program = client_with(made["token"])
    for address in (TOKENS, f"{team_url}tokens/"):
        assert "outlives" in faults(program.post(address, {"name": "For ever"}))["expires_at"]
        assert program.post(address, {"name": "Brief", "expires_at": in_days(1)}).status_code == 201


@pytest.mark.parametrize("time", ["2001-01-01T00:00Z", "soon", "9999-12-31T23:59:59-12:00", 7])
def test_an_expiry_is_a_time_to_come(api, time):
    assert "expires_at" in faults(api.post(TOKENS, {"name": "Script", "expires_at": time}))


def test_a_service_token_outlasts_its_maker_and_is_named_in_history(
    service, lead, team, team_url, url
):
    successor = client_for(member("successor", team, "lead"))
    assert successor.delete(f"{team_url}members/{lead.id}/").status_code == 204
    lead.is_active = False
    lead.save()
    program = client_with(service["token"])
    assert program.post(f"{url}rows/", {"item": "Pump"}).status_code == 201
    last = program.get(f"{url}changes/").json()["results"][-1]
    assert last["user"] == f"SAP PM (token {service['id']})"
    assert successor.delete(f"{team_url}tokens/{service['id']}/").status_code == 204
    assert program.get(url).status_code == 401


def test_a_service_token_stays_within_its_team_and_role(service, team_url, outsider):
    program = client_with(service["token"])
    elsewhere = invite(outsider, outsider.memberships.get().team, "lead")[1]
    attempts = [
        program.post("/api/v1/teams/", {"name": "Its own"}),
        program.post(TOKENS, {"name": "Copy"}),
        program.post(f"{team_url}tokens/", {"name": "Copy"}),
        program.post(f"{team_url}invitations/", {"role": "lead"}),
        program.post("/api/v1/invitations/accept/", {"secret": elsewhere}),
    ]
    assert {attempt.status_code for attempt in attempts} == {403}


def test_a_service_token_is_not_a_person(service, lead, team_url, site_admin):
    leads, admins = client_for(lead), client_for(site_admin)
    its_id = client_with(service["token"]).get(ME).json()["id"]
    assert [each["id"] for each in leads.get(f"{team_url}members/").json()["results"]] == [lead.id]
    assert leads.get("/teams/").context["memberships"][0].size == 1
    assert leads.patch(f"{team_url}members/{its_id}/", {"role": "lead"}).status_code == 404
    assert admins.post(f"/api/v1/users/{its_id}/reset-link/").status_code == 404
    assert b"SAP PM" not in admins.get("/users/").content
