import io
import json
import logging

import pytest
from django.db import OperationalError
from psycopg import errors

from fmeca_site import logs
from fmeca_site.installation import InstallationError

HOSTILE = "x\n2026-01-01 00:00:00 ERROR forged\r\x1b[2J\u2028\x85"


@pytest.fixture
def log(caplog):
    """Gives a function that starts collecting the log in a format."""
    caplog.set_level("INFO", "fmeca_site")
    handler = logging.StreamHandler(io.StringIO())
    logging.getLogger().addHandler(handler)

    def collect(format):
        handler.setFormatter(logs.FORMATTERS[format]())
        return handler.stream

    yield collect
    logging.getLogger().removeHandler(handler)


def failing_with(monkeypatch, api, error):
    def fail(*args, **kwargs):
        raise error

    monkeypatch.setattr("studies.jobs.api.JobList.get", fail)
    api.raise_request_exception = False
    return api.get("/api/v1/jobs/")


@pytest.mark.parametrize(
    "text",
    [
        "GET /setup/S3CRET/",
        "GET /join/S3CRET",
        "Forbidden: /reset/12/S3CRET/",
        "/accounts/login/?next=%2Fjoin%2FS3CRET%2F",
        "/accounts/oidc/sso/login/callback/?state=S3CRET&code=S3CRET",
        "Authorization: Bearer S3CRET",
        "unknown token fmeca_" + "S3CRET" * 7,
        "redis://:S3CRET@redis:6379/0",
        "postgresql://fmeca:S3@CRET@postgres/fmeca",
        "host=db password=S3CRET",
        "Failing row contains (1, pbkdf2_sha256$1000$S3CRET$S3CRET=, null)",
    ],
)
def test_secrets_are_hidden(text):
    assert "CRET" not in logs.without_secrets(text)


def test_a_request_is_logged_with_its_id_and_user_and_without_its_query(log, api, engineer):
    stream = log("json")
    response = api.get("/api/v1/jobs/?kind=private")
    event = json.loads(stream.getvalue())
    assert event["request_id"] == response["X-Request-ID"]
    assert (event["path"], event["status"], event["user"]) == ("/api/v1/jobs/", 200, engineer.id)
    assert "private" not in stream.getvalue()


@pytest.mark.parametrize(("given", "kept"), [("proxy-0123456789", True), ("a b\tc d e f", False)])
def test_a_proxys_request_id_is_kept_if_it_looks_like_one(client, given, kept):
    assert (client.get("/none", headers={"X-Request-ID": given})["X-Request-ID"] == given) is kept


def test_a_fault_is_traced_by_the_id_that_the_user_is_given(log, api, monkeypatch):
    stream = log("json")
    response = failing_with(monkeypatch, api, ValueError(f"/join/S3CRET/ {HOSTILE}"))
    fault, request = map(json.loads, stream.getvalue().splitlines())
    assert response.status_code == request["status"] == 500
    assert fault["request_id"] in response.json()["detail"]
    assert "ValueError: /join/[hidden]/" in fault["traceback"]


def test_hostile_text_stays_on_its_line(log, api, monkeypatch):
    stream = log("text")
    api.get("/x%0Aforged%1B")
    failing_with(monkeypatch, api, ValueError(HOSTILE))
    lines = stream.getvalue().splitlines()
    assert all(line.isprintable() for line in lines)
    address, message = (line for line in lines if "forged" in line)
    assert r"GET /x\nforged\x1b 404" in address
    assert message.startswith(r"    ValueError: x\n2026")


@pytest.mark.parametrize(
    ("cause", "status"),
    [
        (errors.AdminShutdown(), 503),
        (errors.OperationalError(), 503),
        (errors.TooManyColumns(), 500),
    ],
)
def test_only_an_outage_is_a_503_and_it_needs_no_traceback(log, api, monkeypatch, cause, status):
    stream, error = log("text"), OperationalError()
    error.__cause__ = cause
    assert failing_with(monkeypatch, api, error).json()["status"] == status
    assert ("Traceback" in stream.getvalue()) is (status == 500)


@pytest.mark.parametrize("chosen", [("xml", ""), ("", "loud")])
def test_an_unknown_format_or_level_is_refused(chosen):
    with pytest.raises(InstallationError, match="FMECA_LOG_"):
        logs.configuration(*chosen)
