"""Queues that work on many specimens at once, in whole milliseconds."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from units.kernel.opening import FAR

# A specimen's priority and tests. One that carries no test has the test "".
Kind = tuple[str, tuple[str, ...]]


class Arrivals(NamedTuple):
    """Specimens in their order of arrival. `kind` indexes `kinds`; `uniform` is each one's own draw, 0 to 1."""

    entered: np.ndarray
    collected: np.ndarray
    kind: np.ndarray
    uniform: np.ndarray
    kinds: list[Kind]

    def where(self, fits: Callable[[str, tuple[str, ...]], object]) -> np.ndarray:
        """The places of those whose priority and tests fit."""
        return np.flatnonzero(np.array([bool(fits(*kind)) for kind in self.kinds])[self.kind])

    def other_uniform(self, places: np.ndarray, which: int) -> np.ndarray:
        """Further draws, taken from the later digits of the first."""
        return self.uniform[places] * 4096**which % 1


class ResultArrays(NamedTuple):
    """What becomes of `tests` on the specimens at `places`."""

    places: np.ndarray
    tests: frozenset[str]
    finished: np.ndarray
    lab_done: np.ndarray
    outcome: np.ndarray


class FifoQueue:
    """First come, first served, in open time. Each specimen takes up `each` of it."""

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
