"""A SimPy environment on whole milliseconds that runs in windows and knows when an instant is over.

SimPy runs the events of one time in the order in which they were made. A lab needs more: a batch must take what arrives
in the instant that it closes, and staff must go to the most urgent of all who ask in that instant. So an instant has
three phases:

    events  ──►  closing  ──►  settling  ──►  the next instant

The earliest phase that has work always goes next. A closing action that makes an event for now is followed by that
event, and the clock moves only when all three are empty. Running up to a time leaves that time's own events unrun, so
that hand-offs which are due then can come first.
"""

from collections import deque
from collections.abc import Callable
from heapq import heappop, heappush
from math import inf
from operator import attrgetter
from typing import Any

import simpy
from simpy.events import NORMAL, EventPriority

from adapters.signals import Process, Signal
from adapters.signals import Steps as Steps
from federation.contract import NEVER

# Far above the work of any real instant; a model that passes it is looping without taking time.
MOST_EVENTS_AT_ONE_INSTANT = 20_000_000
_new = object.__new__


class Clock(simpy.Environment):
    """Each instant runs its events, then what is `closing`, then what is `settling`, until all are spent.

    Batches close and vans load in the closing phase, so they take what arrived in that very instant.
    Staff and machines are given out in the settling phase, so the most urgent request of the instant wins.
    """

    _now: int

    def __init__(self) -> None:
        super().__init__(0)
        self.closing: deque[Callable[[], object]] = deque()
        self.settling: deque[Callable[[], object]] = deque()

    # A getter written in C, since models ask the time at every turn.
    now: int = property(attrgetter("_now"))  # type: ignore[assignment]

    def schedule(self, event: simpy.Event, priority: EventPriority = NORMAL, delay: float = 0) -> None:
        delay = delay if type(delay) is int else _whole(delay)
        heappush(self._queue, (self._now + delay, priority, next(self._eid), event))

    def timeout(self, delay: float = 0, value: Any = None) -> simpy.Event:  # type: ignore[override]
        """As SimPy's, at a third of the cost."""
        if delay < 0 or value is not None:
            return simpy.Timeout(self, delay, value)
        signal = _new(Signal)
        signal.env = self
        signal.waiters = None
        delay = delay if type(delay) is int else _whole(delay)
        heappush(self._queue, (self._now + delay, NORMAL, next(self._eid), signal))
        return signal

    def call_at(self, time: int, action: Callable[[], object]) -> None:
        """Have `action` called among the events of `time`. A time of NEVER is ignored."""
        if time < self._now:
            raise ValueError(f"cannot schedule for {time} ms: the clock is already at {self._now} ms")
        if time < NEVER:
            Clock.timeout(self, time - self._now).callbacks.append(lambda _: action())  # type: ignore[arg-type]

    def start(self, steps: Steps, then: Callable[[], object] | None = None) -> None:
        """Run `steps` from this moment. Lighter than `process`, but it cannot be interrupted or awaited."""
        Process(steps, then).wake()

    def next_event(self) -> int:
        """The next time at which there is anything to run, or NEVER."""
        if self.closing or self.settling:
            return self._now
        return min(int(self._queue[0][0]), NEVER) if self._queue else NEVER

    def move_to(self, time: int) -> None:
        """Run everything before `time` and stand at its start, ahead of its own events."""
        self.run_before(time)
        self._now = time

    def run_before(self, until: int) -> None:
        # This is SimPy's `step`, unrolled: `run(until)` would leave an event of its own in the heap.
        queue: list[Any] = self._queue
        closing, settling, now = self.closing, self.settling, self._now
        if now >= until:
            return
        spent = 0
        while spent < MOST_EVENTS_AT_ONE_INSTANT:
            spent += 1
            time = queue[0][0] if queue else until
            if time != now:
                if closing:
                    closing.popleft()()
                    continue
                if settling:
                    settling.popleft()()
                    continue
                if time >= until:
                    return
                now = self._now = time
                spent = 0
            event = heappop(queue)[3]
            if isinstance(event, Signal):
                event.fire()
                continue
            callbacks, event.callbacks = event.callbacks, None
            for callback in callbacks:
                callback(event)
            if not event._ok and not event.defused:
                raise event._value
        raise RuntimeError(
            f"{MOST_EVENTS_AT_ONE_INSTANT:,} events ran without the clock moving: a loop in the model takes no time"
        )


def _whole(delay: float) -> int:
    """An infinite delay is SimPy's way to say never."""
    return round(min(delay, NEVER))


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
        time = self._clock.next_event()
        return time / self._unit if time < NEVER else inf

    # SimPy lets `a | b` join only the events of equal environments.
    def __eq__(self, other: object) -> bool:
        return self._clock is getattr(other, "_clock", other)

    def __hash__(self) -> int:
        return hash(self._clock)

    def step(self) -> None:
        self.run()

    def run(self, until: object = None) -> None:
        raise RuntimeError("the federation runs the clock: remove the model's call of env.run() or env.step()")
