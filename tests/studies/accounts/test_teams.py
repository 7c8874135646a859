import pytest
from django.contrib.auth.models import User
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from django.utils import timezone

from studies.accounts.token_services import create_token
from studies.attachments.services import attach_to_row
from studies.jobs.models import Job
from tests.support.cast import client_for, client_with, faults, member
from tests.support.server import PASSWORD

ACCEPT = "/api/v1/invitations/accept/"


@pytest.fixture
def leads(lead):
    return client_for(lead)


@pytest.fixture
def team_url(team):
    return f"/api/v1/teams/{team.id}/"


@pytest.fixture
def invitation(leads, team_url):
    return leads.post(f"{team_url}invitations/", {"role": "engineer"}).json()


def accept(invitation, username="newcomer", password=PASSWORD):
    body = {"secret": invitation["secret"], "username": username, "password": password}
    return client_for(None).post(ACCEPT, body)


def test_an_invitation_lets_one_person_in(invitation):
    assert "username" in faults(accept(invitation, username="LEAD"))
    assert "password" in faults(accept(invitation, password="short"))
    token = accept(invitation).json()["token"]
    assert client_with(token).get("/api/v1/me/").json()["teams"][0]["role"] == "engineer"
    assert "has been used" in accept(invitation, "second").json()["detail"]
    assert not User.objects.filter(username="second").exists()


def test_an_existing_user_joins_and_a_member_does_not_use_up_the_link(invitation, leads, outsider):
    body = {"secret": invitation["secret"]}
    assert leads.post(ACCEPT, body).status_code == 409
    assert client_for(outsider).post(ACCEPT, body).status_code == 201
    assert outsider.memberships.count() == 2


def test_an_invitation_expires_or_is_revoked(invitation, leads, team, team_url):
    team.invitations.update(expires_at=timezone.now())
    assert "has expired" in accept(invitation).json()["detail"]
    leads.delete(f"{team_url}invitations/{invitation['id']}/")
    assert "was revoked" in accept(invitation).json()["detail"]


def test_a_removed_lead_cannot_come_back_by_their_own_link(invitation, lead, team, team_url):
    client_for(member("successor", team, "lead")).delete(f"{team_url}members/{lead.id}/")
    assert client_for(lead).post(ACCEPT, {"secret": invitation["secret"]}).status_code == 404


def test_a_team_keeps_a_lead(leads, lead, engineer, team_url):
    mine = f"{team_url}members/{lead.id}/"
    assert leads.delete(mine).status_code == 409
    assert leads.patch(mine, {"role": "viewer"}).status_code == 409
    leads.patch(f"{team_url}members/{engineer.id}/", {"role": "lead"})
    assert leads.delete(mine).status_code == 204


def test_team_names_differ_by_more_than_case(leads):
    assert "already a team" in faults(leads.post("/api/v1/teams/", {"name": "RELIABILITY"}))["name"]


def test_removing_a_member_cuts_off_tokens_downloads_and_live_updates_at_once(
    leads, engineer, team, team_url, study, url, rows
):
    file = attach_to_row(engineer, study, rows[0]["id"], SimpleUploadedFile("a.pdf", b"%PDF"))
    job = Job.objects.create(team=team, study=study, user=engineer, state="succeeded", result={})
    addresses = [
        f"{url}rows/",
        f"{url}changes/",
        reverse("api:live", args=[study.id]),
        reverse("api:row-attachment", args=[study.id, rows[0]["id"], file.id]),
        reverse("api:job-result", args=[job.id]),
    ]
    clients = client_for(engineer), client_with(create_token(engineer, "Script")[1])

    def statuses():
        return {client.get(address).status_code for client in clients for address in addresses}

    assert statuses() == {200}
    leads.delete(f"{team_url}members/{engineer.id}/")
    assert statuses() == {404}
    assert {client.post(f"{url}rows/", {"item": "Pump"}).status_code for client in clients} == {404}


def test_deactivation_stops_sessions_tokens_and_invitations(invitation, leads, lead, site_admin):
    clients = leads, client_with(create_token(lead, "Script")[1])
    admins, address = client_for(site_admin), f"/api/v1/users/{lead.id}/"
    assert admins.patch(address, {"active": False}).json()["active"] is False
    assert {client.get("/api/v1/me/").status_code for client in clients} == {401}
    assert leads.get("/teams/")["Location"].startswith("/accounts/login/")
    assert accept(invitation).status_code == 404
    admins.patch(address, {"active": True})
    assert clients[1].get("/api/v1/me/").status_code == 200


def test_an_admin_appoints_a_lead_only_where_none_is_left(site_admin, lead, engineer, team):
    admins, body = client_for(site_admin), {"team": team.id}
    assert admins.post(f"/api/v1/users/{engineer.id}/lead/", body).status_code == 409
    admins.patch(f"/api/v1/users/{lead.id}/", {"active": False})
    assert admins.post(f"/api/v1/users/{site_admin.id}/lead/", body).status_code == 404
    appointed = admins.post(f"/api/v1/users/{engineer.id}/lead/", body).json()
    assert appointed["teams"][0]["role"] == "lead"


@pytest.mark.parametrize("change", [{"admin": False}, {"active": False}])
def test_the_site_keeps_an_admin(site_admin, lead, change):
    admins, mine = client_for(site_admin), f"/api/v1/users/{site_admin.id}/"
    assert admins.patch(mine, change).status_code == 409
    admins.patch(f"/api/v1/users/{lead.id}/", {"admin": True})
    assert admins.patch(mine, change).status_code == 200
