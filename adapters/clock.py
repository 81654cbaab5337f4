"""A SimPy environment whose events go into a scheduler's heap, among those of the kernel.

SimPy's events, processes and resources need only `now` and `schedule` of their environment, so they work here as they
do anywhere. `scheduler` says in what order things happen within an instant.
"""

from collections.abc import Callable
from functools import partial
from math import inf
from typing import Any

import simpy
from simpy.core import EmptySchedule
from simpy.events import NORMAL, EventPriority

from adapters.scheduler import Scheduler
from adapters.signals import Call
from adapters.signals import Steps as Steps
from federation.contract import NEVER

# More than any run's tickets, so that SimPy's urgent events go before all others of their time.
_PER_PRIORITY = 2**50


class Clock(simpy.Environment):
    """Counts whole milliseconds. It also has the scheduler's phases, and its ways to start things and to run."""

    def __init__(self) -> None:
        super().__init__()
        self.scheduler = scheduler = Scheduler()
        self.closing = scheduler.closing
        self.settling = scheduler.settling
        self.start = scheduler.start
        self.next_event = scheduler.next_event
        self._at_once: simpy.Event | None = None

    @property
    def now(self) -> int:
        return self.scheduler.now

    def schedule(self, event: simpy.Event, priority: EventPriority = NORMAL, delay: float = 0) -> None:
        if event is not self._at_once:
            scheduler = self.scheduler
            time = scheduler.now + (delay if type(delay) is int else _whole(delay))
            ticket = scheduler.ticket() + int((priority - NORMAL) * _PER_PRIORITY)
            scheduler.schedule(Call(partial(_process, event)), time, ticket)

    def timeout(self, delay: float = 0, value: Any = None) -> simpy.Timeout:  # type: ignore[override]
        return simpy.Timeout(self, delay, value)

    def succeed_at_once(self, event: simpy.Event) -> None:
        """Wake whoever waits for the event now, without a turn through the heap."""
        self._at_once = event
        event.succeed()
        self._at_once = None
        _process(event)

    def call_at(self, time: int, action: Callable[[], object]) -> None:
        """Have `action` called among the events of `time`. A time of NEVER is ignored."""
        self.scheduler.call_at(_whole(time), action)

    def move_to(self, time: int) -> None:
        """Run everything before `time` and stand at its start, ahead of its own events."""
        self.scheduler.move_to(_whole(time))

    def run_before(self, until: int) -> None:
        self.scheduler.run_before(_whole(until))

    def peek(self) -> float:
        time = self.next_event()
        return time if time < NEVER else inf

    def step(self) -> None:
        if self.next_event() == NEVER:
            raise EmptySchedule
        self.scheduler.run_before(NEVER, one_step=True)


def _process(event: Any) -> None:
    callbacks, event.callbacks = event.callbacks, None
    for callback in callbacks:
        callback(event)
    if not event.ok and not event.defused:
        raise event.value


def _whole(time: float) -> int:
    """An infinite delay is SimPy's way to say never."""
    return round(min(time, NEVER))


class ScaledEnvironment(simpy.Environment):
    """A view of a clock in another unit of time, for a SimPy model that counts in minutes or hours."""

    def __init__(self, clock: Clock, unit: int) -> None:
        super().__init__()
        self._clock = clock
        self._unit = unit

    @property
    def now(self) -> float:
        return self._clock.now / self._unit

    def schedule(self, event: simpy.Event, priority: EventPriority = NORMAL, delay: float = 0) -> None:
        self._clock.schedule(event, priority, delay * self._unit)

    def peek(self) -> float:
        return self._clock.peek() / self._unit

    # SimPy lets `a | b` join only the events of equal environments.
    def __eq__(self, other: object) -> bool:
        return self._clock is getattr(other, "_clock", other)

    def __hash__(self) -> int:
        return hash(self._clock)

    def step(self) -> None:
        self.run()

    def run(self, until: object = None) -> None:
        raise RuntimeError("the federation runs the clock: remove the model's call of env.run() or env.step()")
