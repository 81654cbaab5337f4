"""CURVE keys, as 40 characters of Z85, and the doorkeeper that admits only listed ones."""

import contextlib
import struct
import threading
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

import zmq
from zmq.utils import z85


@dataclass(frozen=True)
class CoordinatorKeys:
    """What the coordinator needs to encrypt its socket and to know its federates."""

    secret: str = field(repr=False)
    # Each federate's public key. It admits that name and no other.
    allowed: Mapping[str, str]


@dataclass(frozen=True)
class FederateKeys:
    """A federate's secret key, and the coordinator's public one."""

    secret: str = field(repr=False)
    coordinator: str


def is_key(text: object) -> bool:
    try:
        return isinstance(text, str) and len(text) == 40 and z85.encode(z85.decode(text)).decode() == text
    except (ValueError, KeyError, struct.error):
        return False


def new_secret_key() -> str:
    return zmq.curve_keypair()[1].decode("ascii")


def public_key(secret: str) -> str:
    return zmq.curve_public(secret.encode("ascii")).decode("ascii")


def encrypt(socket: zmq.Socket, keys: FederateKeys) -> None:
    """Set up a federate's socket, before it connects."""
    socket.curve_secretkey = z85.decode(keys.secret)
    socket.curve_publickey = z85.decode(public_key(keys.secret))
    socket.curve_serverkey = z85.decode(keys.coordinator)


def post_doorkeeper(socket: zmq.Socket, keys: CoordinatorKeys, on_refusal: Callable[[str], None]) -> None:
    """Encrypt `socket`, and admit only the allowed keys, until its context ends. CURVE alone admits any key.

    This answers ZeroMQ's requests itself (RFC 27). pyzmq's authenticator needs an event loop that Windows lacks.
    """
    door = socket.context.socket(zmq.REP)
    door.linger = 0
    door.bind("inproc://zeromq.zap.01")
    arguments = (door, set(keys.allowed.values()), on_refusal)
    threading.Thread(target=_keep_door, args=arguments, name="labfed-doorkeeper", daemon=True).start()
    socket.zap_domain = b"labfed"  # libzmq's manual promises to ask only where there is a domain.
    socket.curve_secretkey = z85.decode(keys.secret)
    socket.curve_server = True


def _keep_door(door: zmq.Socket, allowed: set[str], on_refusal: Callable[[str], None]) -> None:
    with door, contextlib.suppress(zmq.ContextTerminated):
        while True:
            version, request, *_, presented = door.recv_multipart()
            key = z85.encode(presented)
            admitted = key.decode("ascii") in allowed
            if not admitted:
                on_refusal(f"its key {key.decode('ascii')} is not among the allowed keys")
            # The status, its text, the User-Id that the peer's messages will bear, and no metadata.
            verdict = (b"200", b"OK", key, b"") if admitted else (b"400", b"Unknown key", b"", b"")
            door.send_multipart([version, request, *verdict])
