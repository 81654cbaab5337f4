"""Staff who stay after closing, and a queue that people can leave."""

from bisect import bisect_right
from collections.abc import Sequence
from heapq import heappop
from operator import itemgetter

from adapters.clock import Clock
from adapters.signals import Signal
from units.lab.calendar import Levels
from units.lab.crew import Crew
from units.lab.meter import Meter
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


class Line(Crew):
    """Someone who leaves stops counting at once, and is dropped on reaching the front."""

    def __init__(self, clock: Clock, staff: Sequence[Sequence[Pool]]) -> None:
        super().__init__(clock, staff)
        self._gone: set[Signal] = set()

    def leave(self, task: Signal) -> None:
        self._gone.add(task)
        for pool in self._counted_in:
            pool.note_waiting(-1)
        self._drop_the_gone()

    def start_first(self, team: tuple[Pool, ...]) -> None:
        super().start_first(team)
        self._drop_the_gone()

    def _drop_the_gone(self) -> None:
        while self.queue and self.queue[0][2] in self._gone:
            self._gone.remove(heappop(self.queue)[2])
        if not self.queue:
            for pool in self._pools:
                pool.crews.pop(self, None)
