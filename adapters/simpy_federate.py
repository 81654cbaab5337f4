"""A federate whose events run on a SimPy clock."""

from typing import Any

import msgpack

from adapters.clock import Clock
from federation import wire
from federation.contract import HandOff, Records, Reply


class SimPyFederate:
    """Take hand-offs in `on_hand_off`, and `send` your own. `links` gives the delay of the link to each receiver."""

    def __init__(self, name: str, links: dict[str, int]) -> None:
        self.name = name
        self.links = links
        self.clock = Clock()
        self._outbox: list[HandOff] = []
        self._pack = msgpack.Packer(default=wire.plain).pack

    @property
    def now(self) -> int:
        return self.clock.now

    def on_hand_off(self, hand_off: HandOff, payload: Any) -> None:
        """Called at the hand-off's due time, ahead of this federate's own events of that instant."""
        raise NotImplementedError(f"{self.name} takes no hand-offs, but {hand_off.sender} sent it one")

    def promise(self) -> int:
        """A time before which nothing more will be sent, whatever arrives. It lengthens others' windows."""
        return 0

    def send(self, receiver: str, kind: str, payload: Any, *, after: float = 0, sent: int | None = None) -> None:
        """Hand `payload` over. It is due after the link's delay and `after` ms more."""
        if receiver not in self.links:
            raise ValueError(f"no link leads from {self.name} to {receiver}: add one under links")
        sent = self.clock.now if sent is None else sent
        due = sent + self.links[receiver] + round(after)
        self._outbox.append(HandOff(self.name, receiver, kind, sent, due, self._pack(payload)))

    def advance(self, inbox: list[HandOff], until: int) -> Reply:
        """Take in each hand-off at its due time, and run every event before `until`."""
        clock = self.clock
        # All at once, while the processor has the unpacker's code at hand.
        for hand_off, payload in zip(inbox, list(map(_payload_of, inbox)), strict=True):
            clock.move_to(hand_off.due)
            self.on_hand_off(hand_off, payload)
        clock.run_before(until)
        outbox, self._outbox = self._outbox, []
        return Reply(outbox, clock.next_event(), self.promise())

    def finish(self) -> Records:
        """What this federate has written down. It is called once, as the run ends."""
        return {}


def _payload_of(hand_off: HandOff) -> Any:
    try:
        return wire.unpack(hand_off.payload)
    except wire.Malformed as error:
        raise ValueError(f'the {hand_off.kind} that "{hand_off.sender}" sent cannot be read: {error}') from None
