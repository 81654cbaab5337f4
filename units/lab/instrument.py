"""One machine of a bank, with its own maintenance and breakdowns."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

from adapters.clock import Clock, Steps
from units.lab.crew import Crew
from units.lab.job import Job
from units.lab.pool import Pool
from units.lab.randomness import Sampler
from units.parameters.priorities import URGENT

# Told the cause (maintenance or repair), the start and the end of each spell out of use.
DowntimeLog = Callable[[str, int, int], object]


class Service(NamedTuple):
    """One kind of maintenance."""

    staff: Crew | None
    time: Sampler
    controls: Sampler


class Instrument:
    """Holds one of the pool's places whenever it cannot take a load.

    When the pool's number falls, the instruments with the highest numbers are the ones out of service.
    """

    def __init__(self, clock: Clock, pool: Pool, number: int, log: DowntimeLog) -> None:
        self.clock = clock
        self.number = number
        self.in_hand = 0
        self.taken = False
        self._pool = pool
        self._log = log
        self._due: list[Service] = []
        self._in_maintenance = False
        # The start of whatever part of the maintenance under way is not yet in the log.
        self._unlogged_from = 0
        self._mended_at = 0
        # All repair time so far, with the whole of any repair under way.
        self._lost = 0

    @property
    def in_service(self) -> bool:
        return self.number < self._pool.capacity

    @property
    def down(self) -> bool:
        return self._in_maintenance or self.clock.now < self._mended_at

    def full(self) -> bool:
        return self.in_hand > 0

    def take(self) -> None:
        """A crew has just taken one of the pool's places, to load this instrument."""
        self.taken = True
        self.in_hand += 1

    def free(self) -> None:
        self.in_hand -= 1
        self.review()

    def run(self, duration: int) -> Steps:
        """Work for `duration`, standing still during repairs."""
        clock = self.clock
        target = self._time_in_order() + duration
        yield clock.timeout(target + self._lost - clock.now)
        while self._time_in_order() < target:
            yield clock.timeout(target + self._lost - clock.now)

    def review(self) -> None:
        if self._due and not self.in_hand and not self.down:
            self._in_maintenance = True
            self.clock.start(self._maintain(self._due[0]))
        taken = self.full() or bool(self._due) or self.down
        if taken != self.taken:
            self.taken = taken
            self._pool.busy += 1 if taken else -1
            self._pool.stir()

    def keep_maintained(self, service: Service, times: Iterable[int]) -> Steps:
        for time in times:
            yield self.clock.timeout(time - self.clock.now)
            # Lets a change in the number in service at this instant come first.
            yield self.clock.timeout(0)
            if self.in_service and service not in self._due:
                self._due.append(service)
                self.review()

    def wear_out(self, between: Sampler, repair: Sampler) -> Steps:
        while True:
            yield self.clock.timeout(between())
            takes = repair()
            self.break_down(takes)
            yield self.clock.timeout(takes)

    def break_down(self, repair: int) -> None:
        if not self.in_service:
            return
        self.log_maintenance(self.clock.now)
        start = max(self.clock.now, self._mended_at)
        self._mended_at = start + repair
        self._unlogged_from = self._mended_at
        self._lost += repair
        self._log("repair", start, self._mended_at)
        self.clock.call_at(self._mended_at, self.review)
        self.review()

    def log_maintenance(self, until: int) -> None:
        """Note any maintenance under way, so far. Time under repair is no part of it."""
        if self._in_maintenance and self._unlogged_from < until:
            self._log("maintenance", self._unlogged_from, until)
            self._unlogged_from = until

    def _time_in_order(self) -> int:
        return max(self.clock.now, self._mended_at) - self._lost

    def _maintain(self, service: Service) -> Steps:
        self._unlogged_from, takes = self.clock.now, service.time()
        yield service.staff.work(takes, Job(rank=URGENT)) if service.staff else self.clock.timeout(takes)
        yield from self.run(service.controls())
        self.log_maintenance(self.clock.now)
        self._due.remove(service)
        self._in_maintenance = False
        self.review()


class Unfailing:
    """Stands for any machine of a bank that has no maintenance and no breakdowns."""

    def __init__(self, clock: Clock, pool: Pool) -> None:
        self.clock = clock
        self.free = pool.release

    def run(self, duration: int) -> Steps:
        yield self.clock.timeout(duration)
