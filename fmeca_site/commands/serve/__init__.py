"""`fmeca serve`: start everything, keep it running, and stop it all together."""

import argparse
import os
import signal
import time
from contextlib import suppress
from types import FrameType

from fmeca_site import database, installation
from fmeca_site.commands.serve.address import Address
from fmeca_site.commands.serve.loading import application_loaded
from fmeca_site.embedded import valkey
from fmeca_site.embedded.postgres import Postgres
from fmeca_site.embedded.supervisor import STOP_SIGNALS, Supervisor, supervising
from fmeca_site.installation import InstallationError

START_SECONDS = 120


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--port", type=_port, default=8000, metavar="N", help="8000 by default; 0 for any free port"
    )
    parser.add_argument(
        "--host",
        default="127.0.0.1",
        metavar="H",
        help="127.0.0.1 by default, which is this machine only; 0.0.0.0 for every interface",
    )


def _port(text: str) -> int:
    if not (text.isdecimal() and int(text) <= 65535):
        raise argparse.ArgumentTypeError(f"{text!r} is not a port number from 0 to 65535")
    return int(text)


class StopRequest:
    """Ctrl-C, SIGTERM or a closed terminal. Only the first interrupts, so stopping can finish."""

    def __init__(self) -> None:
        self.made = False
        for number in STOP_SIGNALS:
            under_nohup = number == signal.SIGHUP and signal.getsignal(number) == signal.SIG_IGN
            if not under_nohup:
                signal.signal(number, self._receive)

    def _receive(self, number: int, frame: FrameType | None) -> None:
        if not self.made:
            self.made = True
            raise KeyboardInterrupt


def run(args: argparse.Namespace) -> int:
    stop = StopRequest()
    data = installation.data_dir()
    with suppress(KeyboardInterrupt), supervising(data) as supervisor:
        address = Address(args.host, args.port)
        os.environ["ALLOWED_HOSTS"] = address.allowed_hosts()
        _say(f"Starting FMECA with its data in {data}")
        with address.socket, database.running() as postgres:
            try:
                _start(supervisor, address)
                while not stop.made:
                    time.sleep(0.5)
                    _revive(supervisor, postgres)
            finally:
                stop.made = True
                supervisor.stop()
    _say("FMECA has stopped.")
    return 0


def _start(supervisor: Supervisor, address: Address) -> None:
    if installation.embeds_redis():
        valkey.start(supervisor)
    with application_loaded():
        # These need Django's settings.
        from fmeca_site.commands.serve import web, workers
        from studies.accounts.setup import first_admin_path

        try:
            database.migrate()
            workers.check_broker()
            first_admin = first_admin_path()
            children = [web.child(address.socket), *workers.children(address.socket)]
        finally:
            database.disconnect()
    address.open()
    for child in children:
        supervisor.start(child)
    _wait_until_healthy(supervisor, address)
    _say(_welcome(address, first_admin))


def _wait_until_healthy(supervisor: Supervisor, address: Address) -> None:
    deadline = time.monotonic() + START_SECONDS
    while (status := address.health()) != 200:
        if dead := supervisor.dead_children():
            raise InstallationError(f"The {dead[0].name} did not start. Its error is above.")
        if time.monotonic() > deadline or status not in (None, 503):
            raise InstallationError(f"{address.url}/healthz answered {status or 'nothing'}.")
        time.sleep(0.05)


def _welcome(address: Address, first_admin: str | None) -> str:
    lines = ["", f"FMECA is running at {address.url}/"]
    if address.is_every_interface:
        lines += [f"Other machines reach it on port {address.port}, by a name in ALLOWED_HOSTS."]
    if first_admin:
        lines += ["", "Create the first admin with this link, which works once:"]
        public_url = os.environ.get("FMECA_URL", "").strip().rstrip("/")
        lines += [f"    {public_url or address.url}{first_admin}"]
    if not (installation.assets_dir() / "app").is_dir():
        lines += ["", "The styles and scripts are not built. Run `make assets` and start again."]
    return "\n".join([*lines, "", "Press Ctrl-C to stop."])


def _revive(supervisor: Supervisor, postgres: Postgres | None) -> None:
    if postgres and not postgres.is_running():
        _say("The database stopped. Starting it again.")
        postgres.ensure_running()
    for child in supervisor.restart_the_dead():
        _say(f"The {child.name} stopped, and was started again.")


def _say(message: str) -> None:
    # Losing the terminal is no reason to stop serving, or to stop tidying up.
    with suppress(OSError):
        print(message, flush=True)
