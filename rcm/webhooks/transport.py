"""One POST, to an address that was checked, within a deadline. A redirect is just an answer.

HTTP libraries time each read, so a receiver that drips bytes could hold a worker for ever.
"""

import socket
import ssl
import threading
from collections.abc import Iterator, Mapping, Sequence
from contextlib import closing, contextmanager, suppress
from http.client import HTTPConnection, HTTPException
from typing import NamedTuple

from rcm.webhooks.targets import Address, Target, Unreachable

CONNECT_SECONDS = 3.0
ANSWER_SECONDS = 10.0
ADDRESSES_TRIED = 3
BYTES_READ = 1_000


class Answer(NamedTuple):
    status: int
    text: str
    """The start of the body."""


def post(
    target: Target, addresses: Sequence[Address], headers: Mapping[str, str], body: bytes
) -> Answer:
    with (
        _connect(addresses, target.port) as plain,
        _deadline(plain) as passed,
        closing(HTTPConnection(target.host, target.port)) as connection,
    ):
        try:
            connection.sock = _secured(plain, target.host) if target.is_secure else plain
            connection.request("POST", target.path, body, {**headers, "Host": target.authority})
            with connection.getresponse() as response:
                start = b""
                with suppress(OSError, HTTPException):  # The status has said all that counts.
                    start = response.read(BYTES_READ)
                return Answer(response.status, start.decode(errors="replace").replace("\0", ""))
        except (OSError, HTTPException) as error:
            raise Unreachable(_in_words(error, passed.is_set())) from None


def _connect(addresses: Sequence[Address], port: int) -> socket.socket:
    cause = ""
    for address in addresses[:ADDRESSES_TRIED]:
        try:
            return socket.create_connection((str(address), port), CONNECT_SECONDS)
        except OSError as error:
            cause = error.strerror or "Timed out"
    raise Unreachable(f"Could not connect: {cause}.")


def _secured(plain: socket.socket, host: str) -> socket.socket:
    return ssl.create_default_context().wrap_socket(plain, server_hostname=host.rstrip("."))


@contextmanager
def _deadline(connected: socket.socket) -> Iterator[threading.Event]:
    passed = threading.Event()
    connected.settimeout(2 * ANSWER_SECONDS)
    # A copy, because TLS takes the socket over.
    with connected.dup() as copy:

        def hang_up() -> None:
            passed.set()
            with suppress(OSError):
                copy.shutdown(socket.SHUT_RDWR)

        timer = threading.Timer(ANSWER_SECONDS, hang_up)
        timer.start()
        try:
            yield passed
        finally:
            timer.cancel()
            timer.join()


def _in_words(error: Exception, is_late: bool) -> str:
    if is_late:
        return f"No answer within {ANSWER_SECONDS:g} seconds."
    if isinstance(error, ssl.SSLCertVerificationError):
        return f"The certificate was refused: {error.verify_message}"
    if isinstance(error, ssl.SSLError):
        return "No secure connection could be made. Does the receiver speak HTTPS on this port?"
    return "The receiver hung up, or did not answer in HTTP."
