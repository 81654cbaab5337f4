"""A SimPy environment on whole milliseconds that runs in windows and knows when an instant is over."""

from collections import deque
from collections.abc import Callable, Generator
from heapq import heappop, heappush
from operator import attrgetter
from typing import Any

import simpy
from simpy.events import NORMAL, EventPriority

from federation.contract import NEVER

Steps = Generator[simpy.Event, Any, Any]

# Far above the work of any real instant; a model that passes it is looping without taking time.
MOST_EVENTS_AT_ONE_INSTANT = 20_000_000
_NOT_AN_EVENT = "yield an event, such as self.clock.timeout(5 * MINUTE), or use `yield from` for other steps"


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
        heappush(self._queue, (self._now + round(delay), priority, next(self._eid), event))

    def timeout(self, delay: float = 0, value: Any = None) -> simpy.Timeout:  # type: ignore[override]
        """SimPy's own, made without its three calls."""
        if delay < 0:
            raise ValueError(f"Negative delay {delay}")
        event = object.__new__(simpy.Timeout)
        event.env, event.callbacks, event._value, event._delay, event._ok = self, [], value, delay, True
        heappush(self._queue, (self._now + round(delay), NORMAL, next(self._eid), event))
        return event

    def call_at(self, time: int, action: Callable[[], object]) -> None:
        if time < self._now:
            raise ValueError(f"cannot schedule for {time} ms: the clock is already at {self._now} ms")
        if time < NEVER:
            Clock.timeout(self, time - self._now).callbacks.append(lambda _: action())  # type: ignore[arg-type]

    def start(self, steps: Steps, then: Callable[[], object] | None = None) -> None:
        """Run `steps` from this moment. Lighter than `process`, but it cannot be interrupted or awaited."""
        _Strand(steps, then).resume(_BEGIN)

    def next_event(self) -> int:
        if self.closing or self.settling:
            return self._now
        return int(self._queue[0][0]) if self._queue else NEVER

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
            if not queue or queue[0][0] != now:
                if closing:
                    closing.popleft()()
                    continue
                if settling:
                    settling.popleft()()
                    continue
                if not queue or queue[0][0] >= until:
                    return
                now = self._now = queue[0][0]
                spent = 0
            event = heappop(queue)[3]
            callbacks, event.callbacks = event.callbacks, None
            for callback in callbacks:
                callback(event)
            if not event._ok and not event.defused:
                raise event._value
        raise RuntimeError(
            f"{MOST_EVENTS_AT_ONE_INSTANT:,} events ran without the clock moving: a loop in the model takes no time"
        )


class _Strand:
    __slots__ = ("steps", "then")

    def __init__(self, steps: Steps, then: Callable[[], object] | None) -> None:
        self.steps = steps
        self.then = then

    def resume(self, event: Any) -> None:
        try:
            while True:
                if event._ok:
                    event = self.steps.send(event._value)
                else:
                    event.defused = True
                    event = self.steps.throw(event._value)
                try:
                    callbacks = event.callbacks
                except AttributeError:
                    # Thrown in, so that the traceback shows the model's own line.
                    self.steps.throw(TypeError(_NOT_AN_EVENT))
                    raise
                if callbacks is not None:
                    callbacks.append(self.resume)
                    return
        except StopIteration:
            pass
        if self.then is not None:
            self.then()


class _Begin:
    _ok = True
    _value = None


_BEGIN = _Begin()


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

    def run(self, until: object = None) -> None:
        raise RuntimeError("the federation runs the clock: remove the model's call of env.run()")
