from datetime import timedelta

import pytest
from django.contrib.sessions.models import Session
from django.utils import timezone

STUDIES = "/api/v1/studies/"


def test_a_session_begun_with_allauths_backend_stays_signed_in(client, engineer, settings):
    ours, settings.SESSION_ENGINE = settings.SESSION_ENGINE, "django.contrib.sessions.backends.db"
    client.force_login(engineer, "allauth.account.auth_backends.AuthenticationBackend")
    settings.SESSION_ENGINE = ours
    assert client.get(STUDIES).status_code == 200


def expire(user):
    Session.objects.update(expire_date=timezone.now() - timedelta(seconds=1))


def deactivate(user):
    user.is_active = False
    user.save()


def change_password(user):
    user.set_password("another")
    user.save()


def damage(user):
    Session.objects.update(session_data="unsigned")


@pytest.mark.parametrize("ending", [expire, deactivate, change_password, damage])
def test_a_session_ends_at_once(client, engineer, ending):
    client.force_login(engineer)
    assert client.get(STUDIES).status_code == 200
    ending(engineer)
    assert client.get(STUDIES).status_code == 401


@pytest.mark.django_db
@pytest.mark.parametrize("cookie", ["a" * 32, r'"abcdefgh\000"'])
def test_an_unknown_cookie_is_no_session(client, cookie):
    assert client.get(STUDIES, HTTP_COOKIE=f"sessionid={cookie}").status_code == 401
