"""A rostered pool of people or machines, with one priority queue.

Asking for work never starts it. Each change (a request, a release, a new shift) marks the pool as changed, and the pool
then looks at its queue as the instant settles. Work starts by rank and then by ticket, which is the order of asking.

A pool's own tasks compete with the crews that need it together with other pools. A crew starts only if its whole team
is free and nothing with a better claim on any of those pools can start. One that cannot start holds up nobody.

`busy` is above `capacity` while work is finished as overtime. This is the inner loop of a run, so some calls are
written out in place.
"""

from __future__ import annotations

from collections import defaultdict, deque
from collections.abc import Callable
from functools import cached_property
from heapq import heappop, heappush
from typing import TYPE_CHECKING, Any

from simpy.events import NORMAL

from adapters.clock import Clock
from adapters.signals import FIRED, Callbacks, Process, Signal
from units.lab.job import Job
from units.lab.meter import Meter
from units.lab.opening import Levels, Opening

if TYPE_CHECKING:
    from units.lab.crew import Crew, Request, Stint

_new = object.__new__
# A unit may give each task a rank of its own, such as a due time.
_MOST_EMPTY_LINES = 16


class Task(Signal):
    """Work by one of a pool, who is free again when it ends."""

    __slots__ = ("asked", "duration", "job", "pool", "ticket")
    pool: Pool
    job: Job
    duration: Any
    asked: int
    ticket: int

    def _own_callbacks(self) -> Callbacks:
        return [self.pool.release]

    def fire(self) -> None:
        process = self.waiters
        if type(process) is not Process:
            return super().fire()
        self.waiters = FIRED
        # `release`, written out: a run does little else.
        pool = self.pool
        pool.busy -= 1
        if not pool._changed:
            pool._changed = True
            pool.clock.settling.append(pool._on_settle)
        process.wake()


class Pool:
    """Work is given out when the instant settles, so the best rank of that instant goes first.

    Whoever is at work when the roster falls finishes the task, as overtime, unless the pool `pauses`.
    """

    def __init__(self, clock: Clock, name: str, levels: Levels, meter: Meter, *, pauses: bool = False) -> None:
        self.clock = clock
        self.name = name
        self.meter = meter
        self.pauses = pauses
        self.levels = levels
        # Told when the number on has changed.
        self.on_change: Callable[[], object] | None = None
        self.capacity = self.busy = 0
        # A line for each rank, and a heap of the ranks whose lines are not empty.
        self._lines: defaultdict[int, deque[Task]] = defaultdict(deque)
        self._ranks: list[int] = []
        # All who wait for this pool: here, in a crew's queue or in a machine's batcher.
        self.waiting = 0
        # The crews with work waiting, and the stints that a shift's end would pause; both in order of joining.
        self.crews: dict[Crew, None] = {}
        self.stints: dict[Stint, None] = {}
        # The crews that need this pool together with other equipment.
        self.watchers: list[Crew] = []
        self._levels = iter(levels)
        self._changed = False
        self._on_settle = self._settle
        self._change_shift(next(self._levels)[1])
        if pauses:
            from units.lab.crew import Crew

            self.work = Crew(clock, [[self]]).work  # type: ignore[method-assign]

    @cached_property
    def hours(self) -> Opening:
        """When anyone is on."""
        return Opening.of(self.levels)

    @property
    def most(self) -> int:
        return max(level for _, level in self.levels)

    def work(self, duration: int | Callable[[], int], job: Job, /, rank: int | None = None) -> Signal:
        """Queue, work for `duration`, and release: one event, which ends with the work.

        A function gives the duration at the moment when the work starts.
        """
        clock = self.clock
        task = _new(Task)  # at half the cost of a constructor
        task.env = clock
        task.waiters = None
        task.pool = self
        task.job = job
        task.duration = duration
        task.asked = clock._now
        task.ticket = next(clock._eid)
        rank = job.rank if rank is None else rank
        line = self._lines[rank]
        if not line:
            heappush(self._ranks, rank)
        line.append(task)
        self.waiting += 1
        if not self._changed:
            self._changed = True
            clock.settling.append(self._on_settle)
        return task

    def release(self, _: object = None) -> None:
        """Give back one whose task has ended, or whom a crew took as its equipment."""
        self.busy -= 1
        self.mark_changed()

    def note_waiting(self, change: int) -> None:
        self.waiting += change
        self.mark_changed()

    def mark_changed(self) -> None:
        """Look at the queue again when this instant settles."""
        if not self._changed:
            self._changed = True
            self.clock.settling.append(self._on_settle)

    def _start_first(self) -> None:
        line = self._lines[self._ranks[0]]
        task = line.popleft()
        if not line:
            rank = heappop(self._ranks)
            if len(self._lines) > _MOST_EMPTY_LINES:
                del self._lines[rank]
        self.waiting -= 1
        self.busy += 1
        clock = self.clock
        now = clock._now
        if task.asked != now:
            task.job.staff_wait += now - task.asked
        duration = task.duration
        if type(duration) is not int:
            duration = duration() if callable(duration) else duration
        heappush(clock._queue, (now + duration, NORMAL, task.ticket, task))

    def _goes_before(self, request: Request) -> bool:
        """Whether work for this pool alone has a better claim than a crew's."""
        if not self._ranks:
            return False
        rank = self._ranks[0]
        return rank < request[0] or (rank == request[0] and self._lines[rank][0].ticket < request[1])

    def _change_shift(self, capacity: int) -> None:
        self.capacity = capacity
        self.mark_changed()
        if self.on_change:
            self.on_change()
        if self.stints:
            # Before any pool settles, so that paused work is in the queue when those who take over are given out.
            self.clock.closing.append(self._pause_what_is_left)
        if change := next(self._levels, None):
            self.clock.call_at(change[0], lambda: self._change_shift(change[1]))

    def _pause_what_is_left(self) -> None:
        while self.stints and self.busy > self.capacity:
            # The worst rank, and of that the last to ask.
            max(self.stints, key=lambda stint: stint.request[:2]).pause()

    def _settle(self) -> None:
        while self.crews and self.busy < self.capacity and self._start_contested():
            pass
        self._changed = False
        while self._ranks and self.busy < self.capacity:
            self._start_first()
        if self.crews:
            for crew in self.crews:
                if crew.charge_varies:
                    crew.recharge()
        self.meter.set(self.clock._now, self.capacity, self.busy, self.waiting)
        if self.watchers:
            for crew in self.watchers:
                crew.note_equipment()

    def _start_contested(self) -> bool:
        """Start the best crew that is able to, or whatever has a better claim on one of its pools."""
        for crew in self.crews:
            if not self._goes_before(crew.queue[0]):
                break
        else:
            self._start_first()
            return True
        best = self._best_crew(None)
        if best is None:
            return False
        while True:
            crew, team = best
            for pool in team:
                # Crews first: the head of a pool's own line may beat this crew and still lose to another.
                if pool is not self and (better := pool._best_crew(crew.queue[0])):
                    best = better
                    break
                if pool._goes_before(crew.queue[0]):
                    pool._start_first()
                    pool.mark_changed()
                    return True
            else:
                crew.start_first(team)
                return True

    def _best_crew(self, to_beat: Request | None) -> tuple[Crew, tuple[Pool, ...]] | None:
        best = None
        for crew in self.crews:
            if (to_beat is None or crew.queue[0] < to_beat) and (team := crew.free_team()):
                best, to_beat = (crew, team), crew.queue[0]
        return best


class Occupancy:
    """The places in a pool that one machine or person holds. Off the roster they are overtime, and crowd out nobody."""

    __slots__ = ("_overtime", "_pool", "counted")

    def __init__(self, pool: Pool) -> None:
        self._pool = pool
        self.counted = self._overtime = 0

    def set(self, places: int, rostered: bool) -> None:
        counted, overtime = (places, 0) if rostered else (0, places)
        pool = self._pool
        if counted != self.counted:
            pool.busy += counted - self.counted
            self.counted = counted
            pool.mark_changed()
        if overtime != self._overtime:
            pool.meter.add_off_duty(pool.clock.now, overtime - self._overtime)
            self._overtime = overtime
