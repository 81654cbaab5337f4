"""Work that needs several people and machines at once, or anyone who holds a credential.

A crew is one kind of need, such as "a centrifuge, a place at the hood and anyone who may spin". Its tasks wait in one
queue, by rank and then by ticket, and each pool starts the best of them that it can as the instant settles.

    queued ──► stint ──► done          A task keeps its ticket throughout, and so its place in the queue.
      ▲  ╲       │ ╲                   It takes all that it needs at once, or nothing.
      │   ╲      │  ╲ a breakdown      Equipment stays taken once it has started. People, and a bench that is
      ├────╲─────┘   ▼                 only borrowed, are given back whenever it stops.
      └─────► suspended

A waiting task counts in the queue of whoever holds it up: see `Crew.recharge`.
"""

from collections import Counter
from collections.abc import Callable, Sequence
from functools import cached_property
from heapq import heappop, heappush
from itertools import product
from typing import Any

from adapters.clock import Clock
from adapters.signals import Signal
from units.lab.job import Job
from units.lab.opening import soonest_on
from units.lab.pool import Pool


class CrewTask(Signal):
    """`size` is what it adds to a queue."""

    __slots__ = ("place", "size")
    place: "Crew | Stint | Suspension | None"
    size: int

    def withdraw(self) -> None:
        """It will never end. Equipment that it has taken stays taken."""
        place, self.place = self.place, None
        if place:
            place.drop(self)

    def suspend(self) -> None:
        """Stop the work, or the wait for people, until `resume`. That time is a wait for the machine."""
        if isinstance(self.place, Crew | Stint):
            self.place = Suspension(*self.place.interrupt(self))

    def resume(self) -> None:
        if isinstance(self.place, Suspension):
            self.place.end()


# rank, ticket, event, duration, job, time of the request
Request = tuple[int, int, CrewTask, Any, Job, int]


class Crew:
    """`staff` lists, for each person needed, the pools that could send one, in order of preference.

    Nobody is held while the others are awaited. `equipment` is taken with the people and stays taken until its pool's
    `release` is called; whoever owns it counts its queue. A `bench` that is not among it is given back with the people.
    With `equipment_first`, work that lacks both equipment and people is not in the people's queue.
    """

    def __init__(
        self,
        clock: Clock,
        staff: Sequence[Sequence[Pool]],
        equipment: Sequence[Pool] = (),
        bench: Pool | None = None,
        *,
        equipment_first: bool = True,
    ) -> None:
        self.clock = clock
        self.queue: list[Request] = []
        # The live request of each task in the queue. Any other is taken out on reaching the front.
        self._waiting: dict[CrewTask, Request] = {}
        self.equipment = tuple(equipment)
        self._staff = staff
        self._bench = bench
        self._equipment_first = equipment_first
        self._borrowed = (bench,) if bench and bench not in equipment else ()
        self._places = (*equipment, *self._borrowed)
        self._pools = tuple(dict.fromkeys([*self._places, *(pool for able in staff for pool in able)]))
        teams = ((*self._places, *people) for people in product(*staff))
        self._teams = [(team, tuple(Counter(team).items())) for team in teams]
        # The pools in whose queues the tasks count, and by how much.
        self._charged: tuple[Pool, ...] = self._pools if len(self._pools) == 1 and not equipment else ()
        self.charge_varies = not self._charged and bool(staff or bench)
        self._size = 0
        self._full_when_asked: dict[int, int] = {}
        # With several places: how long any had been lacking when last noted, and whether any was.
        self._lacked = self._noted = self._lacking = 0
        if len(self._places) > 1:
            for pool in self._places:
                pool.watchers.append(self)
                pool.mark_changed()

    @cached_property
    def _resumer(self) -> "Crew":
        """For work that was stopped: it still has its equipment."""
        return Crew(self.clock, self._staff, (), *self._borrowed) if self.equipment else self

    def work(self, duration: int | Callable[[], int], job: Job, /, rank: int | None = None, size: int = 1) -> CrewTask:
        """As `Pool.work`. A function gives the duration at the moment when the work starts."""
        clock, task = self.clock, CrewTask(self.clock)
        task.size = size
        self.join((job.rank if rank is None else rank, next(clock._eid), task, duration, job, clock.now))
        return task

    def join(self, request: Request) -> None:
        task = request[2]
        task.place = self
        self._waiting[task] = request
        heappush(self.queue, request)
        if self._places:
            self._full_when_asked[request[1]] = self.time_without_equipment()
        self._count(task.size)
        for pool in self._pools:
            pool.crews[self] = None
            pool.mark_changed()
        if not self._pools:
            self.start_first(())

    def rerank(self, task: CrewTask, rank: int) -> None:
        """Give waiting work another rank, as when an urgent specimen joins a load that is due."""
        self._waiting[task] = request = (rank, *self._waiting[task][1:])
        heappush(self.queue, request)
        self._clear_the_front()

    def time_without_equipment(self) -> int:
        now = self.clock._now
        if len(self._places) == 1:
            return self._places[0].meter.time_full(now)
        return self._lacked + (now - self._noted) * self._lacking

    def note_equipment(self) -> None:
        self._lacked, self._noted = self.time_without_equipment(), self.clock.now
        self._lacking = any(pool.busy >= pool.capacity for pool in self._places)

    def recharge(self) -> None:
        """Move the waiting tasks to the queues of those who hold them up now."""
        if (charged := self._holding_up()) != self._charged:
            size = self._size
            self._count(-size)
            self._charged = charged
            self._count(size)

    def free_team(self) -> tuple[Pool, ...] | None:
        for team, counts in self._teams:
            for pool, count in counts:
                if pool.busy + count > pool.capacity:
                    break
            else:
                return team
        return None

    def start_first(self, team: tuple[Pool, ...]) -> None:
        rank, ticket, task, duration, job, asked = request = self.queue[0]
        self._leave_queue(request)
        for pool in team:
            pool.busy += 1
            pool.mark_changed()
        if not isinstance(duration, int):
            duration = duration()
        Stint(self, team[len(self.equipment) :], (rank, ticket, task, duration, job, asked))

    def drop(self, task: CrewTask) -> None:
        self._leave_queue(self._waiting[task])

    def interrupt(self, task: CrewTask) -> tuple["Crew", Request]:
        """Take a task out, and say where and how it would join again."""
        request = self._waiting[task]
        self._leave_queue(request)
        return self, (*request[:5], self.clock.now)

    def _holding_up(self) -> tuple[Pool, ...]:
        """The machine if none is free, else the bench if it is full, else the people who are lacking."""
        full = [pool for pool in self._places if pool.busy >= pool.capacity]
        if full and self._equipment_first:
            return (self._bench,) if self._bench and full == [self._bench] else ()
        lacking: Sequence[Sequence[Pool]] = [able for able in self._staff if all(p.busy >= p.capacity for p in able)]
        if not lacking and not full:  # Each need could be met by itself, but there are too few for all.
            lacking = self._staff
        return tuple(dict.fromkeys(pool for able in lacking for pool in self._soonest_on(able)))

    def _soonest_on(self, able: Sequence[Pool]) -> Sequence[Pool]:
        if len(able) == 1:
            return able
        on = [pool for pool in able if pool.capacity]
        return on or soonest_on(able, lambda pool: pool.hours.next_open(self.clock.now))

    def _count(self, change: int) -> None:
        self._size += change
        for pool in self._charged:
            pool.note_waiting(change)

    def _clear_the_front(self) -> None:
        queue = self.queue
        while queue and self._waiting.get(queue[0][2]) is not queue[0]:
            heappop(queue)

    def _leave_queue(self, request: Request) -> None:
        _, ticket, task, _, job, asked = request
        del self._waiting[task]
        self._clear_the_front()
        if not self.queue:
            for pool in self._pools:
                del pool.crews[self]
        self._count(-task.size)
        waited = self.clock.now - asked
        if self._places:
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
        crew, rest = self.interrupt(self.request[2])
        crew.join(rest)

    def interrupt(self, task: CrewTask) -> tuple[Crew, Request]:
        rank, ticket, _, _, job, _ = self.request
        self.drop(task)
        now = self.crew.clock.now
        return self.crew._resumer, (rank, ticket, task, self.end - now, job, now)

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


class Suspension:
    """Work on a machine that has broken down. It holds nobody, and is in no queue."""

    def __init__(self, crew: Crew, rest: Request) -> None:
        self._crew = crew
        self._rest = rest

    def end(self) -> None:
        *_, job, since = self._rest
        now = self._crew.clock.now
        job.machine_wait += now - since
        self._crew.join((*self._rest[:5], now))

    def drop(self, _: CrewTask) -> None:
        """There is nothing to give back."""
