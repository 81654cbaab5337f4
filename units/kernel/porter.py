"""Staff who carry batches to the next room, and walk back."""

from __future__ import annotations

from collections import deque
from collections.abc import Sequence
from itertools import repeat

from adapters.scheduler import Scheduler
from adapters.signals import Waiter
from units.kernel.allocator import AT_THE_START, Crew, Task, Team
from units.kernel.batcher import Batcher, BatchRule, Member, Place
from units.kernel.job import Job
from units.kernel.load_log import LoadLog, LoadRow
from units.kernel.randomness import Streams
from units.parameters.distributions import Distribution
from units.parameters.priorities import ROUTINE, URGENT


class Walk:
    """The times of a trip. `dated` gives (from, until, walk) for periods with another walk."""

    def __init__(
        self,
        streams: Streams,
        pick_up: Distribution,
        walk: Distribution,
        drop_off: Distribution,
        dated: Sequence[tuple[int, int, Distribution]] = (),
    ) -> None:
        self._pick_up = streams.sampler("pick_up", pick_up)
        self._usual = streams.sampler("walk", walk)
        self._drop_off = streams.sampler("drop_off", drop_off)
        slowest_first = sorted(dated, key=lambda period: -period[2].mean)
        self._periods = [(start, end, streams.sampler(f"walk {start}", time)) for start, end, time in slowest_first]

    def draw(self, now: int) -> tuple[int, int]:
        """For a trip that leaves now: the time to pick up, walk and drop off, and then the time to walk back."""
        walking = self._usual
        for start, end, other in self._periods:
            if start <= now < end:
                walking = other
                break
        return self._pick_up() + walking() + self._drop_off(), walking()


class Porter:
    """A batch is made up when it has `size`, or its first has waited `max_wait`. It then queues with `rank`.

    With `in_turn`, trips go in order, and the next asks for a carrier only when the last is back. A specimen waits
    for the batch until that is made up, and then for staff.
    """

    def __init__(
        self,
        scheduler: Scheduler,
        log: LoadLog,
        name: str,
        carriers: Crew,
        walk: Walk,
        size: int,
        max_wait: int | None = None,
        *,
        rank: int = ROUTINE,
        in_turn: bool = False,
    ) -> None:
        self._scheduler = scheduler
        self._log = log
        self._name = name
        self._carriers = carriers
        self._walk = walk
        self._rank = rank
        self._in_turn = in_turn
        self._line: deque[_Trip] = deque()
        rule = BatchRule(size, size, None if max_wait is None else repeat(max_wait).__next__, by_rank=False)
        self._batcher = Batcher(scheduler, rule, self._send_the_batch)

    def carry(self, job: Job, since: int | None = None) -> Place:
        """Wait for a batch, and go with it. Those who have waited `since` before the start must come oldest first."""
        batcher = self._batcher
        if since is not None and batcher.first is not None and since > batcher.first.deadline:
            self._send_the_batch()
        place = Place(job, self._scheduler.now)
        batcher.add(place, since)
        if batcher.size == batcher.rule.most:
            self._send_the_batch()
        return place

    def carry_alone(self, job: Job) -> Place:
        place = Place(job, self._scheduler.now)
        self._send(_Trip(self, [Member(place, 1)], URGENT))
        return place

    def _send_the_batch(self) -> None:
        self._send(_Trip(self, self._batcher.take(), self._rank))

    def _send(self, trip: _Trip) -> None:
        if self._in_turn:
            self._line.append(trip)
        if len(self._line) < 2:
            self._carriers.ask(trip)

    def _come_back(self) -> None:
        if self._in_turn:
            self._line.popleft()
            if self._line:
                self._line[0].take_turn()


class _Trip(Task):
    """Out and back. One that is paused on its way out arrives so much later."""

    __slots__ = ("_back", "_made", "_off_duty_by_then", "_porter", "_row", "members")
    _row: LoadRow

    def __init__(self, porter: Porter, members: list[Member], rank: int) -> None:
        super().__init__(porter._carriers, Job(), rank, AT_THE_START)
        self._made = porter._scheduler.now
        self._off_duty_by_then = porter._carriers.time_off_duty()
        self._porter = porter
        self._back = 0
        # Those who have not yet arrived.
        self.members = members

    def take_turn(self) -> None:
        """Ask for a carrier, now that the trip before is back."""
        crew = self.crew
        self.job.queued(crew.scheduler.now - self._made, 0, crew.time_off_duty() - self._off_duty_by_then)
        crew.ask(self)

    def begin(self) -> int:
        porter, now = self._porter, self.crew.scheduler.now
        out, self._back = porter._walk.draw(now)
        self._row = porter._log.start(porter._name, len(self.members), now, "", "delivery")
        return out + self._back

    def start(self, team: Team) -> None:
        super().start(team)
        if self.members:
            scheduler = self.crew.scheduler
            scheduler.schedule(_Arrival(self), self.ends - self._back, scheduler.ticket())

    def arrive(self) -> None:
        now = self.crew.scheduler.now
        if self.members and not self.is_waiting() and now == self.ends - self._back:
            members, self.members = self.members, []
            self._row.end = now
            for member in members:
                place = member.place
                place.job.gathered(self._made - place.joined)
                place.job.add_waits(self.job)
                place.fire()

    def end(self) -> None:
        self._porter._come_back()


class _Arrival(Waiter):
    __slots__ = ("_trip",)

    def __init__(self, trip: _Trip) -> None:
        self._trip = trip

    def wake(self) -> None:
        self._trip.arrive()
