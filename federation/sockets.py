"""ZeroMQ addresses, and the socket options that both ends share."""

import ipaddress
import re
from socket import AF_INET, AF_INET6, getaddrinfo

import zmq

from federation import wire

# The longest that either end blocks before it looks at its clocks, in seconds.
GLANCE = 0.1

_ADDRESS = re.compile(r"(?:tcp://)?(?P<host>\[[0-9a-fA-F:.]+\]|[A-Za-z0-9_.-]+|\*):(?P<port>[0-9]{1,5}|\*)")


class AddressError(ValueError):
    """An address that cannot be used. The text says how to mend it."""


class NeedsKeys(AddressError):
    """An address that other machines could reach, and no keys."""


def endpoint(address: str, *, encrypted: bool) -> str:
    """`address` as ZeroMQ takes it. Anything but loopback must be encrypted."""
    match = _ADDRESS.fullmatch(address.strip())
    if match is None or (match["port"] != "*" and not 0 < int(match["port"]) < 2**16):
        raise AddressError(
            f'"{address}" is not an address. Write HOST:PORT, such as 127.0.0.1:5555 (ports go to 65535)'
        )
    host = "127.0.0.1" if match["host"].lower() == "localhost" else match["host"]
    if not encrypted and not _is_loopback(host):
        raise NeedsKeys(f"{address} is not a loopback address, so it needs keys")
    return f"tcp://{host}:{match['port']}"


def peer_endpoint(address: str, *, encrypted: bool) -> str:
    """As `endpoint`, to connect to. ZeroMQ would try a misspelt host in silence until the join limit."""
    found = endpoint(address, encrypted=encrypted)
    host, _, port = found.removeprefix("tcp://").rpartition(":")
    # Linux takes "any interface" for this machine; Windows does not.
    if port == "*" or host in ("*", "0.0.0.0", "[::]"):
        raise AddressError(f"cannot connect to {address}: give the coordinator's own host and port")
    try:
        # As the socket will: it looks a name up in IPv4 alone.
        getaddrinfo(host.strip("[]"), None, AF_INET6 if "[" in host else AF_INET)
    except (OSError, UnicodeError):
        raise AddressError(f'no host "{host}" can be found. Check its spelling, or give its IP address') from None
    return found


def new_socket(context: zmq.Context, kind: int, address: str, liveness_limit: float | None) -> zmq.Socket:
    """Not yet bound or connected. It sends heartbeats if there is a `liveness_limit`."""
    socket = context.socket(kind)
    # At a high-water mark messages vanish or a live peer looks dead. The protocol bounds the queues instead.
    socket.sndhwm = socket.rcvhwm = 0
    socket.maxmsgsize = wire.LARGEST_PART + 64  # CURVE wraps each part
    socket.rcvtimeo = socket.sndtimeo = round(GLANCE * 1000)
    socket.linger = 0
    socket.ipv6 = "[" in address
    if liveness_limit is not None:
        # ZeroMQ's own thread answers these, so a peer that is busy computing stays alive.
        socket.heartbeat_ivl = _milliseconds(min(1, liveness_limit / 4))
        socket.heartbeat_timeout = _milliseconds(liveness_limit)
    return socket


def _milliseconds(seconds: float) -> int:
    return max(1, round(min(seconds * 1000, 2**31 - 1)))


def _is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host.strip("[]")).is_loopback
    except ValueError:
        return False
