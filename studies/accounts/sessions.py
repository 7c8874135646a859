"""Finding a browser's session and user. The ORM's way took half the time of a worksheet's poll."""

from typing import Any

from allauth.account import auth_backends
from django.conf import settings
from django.contrib.auth import BACKEND_SESSION_KEY
from django.contrib.auth.models import User
from django.contrib.sessions.backends import db
from django.utils import timezone

from studies.sql import fetch_prepared, records

SESSION = "SELECT session_data FROM django_session WHERE session_key = %s AND expire_date > %s"


class SessionStore(db.SessionStore):
    def __init__(self, session_key: str | None = None) -> None:
        # A cookie may hold anything, even a NUL, which PostgreSQL cannot compare.
        super().__init__(session_key if session_key and session_key.isalnum() else None)

    def load(self) -> dict[str, Any]:
        for (stored,) in fetch_prepared(SESSION, self.session_key, timezone.now()):
            session = self.decode(stored)
            # Django signs out a session that names another backend, as allauth's own would be.
            if BACKEND_SESSION_KEY in session:
                session[BACKEND_SESSION_KEY] = settings.AUTHENTICATION_BACKENDS[0]
            return session
        return super().load()


class AuthenticationBackend(auth_backends.AuthenticationBackend):
    def get_user(self, user_id: int) -> User | None:
        return next(iter(records(User, "id = %s AND is_active", user_id)), None)
