"""The way from a batcher to a load in someone's hands. Machines and runners both use it."""

from collections.abc import Callable
from typing import Any

from adapters.clock import Clock, Steps
from adapters.signals import Signal
from units.lab.batcher import Batcher, BatchRule, Place
from units.lab.crew import Crew
from units.lab.job import Job
from units.lab.pool import Pool
from units.parameters.batching import UNLIMITED
from units.parameters.priorities import ROUTINE


class Load(Job):
    """A batch on its way through a machine or down a corridor. Its waits count for all who are in it."""

    __slots__ = ("_waits", "instrument", "members", "size", "start")

    def __init__(self, rank: int) -> None:
        super().__init__("", rank)
        self.members: list[tuple[Place, int]] = []
        self.size = self.start = 0
        self.instrument: Any = None
        self._waits: dict[Place, tuple[int, int, int]] = {}

    def let_go(self, place: Place) -> None:
        """One member is through. A specimen in several loads moves on with the last, and takes its waits."""
        place.loads -= 1
        if not place.loads and not place.left:
            job = place.job
            for_batch, for_machine, for_staff = self._waits[place]
            job.batch_wait += for_batch + self.batch_wait
            job.machine_wait += for_machine + self.machine_wait
            job.staff_wait += for_staff + self.staff_wait
            place.fire()

    def finish(self) -> None:
        for place, _ in self.members:
            self.let_go(place)


class Intake:
    """When a batch is due, claims the crew; `loading(load)` gives its time; `then(load)` must finish the load.

    A `fixed` load is made up when it falls due. Otherwise it takes all it can when loading starts.
    A `rank` of None gives each load that of its most urgent member.
    As a load is made up, `room(load)` limits its size, and whatever `keeps(cargo)` denies is let go without
    work, so a load may be empty. Those who wait count in the queue of `queue_in`, or else of the crew's machine.
    """

    def __init__(
        self,
        clock: Clock,
        rule: BatchRule,
        crew: Crew,
        loading: Callable[[Load], int],
        then: Callable[[Load], Steps] | None = None,
        *,
        fixed: bool = False,
        rank: int | None = ROUTINE,
        room: Callable[[Load], int] | None = None,
        keeps: Callable[[Any], bool] | None = None,
        queue_in: Pool | None = None,
    ) -> None:
        self.clock = clock
        self.batcher = Batcher(clock, rule, lambda: clock.start(self._serve()))
        self._crew = crew
        self._loading = loading
        self._then = then
        self._fixed = fixed
        self._rank = rank
        self._room = room
        self._keeps = keeps
        self._queue_in = queue_in or (crew.equipment[0] if crew.equipment else None)
        self._claim: tuple[Load, Signal] | None = None
        # Since when some load has been due without a break, and the machine's tally at that time.
        self._due = (0, 0)
        self._last_taken = -1

    def put(self, job: Job, size: int = 1, cargo: object = None) -> Place:
        """The event ends when all of the job is through. `cargo` is for whoever handles the load."""
        place = Place(self.clock, job, size, cargo)
        if self._queue_in:
            place.without_machine = self._crew.time_without_equipment()
            self._queue_in.note_waiting(1)
        self.batcher.add(place)
        if self._claim and self._rank is None and job.rank < self._claim[0].rank:
            self._claim[0].rank = job.rank
            self._crew.promote(self._claim[1], job.rank)
        return place

    def _serve(self) -> Steps:
        now = self.clock.now
        if self._fixed or self._last_taken != now:
            self._due = (now, self._crew.time_without_equipment())
        due = self._due
        load = Load(self.batcher.waiting[0][2].job.rank if self._rank is None else self._rank)
        if self._fixed:
            self._fill(load)
        claim = self._crew.work(lambda: self._start(load, *due), load)
        if not self._fixed:
            self._claim = (load, claim)
        yield claim
        if self._then:
            yield from self._then(load)

    def _fill(self, load: Load) -> None:
        room = self._room(load) if self._room else UNLIMITED
        load.members = self.batcher.take(room, self._discards if self._keeps else None)
        self._last_taken = self.clock.now
        for place, size in load.members:
            place.loads += 1
            load.size += size

    def _discards(self, place: Place) -> bool:
        if self._keeps is None or self._keeps(place.cargo):
            return False
        now, job = self.clock.now, place.job
        for_batch, for_machine, for_staff = _waits(place, now, self._crew.time_without_equipment(), *self._due)
        job.batch_wait += for_batch
        job.machine_wait += for_machine
        job.staff_wait += for_staff
        if self._queue_in:
            self._queue_in.note_waiting(-1)
        self.clock.call_at(now, place.fire)
        return True

    def _start(self, load: Load, due: int, without_machine_when_due: int) -> int:
        if not self._fixed:
            self._claim = None
            self._fill(load)
        now = load.start = self.clock.now
        without_machine = self._crew.time_without_equipment()
        # Members came at different times, so each has its own share of the load's wait.
        load.staff_wait = load.machine_wait = 0
        started = 0
        for place, size in load.members:
            load._waits[place] = _waits(place, now, without_machine, due, without_machine_when_due)
            place.unstarted -= size
            started += not place.unstarted
        if self._queue_in:
            self._queue_in.note_waiting(-started)
        return self._loading(load)


def _waits(place: Place, now: int, without_machine: int, due: int, without_when_due: int) -> tuple[int, int, int]:
    """How long a place has waited for its batch, for the machine and for staff."""
    since = place.joined if place.joined > due else due
    waited = now - since
    lacked = without_machine - (place.without_machine if place.without_machine > without_when_due else without_when_due)
    for_machine = lacked if lacked < waited else waited
    return since - place.joined, for_machine, waited - for_machine
