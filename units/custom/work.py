"""Work in a user's unit: for one specimen or a batch, side by side with other work, and open to cancelling.

A stage's waits must never add up to more than its length, even where a specimen queues for two things at once. So
each piece of work counts its own waits, and sets the specimen's to what they were when it was asked for, plus its own.
The work that ends last therefore decides. A specimen that has moved to another stage is left alone.
"""

from collections.abc import Iterable
from numbers import Real
from typing import Any, NamedTuple, NoReturn

import simpy

from adapters.clock import Clock
from adapters.signals import Process, Signal
from units.custom.runtime_checks import RuntimeChecks
from units.custom.specimen import Specimen
from units.kernel.allocator import Crew, Pool, TimedAtTheStart
from units.kernel.instrument import AnyMachine, Bank
from units.kernel.job import Job
from units.kernel.load_log import LoadRow
from units.kernel.records import Records
from units.kernel.waits import Waits
from units.parameters.priorities import ROUTINE


class Workers:
    """A pool of people or machines, or one from each of several. `people` and `machines` are as for a crew."""

    def __init__(
        self,
        name: str,
        people: list[list[Pool]],
        machines: list[Bank],
        clock: Clock,
        records: Records,
        checks: RuntimeChecks,
    ) -> None:
        self.name = name
        self._clock = clock
        self._crew = Crew(clock.scheduler, people, [bank.pool for bank in machines], equipment_first=False)
        self._people = people
        self._banks = machines
        self._records = records
        self._checks = checks

    def work(
        self, duration: float, specimens: Specimen | Iterable[Specimen] = (), /, rank: int | None = None
    ) -> "Work":
        """Queue, work for `duration`, and release. A batch queues with the rank of its most urgent specimen."""
        batch = list(specimens) if isinstance(specimens, Iterable) else [specimens]
        if isinstance(duration, Specimen) or not all(isinstance(each, Specimen) for each in batch):
            raise TypeError("work takes a duration, and then a specimen or a list of them")
        if not isinstance(rank, int | float | None):
            raise TypeError(f"a rank is a number, such as specimen.rank, and not {rank!r}")
        rank = min((each.rank for each in batch), default=ROUTINE) if rank is None else rank
        what, is_load = f"the work of {self.name}", bool(batch) and isinstance(specimens, Iterable)
        work = Work(self, self._checks.milliseconds(what, duration), batch, rank, is_load=is_load)
        if batch:
            self._checks.expect_a_waiter(what, work)
        return work

    def request(self, *_: object, **__: object) -> NoReturn:
        raise TypeError(f"{self.name} is not a simpy.Resource: write yield pool.work(duration, specimen)")


class Pending(simpy.Event):
    """Something that some specimens wait for. The kernel counts the waits in `tally`, and this passes them on."""

    def __init__(self, clock: Clock, records: Records, name: str, batch: list[Specimen]) -> None:
        super().__init__(clock)
        self._clock, self._records, self._name = clock, records, name
        self._over = False
        for each in batch:
            each.work_asked(self, name, clock.now)
        self._before = [_Snapshot.of(each) for each in batch]
        self._tally = Job()

    def cancel(self) -> None:
        """Leave the queue, or stop the work and free those who do it. Nothing happens if it is over."""
        if not self._over:
            # Where it lost a race to other work, that work's wait stands.
            waited = [was for was in self._before if was.specimen.works_ended == was.works_ended]
            self._withdraw(waited)
            self._charge_waits(waited)
            self._close(None)
            self.succeed()

    def _await(self, signal: Signal) -> None:
        signal.then(self._end)
        self._clock.closing.append(self._look_again)

    def _withdraw(self, waited: list["_Snapshot"]) -> None:
        raise NotImplementedError

    def _look_again(self) -> None:
        """A stage entered in the instant of asking is the work's stage, whichever line came first."""
        self._before = [_Snapshot.of(was.specimen) for was in self._before]

    def _end(self) -> None:
        self._charge_waits(self._before)
        for was in self._before:
            was.specimen.works_ended += 1
        self._close(self._name)
        self._clock.succeed_at_once(self)

    def _close(self, done_by: str | None) -> None:
        self._over = True
        for was in self._before:
            was.specimen.work_over(self, done_by, self._clock.now)

    def _warn_of_leaving(self, snapshots: list["_Snapshot"]) -> None:
        for was in snapshots:
            if was.place[0] and was.has_moved_on():
                self._records.warn(
                    f'work of {self._name} was still queueing when its specimen left "{was.place[0]}", so that wait is '
                    "lost. Ask for it and wait for it within one stage, or cancel it before the stage ends."
                )

    def _charge_waits(self, snapshots: Iterable["_Snapshot"]) -> None:
        """Setting them, not adding, counts work done side by side along whichever ends last."""
        for was in snapshots:
            if not was.has_moved_on():
                was.specimen.clear_waits()
                was.specimen.add_waits(was.waits)
                was.specimen.add_waits(self._tally)


class Work(Pending):
    """One piece of work, queueing or under way. Yield it to wait for its end."""

    def __init__(self, workers: Workers, duration: int, batch: list[Specimen], rank: Any, *, is_load: bool) -> None:
        super().__init__(workers._clock, workers._records, workers.name, batch)
        self._workers, self._crew, self._duration, self._is_load = workers, workers._crew, duration, is_load
        self._started = False
        self._loads: list[LoadRow] = []
        self._machines: list[AnyMachine] = []
        self._note_waiting(1)
        lead = rank[0] if isinstance(rank, tuple | list) and rank else rank
        self._task = TimedAtTheStart(
            self._crew, self._tally, float(lead) if isinstance(lead, Real) else 0.0, self._start
        )
        self._task.size = max(len(batch), 1)
        if not isinstance(rank, Real) or abs(float(rank)) >= 2**53:
            self._task.finer_rank = rank
        self._crew.ask(self._task)
        self._await(self._task)

    def _withdraw(self, waited: list["_Snapshot"]) -> None:
        self._task.withdraw()
        if not self._started:
            self._note_waiting(-1)
            self._warn_of_lost_waits(waited)

    def _start(self) -> int:
        self._started = True
        self._machines = [bank.take() for bank in self._workers._banks]
        self._note_waiting(-1)
        self._charge_waits(self._before)
        records, now = self._workers._records, self._clock.now
        if self._is_load:
            self._loads = [records.load(machine.name, len(self._before), now) for machine in self._crew.equipment]
        self._warn_of_lost_waits(self._before)
        return self._duration

    def _warn_of_lost_waits(self, snapshots: list["_Snapshot"]) -> None:
        if not self._tally.waited:
            return
        name, warn = self._workers.name, self._workers._records.warn
        # Only a pathway runs as our own Process: a chore runs as a SimPy process.
        waiters = [getattr(callback, "__self__", None) for callback in self.callbacks]
        if not self._before and any(isinstance(waiter, Process) for waiter in waiters):
            warn(f"a pathway queued for {name} without its specimen, so the wait counts as work. Give it to work.")
        self._warn_of_leaving(snapshots)

    def _close(self, done_by: str | None) -> None:
        for machine in self._machines:
            machine.free()
        for load in self._loads:
            load.end = self._clock.now
        super()._close(done_by)

    def _note_waiting(self, change: int) -> None:
        """Each specimen counts in the queue of each machine that it needs. The crew sees to the people's queues."""
        for pool in dict.fromkeys(self._crew.equipment):
            pool.note_waiting(change * max(len(self._before), 1))


class _Snapshot(NamedTuple):
    """A specimen as it was when the work was asked for."""

    specimen: Specimen
    place: tuple[str | None, int]
    waits: Waits
    works_ended: int

    @classmethod
    def of(cls, one: Specimen) -> "_Snapshot":
        waits = Waits()
        waits.add_waits(one)
        return cls(one, (one.stage, len(one.stages)), waits, one.works_ended)

    def has_moved_on(self) -> bool:
        return (self.specimen.stage, len(self.specimen.stages)) != self.place
