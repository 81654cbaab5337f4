"""A resource's use, hour by hour."""

from collections.abc import Sequence

from units.parameters.quantities import HOUR

# start, length, rostered, busy and overtime (in hours), mean queue, longest queue
MeterRow = tuple[int, float, float, float, float, float, int]


class Meter:
    """Rows end at each of `cuts`: every clock hour, both ends of the measured period, and the end of the run."""

    __slots__ = (
        "_busy",
        "_capacity",
        "_cut",
        "_cuts",
        "_full",
        "_last",
        "_over",
        "_peak",
        "_queue",
        "_queued",
        "_rostered",
        "_start",
        "_worked",
        "rows",
    )  # fmt: skip

    def __init__(self, cuts: Sequence[int]) -> None:
        self.rows: list[MeterRow] = []
        self._cuts = iter(cuts)
        self._cut: float = next(self._cuts)
        self._start = self._last = self._capacity = self._busy = self._queue = 0
        self._rostered = self._worked = self._over = self._queued = self._peak = self._full = 0

    def set(self, now: int, capacity: int, busy: int, queue: int) -> None:
        """From `now`, `capacity` are on, `busy` are working and `queue` wait."""
        if now >= self._cut:
            self.close_rows(now)
        elapsed = now - self._last
        if elapsed:
            self._add(elapsed)
            self._last = now
        self._capacity = capacity
        self._busy = busy
        self._queue = queue

    def _add(self, elapsed: int) -> None:
        capacity, busy, queue = self._capacity, self._busy, self._queue
        self._rostered += elapsed * capacity
        self._worked += elapsed * busy
        if busy >= capacity:
            self._full += elapsed
            self._over += elapsed * (busy - capacity)
        if queue:
            self._queued += elapsed * queue
            if queue > self._peak:
                self._peak = queue

    def close_rows(self, now: int) -> None:
        while now >= self._cut:
            cut = int(self._cut)
            self._add(cut - self._last)
            length = cut - self._start
            hours = (
                length / HOUR,
                self._rostered / HOUR,
                (self._worked - self._over) / HOUR,
                self._over / HOUR,
            )
            self.rows.append((self._start, *hours, self._queued / length, self._peak))
            self._rostered = self._worked = self._over = self._queued = self._peak = 0
            self._start = self._last = cut
            self._cut = next(self._cuts, float("inf"))

    def time_full(self, now: int) -> int:
        """How long, since the start, none has been free."""
        return self._full + (now - self._last if self._busy >= self._capacity else 0)
