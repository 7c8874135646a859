import re
import socket

import environ
import pytest
from django.contrib.auth import get_user
from django.contrib.auth.models import User
from django.test import Client

from fmeca_site.sign_in import mail_links_start, mail_settings
from studies.accounts.token_services import create_token
from studies.history.models import Change
from tests.support.cast import client_for, client_with, faults
from tests.support.server import PASSWORD

FORGOTTEN = "/accounts/password/reset/"
ADDRESS = {"email": "Engineer@example.com"}


@pytest.fixture
def by_mail(settings, engineer, monkeypatch):
    monkeypatch.setenv("EMAIL_URL", "memorymail://")
    monkeypatch.setenv("FMECA_URL", "https://fmeca.example.com/")
    settings.MAIL_LINKS_START = mail_links_start(environ.Env())
    engineer.set_password("forgotten")
    engineer.email = "engineer@example.com"
    engineer.save()


@pytest.fixture
def link(site_admin, engineer):
    return client_for(site_admin).post(f"/api/v1/users/{engineer.id}/reset-link/").json()["url"]


def test_a_mailed_link_sets_a_password_once(client, by_mail, mailoutbox, engineer):
    client.post(FORGOTTEN, ADDRESS)
    [message] = mailoutbox
    assert message.to == ["engineer@example.com"]
    path = re.search(r"https://fmeca\.example\.com(\S+)", message.body)[1]
    assert b"too common" in client.post(path, {"password": "password"}).content
    assert client.post(path, {"password": PASSWORD})["Location"] == "/"
    assert get_user(client) == engineer
    assert get_user(client).check_password(PASSWORD)
    assert Client().get(path).status_code == 404
    logged = Change.objects.get(subject="user")
    assert (logged.change_set.user, logged.before, logged.after) == (engineer, {}, {})


@pytest.mark.parametrize("state", [{"email": ""}, {"is_active": False}, {"password": "!"}])
def test_the_page_does_not_tell_who_has_an_account(client, by_mail, mailoutbox, state):
    known = client.post(FORGOTTEN, ADDRESS)
    User.objects.update(**state)
    assert client.post(FORGOTTEN, ADDRESS).content == known.content
    assert len(mailoutbox) == 1


def test_one_address_gets_only_a_few_mails(client, by_mail, mailoutbox):
    answers = [client.post(FORGOTTEN, ADDRESS) for _ in range(4)]
    assert b"Too many links" in answers[-1].content
    assert len(mailoutbox) == 3


def test_a_mail_server_that_is_down_is_named(client, by_mail, settings, monkeypatch):
    with socket.socket() as not_listening:
        not_listening.bind(("127.0.0.1", 0))
        monkeypatch.setenv("EMAIL_URL", f"smtp://127.0.0.1:{not_listening.getsockname()[1]}")
        monkeypatch.setenv("EMAIL_FROM", "fmeca@example.com")
        for name, value in mail_settings(environ.Env()).items():
            setattr(settings, name, value)
        assert b"did not take the message" in client.post(FORGOTTEN, ADDRESS).content


def test_with_no_mail_the_page_sends_people_to_an_admin(client, db, mailoutbox):
    assert b"sends no mail" in client.post(FORGOTTEN, ADDRESS).content
    assert mailoutbox == []


def test_a_reset_signs_out_other_browsers_and_ends_a_lock_out(client, api, link):
    for _ in range(10):
        Client().post("/accounts/login/", {"login": "engineer", "password": "guess"})
    assert client.post(link, {"password": PASSWORD}).status_code == 302
    assert api.get("/api/v1/me/").status_code == 401
    again = Client().post("/accounts/login/", {"login": "engineer", "password": PASSWORD})
    assert again["Location"] == "/"


def test_a_link_is_for_one_user_and_expires(client, link, engineer, lead, settings):
    assert client.get(link).status_code == 200
    assert client.get(link.replace(f"/{engineer.id}/", f"/{lead.id}/")).status_code == 404
    settings.PASSWORD_RESET_TIMEOUT = -1
    assert client.get(link).status_code == 404


def test_an_address_is_unique_and_no_token_changes_it(api, engineer, lead):
    assert api.patch("/api/v1/me/", ADDRESS).json()["email"] == ADDRESS["email"]
    taken = client_for(lead).patch("/api/v1/me/", {"email": "engineer@EXAMPLE.com"})
    assert "Another account" in faults(taken)["email"]
    program = client_with(create_token(engineer, "Script")[1])
    assert program.patch("/api/v1/me/", {"email": "other@example.com"}).status_code == 403
