"""Gives each request an id, and a line in the log."""

import logging
import re
import secrets
import time
from typing import Any

from allauth import app_settings as allauth_settings
from django.http import HttpRequest, HttpResponse
from django.utils.functional import LazyObject, empty

from fmeca_site.logs import request_id
from fmeca_site.middleware import Handler

PLAUSIBLE_ID = re.compile(r"[A-Za-z0-9-]{8,64}")
PROBES = ("/healthz", "/readyz")

logger = logging.getLogger(__name__)


def log_requests(get_response: Handler) -> Handler:
    def middleware(request: HttpRequest) -> HttpResponse:
        given = request.headers.get("X-Request-ID", "")
        chosen = given if PLAUSIBLE_ID.fullmatch(given) else secrets.token_hex(8)
        earlier, started = request_id.set(chosen), time.monotonic()
        try:
            response = get_response(request)
            response["X-Request-ID"] = chosen
            _log(request, response.status_code, time.monotonic() - started)
        finally:
            request_id.reset(earlier)
        return response

    return middleware


def _log(request: HttpRequest, status: int, seconds: float) -> None:
    level = logging.WARNING if status >= 500 else logging.INFO
    if request.path in PROBES:
        level -= logging.INFO - logging.DEBUG
    if logger.isEnabledFor(level):
        # Never the query, which may hold a sign-in code or a link to go on to.
        fields = {
            "method": request.method,
            "path": request.path,
            "status": status,
            "ms": round(seconds * 1000),
            "client": _client(request),
            "user": _user_id(request),
        }
        logger.log(
            level, "%(method)s %(path)s %(status)s %(ms)s ms", fields, extra={"fields": fields}
        )


def _client(request: HttpRequest) -> str | None:
    """Each proxy adds the address that it saw. Anything before those is the visitor's own claim."""
    forwarded = request.headers.get("X-Forwarded-For", "").replace(",", " ").split()
    proxies = allauth_settings.TRUSTED_PROXY_COUNT
    return forwarded[-proxies] if 0 < proxies <= len(forwarded) else request.META.get("REMOTE_ADDR")


def _user_id(request: HttpRequest) -> int | None:
    """Only if the request has looked its user up: the database may be down."""
    user: Any = getattr(request, "user", None)
    if issubclass(type(user), LazyObject) and user._wrapped is empty:
        return None
    return getattr(user, "id", None)
