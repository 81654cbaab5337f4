"""A resource's use, hour by hour.

A meter is told of each change, and adds up the time spent at the levels before it. So its cost goes with the number of
changes and of hours, and a level that lasts no time leaves no trace, not even as a peak. Work beyond the number on the
roster is overtime, and is not also counted as busy. A machine that is *blocked*, waiting to be emptied, is busy too.
"""

from collections.abc import Sequence

from federation.contract import NEVER
from units.kernel.ledger import Ledger
from units.parameters.quantities import HOUR
from units.tables import TABLES

# The records put the resource's name and kind in front.
_COLUMNS = list(TABLES["resources"])[2:]


class Meter:
    """Rows end at each of `cuts`: every clock hour, both ends of the measured period, and the end of the run."""

    def __init__(self, cuts: Sequence[int]) -> None:
        self.rows = Ledger(_COLUMNS)
        self._cuts = iter(cuts)
        self._cut: int = next(self._cuts)
        self._start = self._used_to = self._queued_to = self._capacity = self._busy = self._queue = 0
        self._rostered = self._worked = self._over = self._queued = self._peak = self._full = self._off_duty = 0
        self._blocked = self._blocked_for = self._blocked_to = self._earlier_overtime = 0
        self._last_sums = (0, 0, 0, 0, 0, 0, 0)
        self._last_row: list[object] = []

    def set(self, now: int, capacity: int, busy: int, queue: int) -> None:
        """From `now`, `capacity` are on, `busy` are working and `queue` wait."""
        if now >= self._cut:
            self.close_rows(now)
        # Use and queue are each added up only when they change: most tasks change one of them.
        if queue != self._queue:
            self.add_waiting(now, queue - self._queue)
        if busy != self._busy or capacity != self._capacity:
            self._add_use(now)
            self._capacity = capacity
            self._busy = busy

    def add_waiting(self, now: int, change: int) -> None:
        """From `now`, so many more wait."""
        if now != self._queued_to:
            if now >= self._cut:
                self.close_rows(now)
            if self._queue and now != self._queued_to:
                self._queued += (now - self._queued_to) * self._queue
                if self._queue > self._peak:
                    self._peak = self._queue
            self._queued_to = now
        self._queue += change

    def add_off_duty(self, now: int, change: int) -> None:
        """From `now`, so many more work off the roster. All their work is overtime, even while others are idle."""
        self.close_rows(now)
        self._add_use(now)
        self._off_duty += change

    def add_blocked(self, now: int, change: int) -> None:
        """From `now`, so many more have finished and wait to be emptied."""
        if now >= self._cut:
            self.close_rows(now)
        self._blocked_for += (now - self._blocked_to) * self._blocked
        self._blocked_to = now
        self._blocked += change

    def overtime(self, now: int) -> int:
        """All that has been worked since the start."""
        self.close_rows(now)
        self._add_use(now)
        return self._earlier_overtime + self._over

    def _add_use(self, now: int) -> None:
        elapsed, capacity, busy = now - self._used_to, self._capacity, self._busy
        self._used_to = now
        self._rostered += elapsed * capacity
        self._worked += elapsed * busy
        if busy >= capacity:
            self._full += elapsed
            self._over += elapsed * (busy - capacity)
        if self._off_duty:
            self._worked += elapsed * self._off_duty
            self._over += elapsed * self._off_duty

    def close_rows(self, now: int) -> None:
        while now >= self._cut:
            cut = self._cut
            self._add_use(cut)
            self._queued += (cut - self._queued_to) * self._queue
            sums = (
                cut - self._start,
                self._rostered,
                self._worked,
                self._over,
                self._queued,
                max(self._peak, self._queue),
                self._blocked_for + (cut - self._blocked_to) * self._blocked,
            )
            if sums != self._last_sums:  # nights and weekends repeat one row
                length, rostered, worked, over, queued, peak, blocked = self._last_sums = sums
                hours: list[object] = [length / HOUR, rostered / HOUR, (worked - over) / HOUR, over / HOUR]
                self._last_row = [0, *hours, queued / length, peak, blocked / HOUR]
            self._last_row[0] = self._start
            self.rows.add(self._last_row)
            self._earlier_overtime += self._over
            self._rostered = self._worked = self._over = self._queued = self._peak = self._blocked_for = 0
            self._start = self._queued_to = self._blocked_to = cut
            self._cut = next(self._cuts, NEVER)

    def stop(self, now: int) -> None:
        """The last row ends now, so that means are over the time until then."""
        self.close_rows(now)
        self._cuts = iter(())
        self._cut = now if now > self._start else NEVER
        self.close_rows(now)

    def time_full(self, now: int) -> int:
        """How long, since the start, none has been free."""
        return self._full + (now - self._used_to if self._busy >= self._capacity else 0)
