"""Where a webhook may be sent. Otherwise any lead could make the server call its own network."""

import re
import socket
from collections.abc import Sequence
from ipaddress import IPv4Address, IPv4Network, IPv6Address, IPv6Network, ip_address
from typing import NamedTuple
from urllib.parse import urlsplit

Address = IPv4Address | IPv6Address
Network = IPv4Network | IPv6Network

PORTS = {"http": 80, "https": 443}
HOST_NAME = re.compile(r"(?=.{1,253}$)([a-z0-9_-]{1,63}\.)*[a-z0-9_-]{1,63}\.?")
NAT64 = IPv6Network("64:ff9b::/96")
# Older Pythons count most of this block of protocol addresses as global.
IETF_PROTOCOLS = IPv4Network("192.0.0.0/24")


class Unreachable(Exception):
    """Says why, in words for the delivery log."""


class Target(NamedTuple):
    is_secure: bool
    host: str
    port: int
    authority: str
    path: str


def target_of(url: str) -> Target:
    if not re.fullmatch(r"[!-~]+", url):
        raise Unreachable("Write the address in ASCII with no spaces: percent-encode the rest.")
    try:
        parts = urlsplit(url)
        host, port = parts.hostname or "", parts.port
    except ValueError:
        raise Unreachable("The host or the port cannot be read.") from None
    if parts.scheme not in PORTS:
        raise Unreachable("Start the address with https:// or http://.")
    if "@" in parts.netloc:
        raise Unreachable("Leave out the user and password: deliveries are signed instead.")
    if port == 0 or "%" in host or not (_written_address(host) or HOST_NAME.fullmatch(host)):
        raise Unreachable("The host or the port cannot be read.")
    path = (parts.path or "/") + (f"?{parts.query}" if parts.query else "")
    return Target(parts.scheme == "https", host, port or PORTS[parts.scheme], parts.netloc, path)


def check_as_written(target: Target, allowed: Sequence[Network]) -> None:
    """What can be told without asking DNS, whose answer only counts at the time of sending."""
    if address := _written_address(target.host):
        _check(address, allowed)


def checked_addresses(target: Target, allowed: Sequence[Network]) -> list[Address]:
    """Connect to these and never to the name, which may resolve differently the next time."""
    written = _written_address(target.host)
    addresses = [written] if written else resolve(target.host)
    for address in addresses:
        _check(address, allowed)
    return addresses


def resolve(host: str) -> list[Address]:
    try:
        found = socket.getaddrinfo(host, None, type=socket.SOCK_STREAM)
    except OSError:
        raise Unreachable(f"The name {host} was not found.") from None
    return list(dict.fromkeys(ip_address(each[4][0]) for each in found))


def _written_address(host: str) -> Address | None:
    if host.rstrip(".").rpartition(".")[2] == "localhost":
        return IPv4Address("127.0.0.1")
    try:
        # `inet_aton` also reads the old spellings, such as 127.1 and 0x7f000001.
        return IPv6Address(host) if ":" in host else IPv4Address(socket.inet_aton(host))
    except (OSError, ValueError):
        return None


def _check(address: Address, allowed: Sequence[Network]) -> None:
    reached = _unwrapped(address)
    if not (_is_public(reached) or any(reached in network for network in allowed)):
        raise Unreachable(
            f"{reached} is not a public address. A site admin can allow it under Webhook networks."
        )


def _unwrapped(address: Address) -> Address:
    """The IPv4 address that an IPv6 one leads to, if it does."""
    if isinstance(address, IPv4Address):
        return address
    if address in NAT64:
        return IPv4Address(address.packed[-4:])
    return address.ipv4_mapped or address.sixtofour or address


def _is_public(address: Address) -> bool:
    special = (
        address.is_site_local if isinstance(address, IPv6Address) else address in IETF_PROTOCOLS
    )
    return address.is_global and not (special or address.is_multicast or address.is_reserved)
