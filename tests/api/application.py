"""The site as a WSGI application for Schemathesis, inside a test's transaction."""

import socket
import sys
import traceback

import pytest
from django.core.handlers.wsgi import WSGIHandler
from django.core.signals import got_request_exception, request_finished, request_started
from django.db import close_old_connections, connection, transaction

from tests.support.cast import client_for

CSRF = "c" * 32


class Application:
    """Answers as one user, and rolls each request back.

    Nothing commits, so no job or webhook delivery is ever handed to a worker.
    """

    def __init__(self):
        self.handler = WSGIHandler()
        self.cookies = self.crash = ""

    def sign_in(self, user):
        self.cookies = f"sessionid={client_for(user).session.session_key}; csrftoken={CSRF}"

    def note_crash(self, **signal):
        self.crash = "".join(traceback.format_exception(sys.exception(), limit=-6))

    def __call__(self, environ, start_response):
        self.crash = ""
        environ.pop("HTTP_AUTHORIZATION", None)
        environ |= {"HTTP_COOKIE": self.cookies, "HTTP_X_CSRFTOKEN": CSRF}
        with transaction.atomic():
            response = self.handler(environ, start_response)
            content = b"".join(response)
            response.close()
            if environ["REQUEST_METHOD"] != "GET" and response.status_code < 400:
                connection.check_constraints()  # As a commit would.
            transaction.set_rollback(True)
        return [content]


@pytest.fixture
def application(db, monkeypatch):
    """Fails the test if a request looks a name up or opens a connection."""
    attempts = []

    def refuse(address, *args, **options):
        attempts.append(address)
        raise OSError("These tests have no network.")

    monkeypatch.setattr(socket, "getaddrinfo", refuse)
    monkeypatch.setattr(socket, "create_connection", refuse)
    site = Application()
    got_request_exception.connect(site.note_crash)
    for signal in (request_started, request_finished):
        signal.disconnect(close_old_connections)
    yield site
    for signal in (request_started, request_finished):
        signal.connect(close_old_connections)
    got_request_exception.disconnect(site.note_crash)
    assert attempts == []
