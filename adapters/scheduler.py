"""A federate's event heap, on whole milliseconds. It runs in windows, and knows when an instant is over.

The events of one time run in the order of their tickets, which is that in which they were made. A lab needs more: a
batch must take what arrives in the instant that it closes, and staff must go to the most urgent of all who ask in that
instant. So an instant has three phases:

    events  ──►  closing  ──►  settling  ──►  the next instant

The earliest phase that has work always goes next. A closing action that makes an event for now is followed by that
event, and time moves only when all three are empty. Running up to a time leaves that time's own events unrun, so
that hand-offs which are due then can come first.
"""

from __future__ import annotations

from collections.abc import Callable

from adapters.event_heap import EventHeap
from adapters.signals import Call, Process, Signal, Steps, Turn
from federation.contract import NEVER

# Far above the work of any real instant; a model that passes it is looping without taking time.
MOST_EVENTS_AT_ONE_INSTANT = 20_000_000


class Phase:
    """What is to be done in one phase of this instant, in order."""

    def __init__(self) -> None:
        self.first: Turn | None = None
        self._last = Turn()

    def add(self, turn: Turn) -> None:
        if self.first is None:
            self.first = turn
        else:
            self._last.next = turn
        self._last = turn

    def append(self, action: Callable[[], object]) -> None:
        """Have `action` called in this phase."""
        self.add(Call(action))


class Scheduler(EventHeap):
    """`now` is in milliseconds from the start."""

    def __init__(self) -> None:
        super().__init__()
        self.now = 0
        self.tickets = 0
        self.closing = Phase()
        self.settling = Phase()

    def ticket(self) -> int:
        """A number above all that were given before."""
        self.tickets += 1
        return self.tickets

    def timeout(self, delay: int) -> Signal:
        if delay < 0:
            raise ValueError(f"cannot wait for {delay} ms, which is less than no time")
        signal = Signal()
        self.schedule(signal, self.now + delay, self.ticket())
        return signal

    def call_at(self, time: int, action: Callable[[], object]) -> None:
        """Have `action` called among the events of `time`. A time of NEVER is ignored."""
        if time < self.now:
            raise ValueError(f"cannot schedule for {time} ms: the clock is already at {self.now} ms")
        if time < NEVER:
            self.schedule(Call(action), time, self.ticket())

    def start(self, steps: Steps, then: Callable[[], object] | None = None) -> Process:
        """Run `steps` from this moment, and `then` at their end."""
        process = Process(steps)
        if then is not None:
            process.waiter = Call(then)
        process.wake()
        return process

    def next_event(self) -> int:
        """The next time at which there is anything to run, or NEVER."""
        if self.closing.first is not None or self.settling.first is not None:
            return self.now
        return min(self.first_time, NEVER)

    def stop(self) -> None:
        """Forget all that is still to happen."""
        self.clear()
        self.closing.first = None
        self.settling.first = None

    def move_to(self, time: int) -> None:
        """Run everything before `time` and stand at its start, ahead of its own events."""
        self.run_before(time)
        self.now = time

    def run_before(self, until: int, one_step: bool = False) -> None:
        """Run everything before `until` or, with `one_step`, only the first thing."""
        closing, settling, now = self.closing, self.settling, self.now
        if now >= until:
            return
        left = most = 1 if one_step else MOST_EVENTS_AT_ONE_INSTANT
        while left:
            left -= 1
            time = self.first_time
            if time != now:
                phase = settling if closing.first is None else closing
                turn = phase.first
                if turn is not None:
                    phase.first = turn.next
                    turn.next = None
                    turn.wake()
                    continue
                if time >= until:
                    return
                now = self.now = time
                left = most - 1
            self.pop().wake()
        if not one_step:
            raise RuntimeError(f"{most:,} events ran without the clock moving: a loop in the model takes no time")
