"""A federate whose events run on a SimPy clock."""

from operator import index
from typing import Any

from adapters.clock import Clock
from adapters.hand_offs import Outbox, deliver
from federation.contract import HandOff, Records, Reply


class SimPyFederate:
    """Take hand-offs in `on_hand_off`, and `send` your own. `links` gives the delay of the link to each receiver."""

    def __init__(self, name: str, links: dict[str, int]) -> None:
        self.name = name
        self.links = links
        self.clock = Clock()
        self._outbox = Outbox(name, links)

    @property
    def now(self) -> int:
        return self.clock.scheduler.now

    def on_hand_off(self, hand_off: HandOff, payload: Any) -> None:
        """Called at the hand-off's due time, ahead of this federate's own events of that instant."""
        raise NotImplementedError(f"{self.name} takes no hand-offs, but {hand_off.sender} sent it one")

    def promise(self) -> int:
        """A time before which nothing more will be sent, whatever arrives. It lengthens others' windows."""
        return 0

    def send(self, receiver: str, kind: str, payload: Any, *, after: float = 0, sent: int | None = None) -> None:
        """Hand `payload` over. It is due after the link's delay and `after` ms more."""
        self._outbox.put(receiver, kind, payload, self.now if sent is None else index(sent), round(after))

    def advance(self, inbox: list[HandOff], until: int) -> Reply:
        """Take in each hand-off at its due time, and run every event before `until`."""
        scheduler = self.clock.scheduler
        deliver(inbox, scheduler, self.on_hand_off)
        scheduler.run_before(until)
        return Reply(self._outbox.take(), scheduler.next_event(), self.promise())

    def finish(self) -> Records:
        """What this federate has written down. It is called once, as the run ends."""
        return {}
