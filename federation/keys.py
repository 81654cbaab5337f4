"""CURVE keys, as 40 characters of Z85, and the doorkeeper that admits only listed ones."""

import struct
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

import zmq
from zmq.utils import z85


@dataclass(frozen=True)
class CoordinatorKeys:
    secret: str = field(repr=False)
    # Each federate's public key. It admits that name and no other.
    allowed: Mapping[str, str]


@dataclass(frozen=True)
class FederateKeys:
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
    socket.curve_secretkey = keys.secret.encode("ascii")
    socket.curve_publickey = public_key(keys.secret).encode("ascii")
    socket.curve_serverkey = keys.coordinator.encode("ascii")


class Doorkeeper:
    """Without one, CURVE encrypts but admits any key."""

    def __init__(self, socket: zmq.Socket, keys: CoordinatorKeys, on_refusal: Callable[[str], None]) -> None:
        from zmq.auth.thread import ThreadAuthenticator

        self._allowed = {key.encode("ascii") for key in keys.allowed.values()}
        self._on_refusal = on_refusal
        self._authenticator = ThreadAuthenticator(socket.context)
        self._authenticator.configure_curve_callback("*", self)
        self._authenticator.start()
        socket.curve_secretkey = keys.secret.encode("ascii")
        socket.curve_server = True

    def callback(self, domain: str, key: bytes) -> bool:
        if key not in self._allowed:
            self._on_refusal(f"its key {key.decode('ascii')} is not among the allowed keys")
        return key in self._allowed

    def close(self) -> None:
        self._authenticator.stop()
