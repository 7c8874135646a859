"""The web server: gunicorn, on a socket that is already open."""

import os
import socket
from typing import Any

from django.conf import settings
from django.core.handlers.wsgi import WSGIHandler
from gunicorn.app.base import BaseApplication
from gunicorn.glogging import Logger

from fmeca_site.commands.serve.turns import THREADS, SavesFirst
from fmeca_site.embedded.supervisor import GRACE_SECONDS, Child


def child(listener: socket.socket) -> Child:
    # Loaded before the fork, so that a restart costs nothing.
    from fmeca_site.wsgi import application

    return Child("web server", lambda: WebServer(application, listener).run())


def _options(listener: socket.socket) -> dict[str, Any]:
    return {
        "bind": f"fd://{os.dup(listener.fileno())}",
        "proc_name": "fmeca",
        # Every open worksheet polls once a second. Threads keep a slow request from delaying those,
        # and a connection kept alive between polls ties up no thread.
        "worker_class": "gthread",
        "workers": settings.WEB_PROCESSES,
        "threads": THREADS,
        "keepalive": 5,
        "timeout": 120,
        "graceful_timeout": GRACE_SECONDS - 2,
        "preload_app": True,
        "loglevel": "warning",
        "logger_class": SharedLog,
        # Filters live in the URL.
        "limit_request_line": 8190,
        "control_socket_disable": True,
    }


class SharedLog(Logger):
    """gunicorn's own messages quote addresses, so they too go through the site's formatter."""

    def setup(self, cfg: Any) -> None:
        super().setup(cfg)
        self.error_log.handlers.clear()
        self.error_log.propagate = True


class WebServer(BaseApplication):
    def __init__(self, application: WSGIHandler, listener: socket.socket) -> None:
        self.application = application
        self.listener = listener
        super().__init__()

    def load_config(self) -> None:
        for name, value in _options(self.listener).items():
            self.cfg.set(name, value)

    def load(self) -> SavesFirst:
        return SavesFirst(self.application)
