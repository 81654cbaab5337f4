"""Work that needs several people and machines at once, or anyone who holds a credential."""

from collections import Counter
from collections.abc import Callable, Sequence
from heapq import heapify, heappop, heappush
from itertools import product
from typing import Any

from adapters.clock import Clock
from adapters.signals import Signal
from units.lab.job import Job
from units.lab.pool import Pool


class CrewTask(Signal):
    """`place` is the crew in whose queue it waits, or the stint in which it is being done."""

    __slots__ = ("place",)
    place: "Crew | Stint | None"

    def withdraw(self) -> None:
        """It will never end. Equipment that it has taken stays taken."""
        place, self.place = self.place, None
        if place:
            place.drop(self)


# rank, ticket, event, duration, job, time of the request
Request = tuple[int, int, CrewTask, Any, Job, int]


class Crew:
    """`staff` lists, for each person needed, the pools that could send one, in order of preference.

    Nobody is held while the others are awaited. `equipment` is taken with the people and stays taken
    until its pool's `release` is called.
    """

    def __init__(self, clock: Clock, staff: Sequence[Sequence[Pool]], equipment: Sequence[Pool] = ()) -> None:
        self.clock = clock
        self.queue: list[Request] = []
        # Those in the queue that have not been withdrawn.
        self._waiting: dict[CrewTask, Request] = {}
        self.equipment = tuple(equipment)
        self._pools = tuple(dict.fromkeys([*equipment, *(pool for able in staff for pool in able)]))
        teams = ((*self.equipment, *people) for people in product(*staff))
        self._teams = [(team, tuple(Counter(team).items())) for team in teams]
        # A wait for a machine and its operator shows in the machine's queue alone.
        self._counted_in = () if equipment else tuple(dict.fromkeys(able[0] for able in staff))
        self._pauses = any(pool.pauses for able in staff for pool in able)
        # Paused work keeps its equipment and needs only the people again.
        self._resumer = Crew(clock, staff) if equipment and self._pauses else self
        self._full_when_asked: dict[int, int] = {}
        # With several pieces of equipment: how long any had been lacking when last noted, and whether any was.
        self._lacked = self._noted = self._lacking = 0
        if len(equipment) > 1:
            for pool in equipment:
                pool.watchers.append(self)
                pool.stir()
        if not self._pools:
            raise ValueError("a crew needs at least one person or machine")

    def work(self, duration: int | Callable[[], int], job: Job, /, rank: int | None = None) -> CrewTask:
        """As `Pool.work`. A function gives the duration at the moment when the work starts."""
        clock, task = self.clock, CrewTask(self.clock)
        ticket = next(clock._eid)
        if self.equipment:
            self._full_when_asked[ticket] = self.time_without_equipment()
        self.join((job.rank if rank is None else rank, ticket, task, duration, job, clock.now))
        return task

    def join(self, request: Request) -> None:
        request[2].place = self
        self._waiting[request[2]] = request
        heappush(self.queue, request)
        for pool in self._counted_in:
            pool.waiting += 1
        for pool in self._pools:
            pool.crews[self] = None
            pool.stir()

    def promote(self, task: Signal, rank: int) -> None:
        """Give waiting work a better rank, as when an urgent specimen joins a load that is due."""
        self.queue[:] = [(rank, *request[1:]) if request[2] is task else request for request in self.queue]
        heapify(self.queue)

    def time_without_equipment(self) -> int:
        now = self.clock._now
        if len(self.equipment) == 1:
            return self.equipment[0].meter.time_full(now)
        return self._lacked + (now - self._noted) * self._lacking

    def note_equipment(self) -> None:
        self._lacked, self._noted = self.time_without_equipment(), self.clock.now
        self._lacking = any(pool.busy >= pool.capacity for pool in self.equipment)

    def free_team(self) -> tuple[Pool, ...] | None:
        for team, counts in self._teams:
            for pool, count in counts:
                if pool.busy + count > pool.capacity:
                    break
            else:
                return team
        return None

    def start_first(self, team: tuple[Pool, ...]) -> None:
        request = heappop(self.queue)
        self._leave_queue(request)
        for pool in team:
            pool.busy += 1
            pool.stir()
        rank, ticket, task, duration, job, asked = request
        if not isinstance(duration, int):
            duration = duration()
        Stint(self._resumer, team[len(self.equipment) :], (rank, ticket, task, duration, job, asked))

    def drop(self, task: CrewTask) -> None:
        """It stops counting at once, and is taken out on reaching the front."""
        self._leave_queue(self._waiting[task])

    def _leave_queue(self, request: Request) -> None:
        _, ticket, task, _, job, asked = request
        del self._waiting[task]
        while self.queue and self.queue[0][2] not in self._waiting:
            heappop(self.queue)
        if not self.queue:
            for pool in self._pools:
                del pool.crews[self]
        for pool in self._counted_in:
            pool.note_waiting(-1)
        waited = self.clock.now - asked
        if self.equipment:
            for_equipment = min(waited, self.time_without_equipment() - self._full_when_asked.pop(ticket))
            job.machine_wait += for_equipment
            waited -= for_equipment
        job.staff_wait += waited


class Stint:
    """An unbroken stretch of a crew's work."""

    __slots__ = ("broken_off", "crew", "end", "people", "request")

    def __init__(self, crew: Crew, people: tuple[Pool, ...], request: Request) -> None:
        self.crew = crew
        self.people = people
        self.request = request
        self.broken_off = False
        request[2].place = self
        self.end = crew.clock.now + request[3]
        for pool in people:
            if pool.pauses:
                pool.stints[self] = None
        ending = Signal(crew.clock)
        ending.callbacks.append(self._finish)
        crew.clock.schedule(ending, delay=request[3])

    def pause(self) -> None:
        """Put the rest of the work back in the queue, in its old place."""
        rank, ticket, task, _, job, _ = self.request
        self.drop(task)
        now = self.crew.clock.now
        self.crew.join((rank, ticket, task, self.end - now, job, now))

    def drop(self, _: CrewTask) -> None:
        self.broken_off = True
        self._free_people()

    def _finish(self, _: Any) -> None:
        if not self.broken_off:
            self._free_people()
            self.request[2].place = None
            self.request[2].fire()

    def _free_people(self) -> None:
        for pool in self.people:
            pool.stints.pop(self, None)
            pool.release()
