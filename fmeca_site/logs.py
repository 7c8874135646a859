"""Log lines, as text or JSON: one for each event, with its request's id and with no secret."""

import json
import logging
import re
import traceback
from contextvars import ContextVar
from datetime import UTC, datetime
from typing import Any

from fmeca_site.installation import InstallationError
from fmeca_site.outages import is_outage

LEVELS = ("DEBUG", "INFO", "WARNING", "ERROR")
_SLASH = "(?:/|%2F)+"
# In each, what follows the first group is hidden.
SECRETS = [
    re.compile(pattern, re.IGNORECASE)
    for pattern in (
        rf"((?:/|%2F)(?:setup|join|reset{_SLASH}\d+){_SLASH})[^\s/'\"]+",
        r"(/callback/?\?)[^\s'\"]+",
        r"(\bBearer\s+)[^\s'\"]+",
        r"(\bfmeca_)[\w-]{32,}",
        r"(\bpbkdf2_sha256\$)\S+",
        r"(://[^\s/:@]*:)[^\s/]+(?=@)",
        r"((?:password|secret|token)=)[^\s&]+",
    )
]

request_id: ContextVar[str | None] = ContextVar("request_id", default=None)


def without_secrets(text: str) -> str:
    for secret in SECRETS:
        text = secret.sub(r"\1[hidden]", text)
    return text


def _one_line(text: str) -> str:
    """Nothing that a user typed can start a line of its own, or steer a terminal."""
    return "".join(each if each.isprintable() else ascii(each)[1:-1] for each in text)


def _traceback(record: logging.LogRecord) -> list[str]:
    error = record.exc_info[1] if record.exc_info else None
    # A refused host or form is no fault in the program.
    if error is None or record.name.startswith("django.security"):
        return []
    lines = []
    for part in map(without_secrets, traceback.format_exception(error)):
        is_frame = part.startswith('  File "')
        lines += part.splitlines() if is_frame else [part.strip("\n")]
    return lines


class TextFormatter(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        request = f" [{request_id.get()}]" if request_id.get() else ""
        when = self.formatTime(record, "%Y-%m-%d %H:%M:%S")
        event = f"{when} {record.levelname}{request} {without_secrets(record.getMessage())}"
        return "\n    ".join(map(_one_line, [event, *_traceback(record)]))


class JsonFormatter(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        event = {
            "time": datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds"),
            "level": record.levelname,
            "logger": record.name,
            "message": without_secrets(record.getMessage()),
            "request_id": request_id.get(),
            "traceback": "\n".join(_traceback(record)) or None,
        }
        for name, value in getattr(record, "fields", {}).items():
            event[name] = without_secrets(value) if isinstance(value, str) else value
        return json.dumps({name: value for name, value in event.items() if value is not None})


FORMATTERS = {"text": TextFormatter, "json": JsonFormatter}


def _is_fault(record: logging.LogRecord) -> bool:
    """Every request has its own line already, so Django's is wanted only for a traceback."""
    return bool(record.exc_info and not is_outage(record.exc_info[1]))


def configuration(format: str, level: str) -> dict[str, Any]:
    format, level = format.lower() or "text", level.upper() or "WARNING"
    if format not in FORMATTERS:
        raise InstallationError(f"FMECA_LOG_FORMAT must be {' or '.join(FORMATTERS)}.")
    if level not in LEVELS:
        raise InstallationError(f"FMECA_LOG_LEVEL must be one of {', '.join(LEVELS)}.")
    return {
        "version": 1,
        "disable_existing_loggers": False,
        "formatters": {"chosen": {"()": FORMATTERS[format]}},
        "handlers": {"console": {"class": "logging.StreamHandler", "formatter": "chosen"}},
        # Below WARNING, libraries log every message and query, with what is in it.
        "root": {"handlers": ["console"], "level": max(level, "WARNING", key=LEVELS.index)},
        "loggers": {
            **{package: {"level": level} for package in ("fmeca_site", "rcm", "studies")},
            "django": {"handlers": [], "level": "NOTSET"},
            "django.request": {"level": "ERROR", "filters": [_is_fault]},
        },
    }
