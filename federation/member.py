"""A federate's end of the socket: it joins, then answers the coordinator until told to stop.

The model runs in the thread that owns the socket, so nothing is read during a window. A second thread watches the
connection, and ends a federate that is still computing after its coordinator has gone.
"""

import contextlib
import threading
from collections.abc import Callable
from time import monotonic, perf_counter
from typing import Any, Self

import zmq
from zmq.utils.monitor import recv_monitor_message

from federation import errors, sockets, wire
from federation.contract import Federate, HandOff
from federation.keys import FederateKeys, encrypt
from federation.tracebacks import cause_of

Build = Callable[[dict[str, Any]], Federate]

_GONE = "the coordinator has gone: it ended the run, was stopped or frozen, or the network was cut"
_HANDSHAKES_TRIED = 5
# Seconds for a window to end once the coordinator is lost, so that its last words can be read.
_GRACE = 1.0


class Dismissed(Exception):
    """The run ended badly, or was never reached. The text says why."""


class Refused(Dismissed):
    """The coordinator would not admit this federate."""


class Member:
    """`abandon` must end the process: another thread calls it if the coordinator goes in mid-window."""

    def __init__(
        self,
        address: str,
        abandon: Callable[[str], None],
        liveness_limit: float | None = None,
        keys: FederateKeys | None = None,
    ) -> None:
        endpoint = sockets.peer_endpoint(address, encrypted=keys is not None)
        self._address = address
        self._abandon = abandon
        self._decoder = wire.Decoder(wire.FROM_COORDINATOR)
        self._trouble: Dismissed | None = None
        self._computing = False
        self._closing = threading.Event()
        self._context = zmq.Context()
        self._socket = sockets.new_socket(self._context, zmq.DEALER, endpoint, liveness_limit)
        if keys is not None:
            encrypt(self._socket, keys)
        monitor = self._socket.get_monitor_socket()
        try:
            self._socket.connect(endpoint)
        except zmq.ZMQError as error:
            self._context.destroy(linger=0)
            raise sockets.AddressError(f"cannot connect to {address}: {zmq.strerror(error.errno or 0)}") from None
        threading.Thread(target=self._watch, args=(monitor,), name="labfed-monitor", daemon=True).start()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._closing.set()
        self._socket.close(linger=0)
        self._context.term()

    def join(self, name: str, join_limit: float, parameters_hash: str = "", secret: str = "") -> None:
        """The coordinator need not be there yet."""
        self._send("join", wire.VERSION, name, parameters_hash, secret)
        message = self._receive(monotonic() + join_limit)
        if message is None:
            raise Dismissed(
                f"no coordinator answered at {self._address} within the join limit of {join_limit:g} s. "
                "Check the address and the firewall, or raise join_limit"
            )
        if message[0] != "welcome":
            raise Refused(f'the coordinator refused "{name}": {errors.printable(str(message[-1]))}')

    def serve(self, build: Build) -> None:
        """Run a federate for each `start`. Returns when the coordinator says that all went well."""
        federate: Any = None
        seconds, cause = 0.0, ""
        while (message := self._receive()) and message[0] != "stop":
            if cause or message[0] == "tick":
                continue
            began, self._computing = perf_counter(), True
            try:
                if message[0] == "start":
                    federate = None  # A failure to build has no time of its own.
                    federate = build(message[1])
                    seconds = perf_counter() - began
                    continue
                answer = _answer(federate, message)
                self._send(*answer, seconds + perf_counter() - began)
                seconds = 0.0
            except (Exception, SystemExit) as error:
                # It stays until told to stop, so that its last words arrive before the news of its death.
                cause = cause_of(error).encode(errors="replace").decode()
                self._send("failed", errors.time_reached(federate), cause)
            finally:
                self._computing = False
        if cause:
            raise Dismissed(cause)
        if message and message[1]:
            raise Dismissed(f"the coordinator ended the run: {errors.printable(message[1])}")

    def _send(self, *message: Any) -> None:
        for part in wire.encode(*message):
            try:
                self._socket.send(part)
            except zmq.Again:
                return  # The connection is gone for good, as `_receive` will find.

    def _receive(self, deadline: float | None = None) -> wire.Message | None:
        while deadline is None or monotonic() < deadline:
            trouble = self._trouble  # Read first, so that what came before the trouble is still taken.
            try:
                if message := self._decoder.feed(self._socket.recv()):
                    return message
            except zmq.Again:
                if trouble is not None:
                    raise trouble from None
            except wire.Malformed as error:
                raise Dismissed(f"{self._address} is not a coordinator of this version: {error}") from None
        return None

    def _watch(self, monitor: zmq.Socket) -> None:
        with monitor, contextlib.suppress(zmq.ContextTerminated):
            self._trouble = self._await_trouble(monitor)
            while not self._closing.wait(_GRACE):
                if self._computing:
                    self._abandon(str(self._trouble))
                    break
            while True:  # ZeroMQ's thread would block on an event that nobody is there to take.
                monitor.recv()

    def _await_trouble(self, monitor: zmq.Socket) -> Dismissed:
        connected, failures = False, 0
        while True:
            event = recv_monitor_message(monitor)["event"]
            if event == zmq.EVENT_HANDSHAKE_SUCCEEDED:
                connected = True
            elif event == zmq.EVENT_HANDSHAKE_FAILED_AUTH:
                return Refused("the coordinator refused this federate's key: it is not among the allowed keys")
            elif event == zmq.EVENT_DISCONNECTED and connected:
                return Dismissed(_GONE)
            elif event == zmq.EVENT_DISCONNECTED:
                failures += 1
            if failures == _HANDSHAKES_TRIED or event == zmq.EVENT_HANDSHAKE_FAILED_PROTOCOL:
                return Refused(
                    f"{self._address} answers, but the handshake fails: only one side has keys, "
                    "this federate holds another coordinator's public key, or that is no coordinator"
                )


def _answer(federate: Federate, message: wire.Message) -> tuple[Any, ...]:
    if message[0] == "advance":
        new = tuple.__new__
        outbox, next_event, promise = federate.advance([new(HandOff, each) for each in message[2]], message[1])
        return "reply", message[1], list(outbox), next_event, promise
    if message[0] == "finish":
        return "records", wire.checked_records(federate.finish())
    raise ValueError(f"the coordinator could not use what it was sent: {message[-1]}")
