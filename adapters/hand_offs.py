"""A federate's hand-offs: those that it is given with a window, and those that it has sent since its last reply."""

from collections.abc import Callable
from functools import partial
from typing import Any

import msgpack

from adapters.scheduler import Scheduler
from federation import wire
from federation.contract import HandOff


def deliver(inbox: list[Any], scheduler: Scheduler, take: Callable[[HandOff, Any], object]) -> None:
    """Run up to each hand-off's due time, and `take` it there with its payload."""
    # All at once, while the processor has the unpacker's code at hand.
    payloads = [_payload_of(hand_off) for hand_off in inbox]
    for index, hand_off in enumerate(inbox):
        scheduler.move_to(hand_off.due)
        take(hand_off, payloads[index])


def _payload_of(hand_off: Any) -> Any:
    try:
        return wire.unpack(hand_off.payload)
    except wire.Malformed as error:
        raise ValueError(f'the {hand_off.kind} that "{hand_off.sender}" sent cannot be read: {error}') from None


class Outbox:
    """`links` gives the delay of the link to each receiver."""

    def __init__(self, sender: str, links: dict[str, int]) -> None:
        self._sender = sender
        self._links = links
        self._sent: list[Any] = []
        self._pack: Callable[[Any], bytes] = msgpack.Packer(default=wire.plain).pack
        # `HandOff._make`, without its call into Python.
        self._hand_off: Callable[[Any], Any] = partial(tuple.__new__, HandOff)

    def put(self, receiver: str, kind: str, payload: Any, sent: int, after: int = 0) -> None:
        """It is due after the link's delay and `after` ms more."""
        if receiver not in self._links:
            raise ValueError(f"no link leads from {self._sender} to {receiver}: add one under links")
        due = sent + self._links[receiver] + after
        self._sent.append(self._hand_off((self._sender, receiver, kind, sent, due, self._pack(payload))))

    def take(self) -> list[HandOff]:
        sent, self._sent = self._sent, []
        return sent
