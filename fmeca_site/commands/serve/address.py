"""The address to serve on."""

import errno
import http.client
import os
import socket
from collections.abc import Iterator
from contextlib import contextmanager

import psutil

from fmeca_site.installation import InstallationError
from fmeca_site.proxy import LOOPBACK_HOSTS

# An address that means "every interface", and how this machine reaches a server on it.
EVERY_INTERFACE = {"0.0.0.0": "127.0.0.1", "::": "::1"}


class Address:
    """Bound at once, so a busy port is known before anything starts; open only when ready."""

    def __init__(self, host: str, port: int) -> None:
        self.host, self.port = host.strip("[]") or "0.0.0.0", port
        self.socket = socket.socket(socket.AF_INET6 if ":" in self.host else socket.AF_INET)
        self.socket.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        with self._explaining_errors():
            self.socket.bind((self.host, port))
        self.port = self.socket.getsockname()[1]
        self.local_host = EVERY_INTERFACE.get(self.host, self.host)

    @property
    def url(self) -> str:
        return f"http://{_bracketed(self.local_host)}:{self.port}"

    @property
    def is_every_interface(self) -> bool:
        return self.host in EVERY_INTERFACE

    def open(self) -> None:
        with self._explaining_errors():
            self.socket.listen(2048)

    def allowed_hosts(self) -> str:
        """ALLOWED_HOSTS as the user set it, or this machine's names, and the host served on."""
        chosen = os.environ.get("ALLOWED_HOSTS")
        names = [chosen or ",".join(LOOPBACK_HOSTS), _bracketed(self.local_host)]
        if self.is_every_interface and not chosen:
            names += [_bracketed(self.host), *_names_of_this_machine()]
        return ",".join(names)

    def health(self) -> int | None:
        """The status that /healthz answers with, if it answers."""
        request = http.client.HTTPConnection(self.local_host, self.port, timeout=5)
        try:
            request.request("GET", "/healthz")
            return request.getresponse().status
        except (OSError, http.client.HTTPException):
            return None
        finally:
            request.close()

    @contextmanager
    def _explaining_errors(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            self.socket.close()
            raise InstallationError(self._explain(error)) from error

    def _explain(self, error: OSError) -> str:
        if error.errno == errno.EADDRINUSE:
            other = self.port % 65535 + 1
            return (
                f"Port {self.port} on {self.host} is already in use. Stop the program that has it, "
                f"or choose another: `fmeca serve --port {other}` or `make run PORT={other}`."
            )
        if error.errno == errno.EACCES:
            return f"Only root may serve on port {self.port}. Choose a port above 1023."
        if error.errno == errno.EADDRNOTAVAIL or isinstance(error, socket.gaierror):
            return f"{self.host} is not an address of this machine. For all of them, use 0.0.0.0."
        return f"Cannot serve on {self.host}, port {self.port}: {error.strerror}."


def _bracketed(host: str) -> str:
    return f"[{host}]" if ":" in host else host


def _names_of_this_machine() -> list[str]:
    name = socket.gethostname()
    addresses = [
        _bracketed(entry.address.partition("%")[0])
        for interface in psutil.net_if_addrs().values()
        for entry in interface
        if entry.family in (socket.AF_INET, socket.AF_INET6)
    ]
    return [name, name.partition(".")[0], f"{name}.local", *addresses]
