"""Light events, and light processes to wait for them. Both work with SimPy's own.

Nearly all of a run is one process that waits for one event with no value. SimPy gives each such event a list of
callbacks and a turn through the heap. A `Signal` holds the waiting `Process` itself, and wakes it by a plain call.

A signal fires once, and wakes its waiters in the order in which they came. Whoever asks for its `callbacks` gets a real
list, so SimPy's processes and conditions can wait for it too, and a `Process` can wait for any SimPy event.
"""

from collections.abc import Callable, Generator
from typing import Any

import simpy

Steps = Generator[simpy.Event, Any, Any]
Callbacks = list[Callable[[Any], object]]

FIRED: Any = object()


class Signal(simpy.Event):
    """An event that has no value and cannot fail.

    Nearly always one process waits for it, so SimPy's list of callbacks is made only when someone asks.
    """

    __slots__ = ("env", "waiters")

    _ok = True
    _value = None

    def __init__(self, clock: simpy.Environment) -> None:
        self.env = clock
        # Nobody (None), one process, a list of callbacks, or FIRED.
        self.waiters: Any = None

    @property
    def callbacks(self) -> Any:
        waiters = self.waiters
        if waiters is FIRED:
            return None
        if type(waiters) is not list:
            self.waiters = self._own_callbacks()
            if waiters is not None:
                self.waiters.append(waiters.wake)
        return self.waiters

    @callbacks.setter
    def callbacks(self, callbacks: Any) -> None:
        self.waiters = FIRED if callbacks is None else callbacks

    def _own_callbacks(self) -> Callbacks:
        return []

    def fire(self) -> None:
        """Wake whoever waits, at once and without a turn through the event heap."""
        waiters = self.waiters
        if type(waiters) is Process:
            self.waiters = FIRED
            waiters.wake()
        else:
            callbacks = waiters if type(waiters) is list else self.callbacks
            self.waiters = FIRED
            for callback in callbacks:
                callback(self)


class Process:
    """Runs `steps`, and `then` at their end. Lighter than a SimPy process, but cannot be interrupted or awaited."""

    __slots__ = ("steps", "then")

    def __init__(self, steps: Steps, then: Callable[[], object] | None) -> None:
        self.steps = steps
        self.then = then

    def wake(self, _: object = None) -> None:
        """Go on from the start, or from a signal."""
        event: Any = next(self.steps, FIRED)
        if isinstance(event, Signal):
            waiters = event.waiters
            if waiters is None:
                event.waiters = self
                return
            if waiters is not FIRED:
                (waiters if type(waiters) is list else event.callbacks).append(self.wake)
                return
        if event is not FIRED:
            self._await(event)
        elif self.then is not None:
            self.then()

    def _resume(self, event: Any) -> None:
        self._await(self._tell(event))

    def _await(self, event: Any) -> None:
        while event is not FIRED:
            if fault := _fault_of(event):
                # Thrown in, so that the traceback shows the model's own line.
                self.steps.throw(error := TypeError(fault))
                raise error
            if event.callbacks is not None:
                event.callbacks.append(self._resume)
                return
            event = self._tell(event)
        if self.then is not None:
            self.then()

    def _tell(self, event: Any) -> Any:
        """Give the steps an event's value or error, and return what they wait for next."""
        try:
            if event._ok:
                return self.steps.send(event._value)
            event.defused = True
            return self.steps.throw(event._value)
        except StopIteration:
            return FIRED


def _fault_of(event: Any) -> str | None:
    if not isinstance(event, simpy.Event):
        return "yield an event, such as self.clock.timeout(5 * MINUTE), or use `yield from` for other steps"
    if type(event.env) is simpy.Environment:
        return "nothing runs a simpy.Environment() of your own: use self.clock, or self.environment(MINUTE)"
    return None
