"""The Celery workers, and the scheduler of periodic jobs."""

import os
import socket
import warnings
from functools import partial

from celery.exceptions import SecurityWarning
from kombu.exceptions import OperationalError

from fmeca_site.celery import app
from fmeca_site.embedded.supervisor import Child
from fmeca_site.installation import InstallationError

# Each queue has a worker of its own, so that long reports never hold up an import.
PROCESSES_BY_QUEUE = {"default": min(max(os.cpu_count() or 1, 2), 4), "reports": 2}


def check_broker() -> None:
    try:
        with app.connection_for_write(connect_timeout=15) as broker:
            broker.ensure_connection(max_retries=0)
    except (OperationalError, KeyError, ValueError) as error:
        raise InstallationError(f"Cannot reach the job queue in REDIS_URL: {error}") from error


def children(listener: socket.socket) -> list[Child]:
    # The system checks need not run again in each worker.
    os.environ["CELERY_SKIP_CHECKS"] = "1"
    commands = {f"{queue} worker": _worker(queue) for queue in PROCESSES_BY_QUEUE}
    commands["scheduler"] = ["beat", "--scheduler=celery.beat:Scheduler"]
    return [Child(name, partial(_run, command, listener)) for name, command in commands.items()]


def _worker(queue: str) -> list[str]:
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


def _run(command: list[str], listener: socket.socket) -> None:
    listener.close()
    # Celery's banners and farewells go to standard output; problems go to standard error.
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
    # Running as root is supported, and only JSON messages are accepted.
    warnings.simplefilter("ignore", SecurityWarning)
    app.start(["--quiet", *command, "--loglevel=WARNING"])
