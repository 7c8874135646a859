"""The fixed cast: one team with each role, an outsider in another team, and a site admin."""

import json
from pathlib import Path

import pytest

SAG_MILL = json.loads((Path(__file__).parents[1] / "reference/sag-mill.json").read_text("utf-8"))
SHARED = Path(__file__).parents[3] / "shared"


def shared_file(name):
    """A file that may not be copied into the project."""
    if not (SHARED / name).exists():
        pytest.skip(f"../shared/{name} is not here; its licence keeps it out of the project")
    return SHARED / name


def member(username, team, role):
    from django.contrib.auth.models import User

    user = User.objects.create_user(username)
    team.memberships.create(user=user, role=role)
    return user


def client_for(user):
    """A client signed in by session, for pages and for the API. Bodies go as JSON."""
    from rest_framework.test import APIClient

    client = APIClient()
    if user:
        client.force_login(user)
    return client


def client_with(token):
    """A client that sends an API token."""
    client = client_for(None)
    client.credentials(HTTP_AUTHORIZATION=f"Bearer {token}")
    return client


def finish(client, response):
    """Run the job that a request started, in this process, and return it as the API shows it."""
    from studies.jobs.running import run_job

    assert response.status_code == 202, response.content
    run_job(response.json()["id"])
    return client.get(response["Location"]).json()


def complete(user, study):
    from studies.study.services import advance

    while not study.is_completed:
        advance(user, study)
    return study


def faults(response):
    """The messages of a 400, by field."""
    assert response.status_code == 400, response.content
    return {fault["field"]: fault["message"] for fault in response.json()["errors"]}


@pytest.fixture
def team(db):
    from studies.accounts.models import Team

    return Team.objects.create(name="Reliability")


@pytest.fixture
def lead(team):
    return member("lead", team, "lead")


@pytest.fixture
def engineer(team):
    return member("engineer", team, "engineer")


@pytest.fixture
def viewer(team):
    return member("viewer", team, "viewer")


@pytest.fixture
def outsider(db):
    from studies.accounts.models import Team

    return member("outsider", Team.objects.create(name="Another plant"), "lead")


@pytest.fixture
def site_admin(db, django_user_model):
    return django_user_model.objects.create_superuser("admin")


@pytest.fixture
def api(engineer):
    return client_for(engineer)


@pytest.fixture
def study(engineer, team):
    from studies.study.services import create_study

    return create_study(engineer, team, "Mill drive")


@pytest.fixture
def url(study):
    """The study's API address."""
    return f"/api/v1/studies/{study.id}/"


@pytest.fixture
def rows(engineer, study):
    """The four rows of the SAG mill, in `study`."""
    from studies.worksheet.services import add_rows

    return add_rows(engineer, study, SAG_MILL["rows"])
