"""Cuts the week into the few slots in which specimens fare alike. This is how cut-offs and set days are found.

In a slot, specimens either flow, and take about the same time, or wait for its end, and finish at about the same time.
The cuts minimise the spread within slots plus a price for each slot. The week is laid out twice, so that a slot can run
past Sunday midnight.
"""

import numpy as np

from labfed.fitting.calibration.queues import BIN, BINS
from units.coarse.parameters import weekly_spans
from units.parameters.dates import DailyHours
from units.parameters.quantities import WEEK

_MOST_SLOTS = 24
_LEAST_IN_A_SLOT = 30
# A further slot must take away this share of what no slot could explain.
_WORTH = 0.003


def cut_the_week(
    taken_in: np.ndarray, takes: np.ndarray, weight: np.ndarray, hours: list[DailyHours], slight: float
) -> list[tuple[int, bool]]:
    """Each slot's end, and whether its specimens wait for that end. `taken_in` is a time of the week."""
    edges = np.array(weekly_spans(hours))
    opened = np.repeat(np.append(0, np.cumsum(edges[:, 1] - edges[:, 0])), 2)[1:-1]
    bins = taken_in // BIN
    takes = takes - np.average(takes, weights=weight)
    # Those that wait for a cut-off are alike in when they finish, not in how long they take.
    finishes = takes + np.interp(taken_in, edges.ravel(), opened)
    both_weeks, weights = np.concatenate([bins, bins + BINS]), np.tile(weight, 2)
    flowing = _Sums(both_weeks, np.tile(takes, 2), weights)
    waiting = _Sums(both_weeks, np.concatenate([finishes, finishes + opened[-1]]), weights)
    within = np.minimum(*(sums.spread(np.arange(BINS), np.arange(BINS) + 1) for sums in (flowing, waiting))).sum()
    price = within * (_WORTH + 15 / len(takes)) + weight.sum() * (slight + 1000) ** 2
    while True:
        # The week has no natural first slot, so the search is made again from a cut that it found.
        slots = _best_cuts(flowing, waiting, _best_cuts(flowing, waiting, 0, price)[0][0] % BINS, price)
        if len(slots) <= _MOST_SLOTS:
            return sorted((end * BIN % WEEK, waits) for end, waits in slots)
        price *= 1.5


class _Sums:
    def __init__(self, bins: np.ndarray, values: np.ndarray, weight: np.ndarray) -> None:
        terms = (None, weight, weight * values, weight * values**2)
        self._sums = np.array([np.append(0, np.bincount(bins, term, 2 * BINS).cumsum()) for term in terms])

    def count(self, starts: np.ndarray, end: int) -> np.ndarray:
        return self._sums[0, end] - self._sums[0, starts]

    def spread(self, starts: np.ndarray, ends: np.ndarray) -> np.ndarray:
        """The weighted sum of squares about the mean, for each run of bins."""
        count, weight, total, squares = self._sums[:, ends] - self._sums[:, starts]
        return np.where(count > 1, squares - total**2 / np.maximum(weight, 1e-300), 0).clip(0)


def _best_cuts(flowing: _Sums, waiting: _Sums, first: int, price: float) -> list[tuple[int, bool]]:
    """Optimal partitioning (Jackson et al., 2005) of the week that begins at the bin `first`."""
    costs, last = np.zeros(BINS + 1), [(0, False)]
    for size in range(1, BINS + 1):
        starts, end = first + np.arange(size), np.array([first + size])
        flows, waits = flowing.spread(starts, end), waiting.spread(starts, end) + price / 10
        cost = costs[:size] + np.minimum(flows, waits) + price
        cost[flowing.count(starts, first + size) < _LEAST_IN_A_SLOT] = np.inf
        start = int(cost.argmin())
        costs[size] = cost[start]
        last.append((start, bool(waits[start] < flows[start])))
    slots, size = [], BINS
    while size:
        slots.append((first + size, last[size][1]))
        size = last[size][0]
    return slots[::-1]
