"""The Celery workers, and the scheduler of periodic jobs."""

import os
import socket
import warnings
from functools import partial
from importlib import import_module

from celery.exceptions import SecurityWarning
from kombu.exceptions import OperationalError

from fmeca_site.celery import PROCESSES_BY_QUEUE, app
from fmeca_site.embedded.supervisor import Child
from fmeca_site.installation import InstallationError

SCHEDULER = ["beat"]
# Celery would otherwise import these in each fork.
PRELOADED = ("bin.celery", "apps.beat", "apps.worker", "concurrency.prefork", "worker.consumer")


def check_broker() -> None:
    try:
        with app.connection_for_write(connect_timeout=15) as broker:
            broker.ensure_connection(max_retries=0)
    except (OperationalError, KeyError, ValueError) as error:
        raise InstallationError(f"Cannot reach the job queue in REDIS_URL: {error}") from error


def children(listener: socket.socket) -> list[Child]:
    for module in PRELOADED:
        import_module(f"celery.{module}")
    commands = {f"{queue} worker": worker(queue) for queue in PROCESSES_BY_QUEUE}
    commands["scheduler"] = SCHEDULER
    return [Child(name, partial(_run_forked, each, listener)) for name, each in commands.items()]


def worker(queue: str) -> list[str]:
    return [
        "worker",
        f"--queues={queue}",
        f"--hostname={queue}-{os.getpid()}@%h",
        "--pool=prefork",
        f"--concurrency={PROCESSES_BY_QUEUE[queue]}",
        "--prefetch-multiplier=1",
        # Workers have nothing to tell each other, and asking costs a second at each start.
        *("--without-gossip", "--without-mingle", "--without-heartbeat"),
    ]


def _run_forked(command: list[str], listener: socket.socket) -> None:
    listener.close()
    run(command)


def run(command: list[str]) -> int:
    # The system checks run with the migrations, and need not run again in each worker.
    os.environ["CELERY_SKIP_CHECKS"] = "1"
    # Celery's banners and farewells go to standard output; problems go to standard error.
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
    # Running as root is supported, and only JSON messages are accepted.
    warnings.simplefilter("ignore", SecurityWarning)
    return app.start(["--quiet", *command, "--loglevel=WARNING"]) or 0
