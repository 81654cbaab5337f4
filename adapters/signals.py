"""Light events, and light processes to wait for them.

Nearly all of a run is one thing that waits for one event with no value. SimPy gives each such event a list of callbacks
and a turn through the heap. A `Signal` holds its one `Waiter`, and wakes it by a plain call. It fires only once.

These classes are compiled, and so cannot derive from SimPy's. A `Process` can wait for any SimPy event all the same.
A run makes millions of them, so a subclass often sets its base's attributes itself, to save a call when not compiled.
"""

from collections.abc import Callable, Generator
from typing import Any

import simpy

# Yields signals or SimPy events.
Steps = Generator[Any, Any, Any]

_ENDED = object()


class Waiter:
    """Anything that a signal or the scheduler can wake."""

    __slots__ = ()

    def wake(self) -> None:
        raise NotImplementedError


class Turn(Waiter):
    """Something that can also be woken in a phase of an instant. It is in line at most once at a time."""

    __slots__ = ("next",)

    def __init__(self) -> None:
        self.next: Turn | None = None


class Call(Turn):
    """Calls a function when it is woken."""

    __slots__ = ("action",)

    def __init__(self, action: Callable[[], object]) -> None:
        self.next = None
        self.action = action

    def wake(self) -> None:
        self.action()


class Signal(Waiter):
    """An event that has no value and cannot fail. If it is scheduled, it fires at its time."""

    __slots__ = ("fired", "waiter")

    def __init__(self) -> None:
        self.waiter: Waiter | None = None
        self.fired = False

    def wake(self) -> None:
        self.fire()

    def fire(self) -> None:
        """Wake whoever waits, at once and without a turn through the event heap."""
        self.fired = True
        waiter = self.waiter
        if waiter is not None:
            self.waiter = None
            waiter.wake()

    def then(self, action: Callable[[], object]) -> None:
        """Have `action` called as it fires, or now if it has fired."""
        if self.fired:
            action()
        else:
            assert self.waiter is None, "a signal has one waiter"
            self.waiter = Call(action)


class Process(Signal):
    """Runs `steps`, and fires at their end. Lighter than a SimPy process, but it cannot be interrupted."""

    __slots__ = ("steps",)

    def __init__(self, steps: Steps) -> None:
        self.waiter = None
        self.fired = False
        self.steps = steps

    def wake(self) -> None:
        """Go on from the start, or from a signal."""
        self._await(next(self.steps, _ENDED))

    def _await(self, event: Any) -> None:
        while event is not _ENDED:
            if isinstance(event, Signal):
                if not event.fired:
                    assert event.waiter is None, "a signal has one waiter"
                    event.waiter = self
                    return
                event = next(self.steps, _ENDED)
            elif fault := _fault_of(event):
                # Thrown in, so that the traceback shows the model's own line.
                error = TypeError(fault)
                self.steps.throw(error)
                raise error
            elif event.callbacks is not None:
                event.callbacks.append(self._resume)
                return
            else:
                event = self._tell(event)
        self.fire()

    def _resume(self, event: Any) -> None:
        self._await(self._tell(event))

    def _tell(self, event: Any) -> Any:
        """Give the steps a SimPy event's value or error, and return what they wait for next."""
        try:
            if event.ok:
                return self.steps.send(event.value)
            event.defused = True
            return self.steps.throw(event.value)
        except StopIteration:
            return _ENDED


def _fault_of(event: Any) -> str:
    if not isinstance(event, simpy.Event):
        return "yield an event, such as self.clock.timeout(5 * MINUTE), or use `yield from` for other steps"
    if type(event.env) is simpy.Environment:
        return "nothing runs a simpy.Environment() of your own: use self.clock, or self.environment(MINUTE)"
    return ""
