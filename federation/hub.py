"""The coordinator's socket: it admits federates, carries their messages and notices when one is lost.

Any peer may send anything. Its messages reach the caller only once it has been admitted to a place, and only if they
are well formed. `receive` waits briefly and takes a bounded number, so the caller can keep to its time limits.
"""

import contextlib
from collections import deque
from collections.abc import Callable, Mapping
from time import monotonic
from typing import Any

import zmq

from federation import sockets, wire
from federation.admission import Place, objection
from federation.errors import FederateError
from federation.keys import CoordinatorKeys, post_doorkeeper
from federation.limits import Limits

# pyzmq's enumerations are slow to combine and compare.
_SNDMORE, _POLLIN = int(zmq.SNDMORE), int(zmq.POLLIN)

ROLL_CALL_EVERY = 0.25  # seconds
_TIME_TO_HANG_UP = 3.0
_REFUSALS_KEPT = 8


class Hub:
    """`notice` is told of each refusal and each ignored message, for the display."""

    def __init__(
        self,
        address: str,
        places: Mapping[str, Place],
        limits: Limits,
        keys: CoordinatorKeys | None = None,
        notice: Callable[[str], None] = lambda _: None,
    ) -> None:
        endpoint = sockets.endpoint(address, encrypted=keys is not None)
        self.limits = limits
        # Why each federate's last message was ignored, if one was.
        self.ignored: dict[str, str] = {}
        self._places = places
        self._complete = False
        self._notice = notice
        self._identities: dict[str, bytes] = {}
        self._members: dict[bytes, tuple[str, wire.Decoder]] = {}
        self._refusals: deque[str] = deque(maxlen=_REFUSALS_KEPT)
        self._context = zmq.Context()
        self._socket = sockets.new_socket(self._context, zmq.ROUTER, endpoint, limits.liveness_limit)
        self._socket.router_mandatory = True
        self._encrypted = keys is not None
        if keys is not None:
            post_doorkeeper(self._socket, keys, lambda why: self._note_refusal("a peer", why))
        try:
            self._socket.bind(endpoint)
        except zmq.ZMQError as error:
            self.close()
            raise sockets.AddressError(
                f"cannot listen on {address}: {zmq.strerror(error.errno or 0)}. "
                "Give an IP address of this machine (0.0.0.0 for all) and a free port"
            ) from None
        self.address = self._socket.getsockopt_string(zmq.LAST_ENDPOINT)

    @property
    def joined(self) -> list[str]:
        return sorted(self._identities)

    def gather(self, watch: Callable[[list[str]], None] = lambda _: None) -> None:
        """Wait until every place is taken. `watch` is given those awaited. One who leaves may join again."""
        deadline, roll_call_at = monotonic() + self.limits.join_limit, 0.0
        while True:
            if monotonic() > roll_call_at or len(self._identities) == len(self._places):
                roll_call_at = monotonic() + ROLL_CALL_EVERY
                for name in self.roll_call():
                    self._notice(f'"{name}" left before the run began')
            awaited = sorted(self._places.keys() - self._identities.keys())
            watch(awaited)
            if not awaited:
                self._complete = True
                return
            if monotonic() > deadline:
                raise self._never_joined(awaited)
            for name, message in self.receive():
                self.ignore(name, f'"{message[0]}" came before the run began')

    def send(self, name: str, *message: Any) -> bool:
        """False if the federate's connection is gone."""
        return name in self._identities and self._send(self._identities[name], message)

    def receive(self) -> list[tuple[str, wire.Message]]:
        """The members' well-formed messages that are ready, after a short wait for the first."""
        socket, messages = self._socket, list[tuple[str, wire.Message]]()
        for _ in range(len(self._places) + 16):  # Bounded, so that a flood cannot stop the caller's clocks.
            try:
                identity = socket.recv()
            except zmq.Again:
                break
            if identity not in self._members:
                self._meet(identity)
            elif message := self._read(identity):
                messages.append(message)
            if not socket.get(zmq.EVENTS) & _POLLIN:  # type: ignore[operator]
                break
        return messages

    def roll_call(self) -> list[str]:
        """Those whose connection has closed, or been silent for the liveness limit, since the last call."""
        return [name for name in self.joined if not self._is_there(name)]

    def ignore(self, name: str, why: str) -> None:
        """Tell a federate that its message was not used, and keep the reason in case it then stalls."""
        if self.ignored.get(name) != why:
            self._notice(f'ignored a message from "{name}": {why}')
        self.ignored[name] = why
        self.send(name, "ignored", why)

    def close(self, why: str = "") -> None:
        """Tell every federate to stop. `why` is empty when all went well."""
        if self._socket.closed:
            return
        for name in self._identities:
            self.send(name, "stop", why)
        # Were this end to hang up first, a reset could overtake the good news.
        deadline = monotonic() + _TIME_TO_HANG_UP
        while not why and self._identities and monotonic() < deadline:
            if self._socket.poll(5):
                self.receive()
            self.roll_call()
        self._socket.close(linger=500)
        self._context.term()

    def _send(self, identity: bytes, message: tuple[Any, ...]) -> bool:
        try:
            for part in wire.encode(*message):
                self._socket.send(identity, _SNDMORE)
                self._socket.send(part)
        except zmq.ZMQError as error:
            if error.errno not in (zmq.EHOSTUNREACH, zmq.EAGAIN):
                raise
            return False
        return True

    def _is_there(self, name: str) -> bool:
        if self.send(name, "tick"):
            return True
        del self._members[self._identities.pop(name)]
        return False

    def _read(self, identity: bytes) -> tuple[str, wire.Message] | None:
        name, decoder = self._members[identity]
        part = self._socket.recv()
        try:
            self._expect_no_more_frames()
            message = decoder.feed(part)
        except wire.Malformed as error:
            self.ignore(name, str(error))
            return None
        return (name, message) if message else None

    def _expect_no_more_frames(self) -> None:
        if self._socket.get(zmq.RCVMORE):
            while self._socket.get(zmq.RCVMORE):
                self._socket.recv()
            raise wire.Malformed("each part must be a single frame")

    def _meet(self, identity: bytes) -> None:
        frame = self._socket.recv(copy=False)
        try:
            self._expect_no_more_frames()
            message = wire.Decoder(wire.FROM_FEDERATE, wire.LARGEST_JOIN).feed(frame.bytes)
        except wire.Malformed as error:
            self._refuse(identity, "a peer", str(error))
            return
        if message is None or message[0] != "join":
            self._refuse(identity, "a peer", 'its first message must be "join"')
            return
        _, _, name, parameters_hash, secret = message
        why = objection(self._places, name, parameters_hash, secret, _key_of(frame) if self._encrypted else "")
        if not why and (self._complete or (name in self._identities and self._is_there(name))):
            why = "a federate of that name has already joined"
        if why:
            self._refuse(identity, f'"{name}"' if name in self._places else f"{name[:40]!r}", why)
            return
        self._identities[name] = identity
        self._members[identity] = (name, wire.Decoder(wire.FROM_FEDERATE))
        self.send(name, "welcome")

    def _refuse(self, identity: bytes, who: str, why: str) -> None:
        self._send(identity, ("refused", why))
        self._note_refusal(who, why)

    def _note_refusal(self, who: str, why: str) -> None:
        if (refusal := f"refused {who}: {why}") not in list(self._refusals):
            self._refusals.append(refusal)
            self._notice(refusal)

    def _never_joined(self, awaited: list[str]) -> FederateError:
        names = ", ".join(f'"{name}"' for name in awaited)
        lines = [
            f"federate{'s' * (len(awaited) > 1)} {names} never joined within the join limit of "
            f"{self.limits.join_limit:g} s. Start each with this coordinator's address, or raise join_limit.",
            *(f"The coordinator {refusal}." for refusal in list(self._refusals)),
        ]
        return FederateError(awaited[0], "\n".join(lines))


def _key_of(frame: zmq.Frame) -> str:
    """The public key that the doorkeeper admitted. The peer cannot set it."""
    with contextlib.suppress(zmq.ZMQError):
        return str(frame.get("User-Id"))  # type: ignore[arg-type]
    return ""
