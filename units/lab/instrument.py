"""Machines that are told apart by number, so that what befalls one never touches its twin.

A bank's pool counts its machines that are in service and cannot take a load. Those in service are the first
`pool.capacity`: an outage takes the highest numbers. One that is taken out of service finishes what it has in hand,
as overtime, and takes no place in the pool meanwhile.

Breakdowns and maintenance befall a machine as the instant closes. So whatever ends in that instant has ended, the
number in service has changed, and nothing new has yet been started.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from itertools import islice
from typing import Any, NamedTuple

from adapters.clock import Clock, Steps
from units.lab.crew import Crew, CrewTask
from units.lab.job import Job
from units.lab.pool import Occupancy, Pool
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
    """One machine. It is numbered from 0."""

    def __init__(self, clock: Clock, pool: Pool, number: int, log: DowntimeLog = lambda *_: None) -> None:
        self.clock = clock
        self.number = number
        self.in_hand = 0
        self._pool = pool
        self._place = Occupancy(pool)
        self._log = log
        self._due: list[Service] = []
        self._in_maintenance = False
        # People's work on it: loading, unloading or maintenance.
        self._tasks: dict[CrewTask, None] = {}
        # The start of whatever part of the maintenance under way is not yet in the log.
        self._unlogged_from = 0
        self._mended_at = 0
        # All repair time so far, with the whole of any repair under way.
        self._lost = 0

    @property
    def in_service(self) -> bool:
        return self.number < self._pool.capacity

    @property
    def broken(self) -> bool:
        return self.clock.now < self._mended_at

    @property
    def down(self) -> bool:
        return self._in_maintenance or self.broken

    @property
    def taken(self) -> bool:
        """Whether it cannot take a load now."""
        return self.full() or bool(self._due) or self.down

    def full(self) -> bool:
        return self.in_hand > 0

    def take(self) -> None:
        """A crew has just taken one of the pool's places, to load this instrument."""
        self.in_hand += 1
        self._place.counted = 1

    def free(self) -> None:
        self.in_hand -= 1
        self.review()

    def attend(self, task: CrewTask) -> CrewTask:
        """Make people's work on this machine stop whenever it is broken."""
        self._tasks[task] = None
        task.callbacks.insert(0, self._tasks.pop)
        if self.broken:
            task.suspend()
        return task

    def run(self, duration: int) -> Steps:
        """Work for `duration`, standing still during repairs."""
        clock = self.clock
        target = self.time_in_order() + duration
        yield clock.timeout(target + self._lost - clock.now)
        while self.time_in_order() < target:
            yield clock.timeout(target + self._lost - clock.now)

    def time_in_order(self) -> int:
        """A clock that stands still during repairs."""
        return max(self.clock.now, self._mended_at) - self._lost

    def review(self) -> None:
        if self._due and not self.in_hand and not self.down:
            self._in_maintenance = True
            self.clock.start(self._maintain(self._due[0]))
        self._place.set(self.taken, self.in_service)

    def keep_maintained(self, service: Service, times: Iterable[int]) -> Steps:
        for time in times:
            yield self.clock.timeout(time - self.clock.now)
            self.clock.closing.append(partial(self._fall_due, service))

    def wear_out(self, between: Sampler, repair: Sampler) -> Steps:
        while True:
            yield self.clock.timeout(between())
            takes = repair()
            self.clock.closing.append(partial(self._fail_if_in_use, takes))
            yield self.clock.timeout(takes)

    def break_down_at(self, time: int, repair: int) -> None:
        self.clock.call_at(time, partial(self.clock.closing.append, partial(self._break_down, repair)))

    def log_maintenance(self, until: int) -> None:
        """Note any maintenance under way, so far. Time under repair is no part of it."""
        if self._in_maintenance and self._unlogged_from < until:
            self._log("maintenance", self._unlogged_from, until)
            self._unlogged_from = until

    def _fall_due(self, service: Service) -> None:
        if self.in_service and service not in self._due:
            self._due.append(service)
            self.review()

    def _fail_if_in_use(self, repair: int) -> None:
        if self.in_service or self.in_hand or self._in_maintenance:
            self._break_down(repair)

    def _break_down(self, repair: int) -> None:
        if not repair:
            return
        self.log_maintenance(self.clock.now)
        start = max(self.clock.now, self._mended_at)
        self._mended_at = start + repair
        self._unlogged_from = self._mended_at
        self._lost += repair
        self._log("repair", start, self._mended_at)
        for task in self._tasks:
            task.suspend()
        self.clock.call_at(self._mended_at, self._mend)
        self.review()

    def _mend(self) -> None:
        if not self.broken:
            for task in self._tasks:
                task.resume()
            self.review()

    def _maintain(self, service: Service) -> Steps:
        self._unlogged_from, takes = self.clock.now, service.time()
        if service.staff:
            yield self.attend(service.staff.work(takes, Job(rank=URGENT)))
        else:
            yield from self.run(takes)
        yield from self.run(service.controls())
        self.log_maintenance(self.clock.now)
        self._due.remove(service)
        self._in_maintenance = False
        self.review()


class Unfailing:
    """Stands for any machine of a bank in which nothing ever sets one apart."""

    def __init__(self, pool: Pool) -> None:
        self.clock = pool.clock
        self.free = pool.release

    def attend(self, task: CrewTask) -> CrewTask:
        return task

    def run(self, duration: int) -> Steps:
        yield self.clock.timeout(duration)


class Bank:
    """The machines that a pool counts. They are told apart if they are given, or if their number ever changes."""

    def __init__(self, pool: Pool, instruments: Sequence[Instrument] = ()) -> None:
        self.pool = pool
        if not instruments and len(pool.levels) > 1:
            instruments = [Instrument(pool.clock, pool, number) for number in range(pool.most)]
        self.instruments = instruments
        self._any = Unfailing(pool)
        self._in_service = pool.capacity
        if instruments:
            pool.on_change = self._change_service

    def take(self, rank: int = URGENT) -> Instrument | Unfailing:
        """Which machine a crew has, as it starts: the one that can start work of this rank first."""
        if not self.instruments:
            return self._any
        instrument = self.choose((one for one in islice(self.instruments, self.pool.capacity) if not one.taken), rank)
        instrument.take()
        return instrument

    def choose(self, free: Iterator[Any], rank: int) -> Instrument:
        """A free machine starts at once, so the lowest number is as good as any."""
        return next(free)

    def _change_service(self) -> None:
        fewer, more = sorted((self._in_service, self.pool.capacity))
        self._in_service = self.pool.capacity
        for instrument in self.instruments[fewer:more]:
            instrument.review()
