"""The way from a batcher to a load in someone's hands.

    put ──► in the batcher ──► due ──► the crew comes, and loading starts ──► then(load) ──► let go

Unless loads are fixed, an intake has one claim on its crew at a time, and the load is made up only when the crew comes.
A job may be split over several loads, and moves on with the last. Its wait is split three ways: for the batch until
that is due, then for the machine while none is free, and for staff during the rest.
"""

from collections.abc import Callable
from functools import partial
from typing import Any, Protocol

from adapters.clock import Clock, Steps
from units.lab.batcher import Batcher, BatchRule, Place
from units.lab.crew import Crew, CrewTask
from units.lab.job import Job
from units.lab.pool import Pool
from units.lab.records import LoadRow
from units.parameters.batching import UNLIMITED
from units.parameters.priorities import ROUTINE

# A time, and how long the machine had been lacking by then.
Mark = tuple[int, int]


class Perishable(Protocol):
    """Cargo that may spoil while it waits."""

    def fit_until(self) -> int:
        """The last moment at which any of it is fit."""

    def keeps(self) -> bool:
        """Reject what has spoilt, and say whether anything is left."""


class Load(Job):
    """A batch on its way through a machine or down a corridor. Its waits count for all who are in it."""

    __slots__ = ("_waits", "instrument", "loading", "members", "row", "size", "start")
    loading: CrewTask
    row: LoadRow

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
    As a load is made up, `room(load)` limits its size. Those who wait count in the queue of `queue_in`, or else of
    the crew's machine.

    `perishable` cargo is set aside as it spoils, so that it neither fills a batch nor hurries one. It is rejected when
    the crew next comes, which is at the latest once its own deadline has passed. If no load is due then, none is made.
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
        perishable: bool = False,
        queue_in: Pool | None = None,
    ) -> None:
        self.clock = clock
        self.batcher = Batcher(clock, rule, self._fall_due)
        self._crew = crew
        self._loading = loading
        self._then = then
        self._fixed = fixed
        self._rank = rank
        self._room = room
        self._perishable = perishable
        self._queue_in = queue_in or (crew.equipment[0] if crew.equipment else None)
        self._claim: Load | None = None
        # Since when some load has been due without a break.
        self._due: Mark = (0, 0)
        self._last_taken = -1
        self._spoilt: dict[Place, None] = {}

    def put(self, job: Job, size: int = 1, cargo: object = None) -> Place:
        """The event ends when all of the job is through. `cargo` is for whoever handles the load."""
        place = Place(self.clock, job, size, cargo)
        if self._queue_in:
            place.without_machine = self._crew.time_without_equipment()
            self._queue_in.note_waiting(1)
        self.batcher.add(place)
        if self._claim:
            self._rank_the_claim()
        if self._perishable:
            perishable: Perishable = place.cargo
            self.clock.call_at(perishable.fit_until() + 1, partial(self._set_aside, place))
        return place

    def _rank_now(self) -> int:
        if self._rank is not None:
            return self._rank
        return self.batcher.waiting[0][2].job.rank if self.batcher.due else ROUTINE

    def _rank_the_claim(self) -> None:
        if self._claim and (rank := self._rank_now()) != self._claim.rank:
            self._claim.rank = rank
            self._crew.rerank(self._claim.loading, rank)

    def _set_aside(self, place: Place) -> None:
        if place.left:
            self.batcher.remove(place)
            self._spoilt[place] = None
            self._rank_the_claim()
            if not self._claim:
                look = partial(self.clock.closing.append, partial(self._look_for, place))
                self.clock.call_at(max(place.deadline, self.clock.now), look)

    def _look_for(self, place: Place) -> None:
        """A spoilt specimen has waited as long as any may, so someone comes to it although no load is due."""
        if place in self._spoilt and not self._claim:
            self.clock.start(self._serve(self._mark()))

    def _mark(self) -> Mark:
        return self.clock.now, self._crew.time_without_equipment()

    def _fall_due(self) -> None:
        if self._fixed or self._last_taken != self.clock.now:
            self._due = self._mark()
        if self._claim:
            self._rank_the_claim()
        else:
            self.clock.start(self._serve(self._due))

    def _serve(self, asked: Mark) -> Steps:
        load = Load(self._rank_now())
        if self._fixed:
            self._fill(load)
        load.loading = self._crew.work(partial(self._start, load, asked), load)
        if not self._fixed:
            self._claim = load
        yield load.loading
        if self._then and load.members:
            yield from self._then(load)

    def _fill(self, load: Load) -> None:
        load.members = self.batcher.take(self._room(load) if self._room else UNLIMITED)
        self._last_taken = self.clock.now
        for place, size in load.members:
            place.loads += 1
            load.size += size
            if self._perishable:
                place.cargo.keeps()

    def _reject_the_spoilt(self, asked: Mark) -> None:
        spoilt, self._spoilt = self._spoilt, {}
        for place in spoilt:
            place.cargo.keeps()
            for_batch, for_machine, for_staff = _waits(place, *self._mark(), *asked)
            place.job.batch_wait += for_batch
            place.job.machine_wait += for_machine
            place.job.staff_wait += for_staff
            self.clock.call_at(self.clock.now, place.fire)
        if self._queue_in:
            self._queue_in.note_waiting(-len(spoilt))

    def _start(self, load: Load, asked: Mark) -> int:
        due = asked if self._fixed else self._due
        if not self._fixed:
            self._claim = None
            if self._spoilt:
                self._reject_the_spoilt(asked)
            if not self.batcher.due:
                for pool in self._crew.equipment:
                    pool.release()
                return 0
            self._fill(load)
        now, without_machine = self._mark()
        load.start = now
        # Members came at different times, so each has its own share of the load's wait.
        load.staff_wait = load.machine_wait = 0
        started = 0
        for place, size in load.members:
            load._waits[place] = _waits(place, now, without_machine, *due)
            place.unstarted -= size
            started += not place.unstarted
        if self._queue_in:
            self._queue_in.note_waiting(-started)
        loading = self._loading(load)
        if not self._fixed:
            # At once: if those left over make another load, it competes for the people still to be given out.
            self.batcher.review()
        return loading


def _waits(place: Place, now: int, without_machine: int, due: int, without_when_due: int) -> tuple[int, int, int]:
    """How long a place has waited for its batch, for the machine and for staff."""
    since = place.joined if place.joined > due else due
    waited = now - since
    lacked = without_machine - (place.without_machine if place.without_machine > without_when_due else without_when_due)
    for_machine = lacked if lacked < waited else waited
    return since - place.joined, for_machine, waited - for_machine
