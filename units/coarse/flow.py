"""Opening hours and queues that work on many specimens at once, in whole milliseconds."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from units.lab.calendar import Calendar
from units.lab.opening import Opening
from units.parameters.dates import DailyHours

# Past the end of any run, with room to add to it.
FAR = 2**50
# A specimen's priority and tests. One that carries no test has the test "".
Kind = tuple[str, tuple[str, ...]]


class Arrivals(NamedTuple):
    """Specimens in their order of arrival. `kind` indexes `kinds`; `luck` is uniform and the specimen's own."""

    entered: np.ndarray
    collected: np.ndarray
    kind: np.ndarray
    luck: np.ndarray
    kinds: list[Kind]

    def where(self, fits: Callable[[str, tuple[str, ...]], object]) -> np.ndarray:
        """The places of those whose priority and tests fit."""
        return np.flatnonzero(np.array([bool(fits(*kind)) for kind in self.kinds])[self.kind])

    def other_luck(self, places: np.ndarray, which: int) -> np.ndarray:
        """Further draws, taken from the later digits of the first."""
        return self.luck[places] * 4096**which % 1


class Results(NamedTuple):
    """What becomes of `tests` on the specimens at `places`."""

    places: np.ndarray
    tests: frozenset[str]
    finished: np.ndarray
    lab_done: np.ndarray
    outcome: np.ndarray


class OpenClock:
    """A clock that stands still while the lab is closed. With no hours it never does."""

    def __init__(self, calendar: Calendar, hours: Sequence[DailyHours]) -> None:
        spans = [(-FAR, -FAR), *Opening(calendar, hours).spans, (FAR, 4 * FAR)] if hours else [(-FAR, 4 * FAR)]
        self._opens, closes = np.array(spans, "int64").T.copy()
        self._lengths = closes - self._opens
        self._at_closing = self._lengths.cumsum() - (0 if hours else FAR)
        self._at_opening = self._at_closing - self._lengths

    def reading(self, times: np.ndarray) -> np.ndarray:
        span = self._opens.searchsorted(times, "right") - 1
        return self._at_opening[span] + np.minimum(times - self._opens[span], self._lengths[span])

    def start(self, readings: np.ndarray) -> np.ndarray:
        """When work can begin at each reading: at closing time, that is the next opening."""
        return self._time(readings, self._at_closing.searchsorted(readings, "right"))

    def end(self, readings: np.ndarray) -> np.ndarray:
        """When each reading is first reached."""
        return self._time(readings, self._at_closing.searchsorted(readings, "left"))

    def next_open(self, times: np.ndarray) -> np.ndarray:
        return self.start(self.reading(times))

    def _time(self, readings: np.ndarray, span: np.ndarray) -> np.ndarray:
        return self._opens[span] + readings - self._at_opening[span]


class Line:
    """First come, first served, on an open clock. Each specimen takes up `each` of it."""

    def __init__(self, each: float) -> None:
        self._each = round(each)
        self._free = -FAR

    def turns(self, readings: np.ndarray) -> np.ndarray:
        """The reading at which each one's turn comes (Lindley's recursion)."""
        if not len(readings):
            return readings
        ahead = np.arange(len(readings)) * self._each
        turns = np.maximum(np.maximum.accumulate(readings - ahead), self._free) + ahead
        self._free = int(turns[-1]) + self._each
        return np.minimum(turns, FAR)
