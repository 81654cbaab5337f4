"""Staff who stay after closing."""

from bisect import bisect_right
from collections.abc import Sequence
from operator import itemgetter

from adapters.clock import Clock
from units.lab.meter import Meter
from units.lab.opening import Levels
from units.lab.pool import Pool


def _level(levels: Levels, time: int) -> int:
    return levels[bisect_right(levels, time, key=itemgetter(0)) - 1][1]


class StayingPool(Pool):
    """Those on at a closing stay for up to `stay` more. What they then do beyond the roster is overtime."""

    def __init__(
        self, clock: Clock, name: str, roster: Levels, meter: Meter, closings: Sequence[int], stay: int
    ) -> None:
        self._roster = roster
        stayers: Levels = [(0, 0)]
        for closing in closings:
            if stayers[-1][0] > closing:
                stayers.pop()
            stayers += [(closing, _level(roster, closing - 1)), (closing + stay, 0)]
        times = sorted({time for time, _ in (*roster, *stayers)})
        present = [(time, max(_level(roster, time), _level(stayers, time))) for time in times]
        super().__init__(clock, name, present, meter)

    def _settle(self) -> None:
        super()._settle()
        now = self.clock.now
        self.meter.set(now, _level(self._roster, now), self.busy, self.waiting)
