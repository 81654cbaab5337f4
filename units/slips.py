"""Catches the slips in a user's own unit that would give a plausible wrong figure. Our units skip the cost."""

from collections.abc import Callable
from numbers import Real
from typing import Any

import simpy

from adapters.clock import Clock
from federation.contract import NEVER
from units.lab.records import Records
from units.parameters.quantities import SECOND


class Slips:
    def __init__(self, clock: Clock, records: Records) -> None:
        self._records = records
        self._longest: dict[str, float] = {}
        self.watch(clock, "timeout", "clock.timeout")

    def watch(self, owner: object, method: str, name: str) -> None:
        """`method` takes a duration first, and returns an event."""
        timed: Callable[..., simpy.Event] = getattr(owner, method)

        def watched(duration: Any = 0, *rest: Any, **named: Any) -> simpy.Event:
            duration = named.pop("delay", duration)  # SimPy's name for it
            event = timed(duration if callable(duration) else self._milliseconds(name, duration), *rest, **named)
            waiters: Any = event.callbacks
            ours = len(waiters) + 1

            def note_if_unawaited(_: object) -> None:
                if len(waiters) == ours:
                    self._records.warn(f"nothing waited for {name}, so it delayed no specimen. Is a yield missing?")

            if method == "work":  # a timer that lost a race is never waited for, and that is no slip
                waiters.append(note_if_unawaited)
            return event

        setattr(owner, method, watched)

    def _milliseconds(self, name: str, duration: Any) -> int:
        if not isinstance(duration, Real):
            raise TypeError(
                f"{name} takes milliseconds, not {type(duration).__name__}. "
                "For a parameter of type Time, write self.draw(specimen, name, time)."
            )
        if duration < 0:
            raise ValueError(f"{name} was given {duration} ms, and cannot take less than no time")
        self._longest[name] = max(self._longest.get(name, 0), float(duration))
        return round(min(float(duration), NEVER))

    def warn_of_short_times(self) -> None:
        for name, longest in sorted(self._longest.items()):
            if 0 < longest < SECOND:
                self._records.warn(f"{name} never took as much as a second. Times are in ms: write 3 * MINUTE, not 3.")
