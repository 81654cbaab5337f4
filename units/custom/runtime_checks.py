"""Catches, as a user's unit runs, the mistakes that would give a plausible wrong figure."""

import sys
from numbers import Real
from pathlib import PurePath
from typing import Any

import simpy

from adapters.clock import Clock
from adapters.hccm import Engine
from federation.contract import NEVER
from units.kernel.records import Records
from units.parameters.quantities import SECOND


class RuntimeChecks:
    """Notes a unit's durations and events, to warn of times that are not in ms and of a missing `yield`."""

    def __init__(self, clock: Clock, records: Records) -> None:
        self._clock = clock
        self._records = records
        self._longest: dict[str, float] = {}
        # For each line that makes events: whether anything has ever waited for one.
        self._awaited: dict[tuple[str, int, str], bool] = {}
        clock.timeout = self._timeout  # type: ignore[method-assign,assignment]

    def milliseconds(self, name: str, duration: Any) -> int:
        """A user's duration as a whole number, or an error that says what is wrong with it."""
        if not isinstance(duration, Real):
            raise TypeError(
                f"{name} takes milliseconds, not {type(duration).__name__}. "
                "For a parameter of type Time, write self.draw(specimen, name, time)."
            )
        if duration < 0:
            raise ValueError(f"{name} was given {duration} ms, and cannot take less than no time")
        self._longest[name] = max(self._longest.get(name, 0), float(duration))
        return round(min(float(duration), NEVER))

    def expect_a_waiter(self, name: str, event: simpy.Event) -> None:
        """Note whether anything waits for this event. Call it from the function that the user's line called."""
        frame = sys._getframe(2)
        line = (frame.f_code.co_filename, frame.f_lineno, name)
        if self._awaited.setdefault(line, False):
            return
        waiters: Any = event.callbacks

        def look(_: object = None) -> None:
            self._awaited[line] |= len(waiters) > 1

        waiters.append(look)
        # The loser of a race has no waiter left by its end, so look in this instant too.
        self._clock.settling.append(look)

    def warn(self, attributes: dict[str, Any]) -> None:
        """Record the warnings, at the end of the run. `attributes` are the unit's own."""
        for name, value in attributes.items():
            if isinstance(value, Engine) and value.clock is not self._clock and not value.now:
                self._records.warn(f"nothing ran self.{name}. Give it the unit's clock: Engine(root, self.clock).")
        for (file, line, name), awaited in sorted(self._awaited.items()):
            if not awaited:
                where = f"{PurePath(file).name}:{line}"
                self._records.warn(f"nothing waited for {name} ({where}), so it delayed nobody. Is a yield missing?")
        for name, longest in sorted(self._longest.items()):
            if 0 < longest < SECOND:
                self._records.warn(f"{name} never took as much as a second. Times are in ms: write 3 * MINUTE, not 3.")

    def _timeout(self, delay: float = 0, value: Any = None) -> simpy.Event:
        event = Clock.timeout(self._clock, self.milliseconds("clock.timeout", delay), value)
        self.expect_a_waiter("clock.timeout", event)
        return event
