"""Work in a user's unit: for one specimen or a batch, side by side with other work, and open to cancelling."""

from collections.abc import Iterable

from adapters.signals import Signal
from units.lab.crew import Crew
from units.lab.job import Job
from units.own.slips import Slips
from units.parameters.priorities import ROUTINE


class Workers:
    """A pool of people or machines, or one from each of several."""

    def __init__(self, name: str, crew: Crew, slips: Slips) -> None:
        self.name = name
        self._crew = crew
        self._slips = slips

    def work(self, duration: float, specimens: Job | Iterable[Job] = (), /, rank: int | None = None) -> "Work":
        """Queue, work for `duration`, and release. A batch queues with the rank of its most urgent specimen."""
        batch = list(specimens) if isinstance(specimens, Iterable) else [specimens]
        if isinstance(duration, Job) or not all(isinstance(each, Job) for each in batch):
            raise TypeError("work takes a duration, and then a specimen or a list of them")
        if not isinstance(rank, int | float | None):
            raise TypeError(f"a rank is a number, such as specimen.rank, and not {rank!r}")
        rank = min((each.rank for each in batch), default=ROUTINE) if rank is None else rank
        what = f"the work of {self.name}"
        work = Work(self._crew, self._slips.milliseconds(what, duration), batch, rank)
        if batch:
            self._slips.expect_a_waiter(what, work)
        return work


class Work(Signal):
    """The event of its end."""

    def __init__(self, crew: Crew, duration: int, batch: list[Job], rank: int) -> None:
        super().__init__(crew.clock)
        self._crew, self._duration = crew, duration
        self._started = self._over = False
        self._before = [(each, _place(each), each.staff_wait, each.machine_wait) for each in batch]
        self._tally = Job(rank=rank)
        self._note_waiting(1)
        self._task = crew.work(self._start, self._tally)
        self._task.callbacks.append(self._end)

    def cancel(self) -> None:
        """Leave the queue, or stop the work and free those who do it. Nothing happens if it is over."""
        if not self._over:
            self._task.withdraw()
            if not self._started:
                self._note_waiting(-1)
            self._close()
            self._crew.clock.schedule(self)

    def _start(self) -> int:
        self._started = True
        self._note_waiting(-1)
        self._charge_waits()
        return self._duration

    def _end(self, _: object) -> None:
        self._close()
        self.fire()

    def _close(self) -> None:
        self._over = True
        for machine in self._crew.equipment if self._started else ():
            machine.release()
        self._charge_waits()

    def _note_waiting(self, change: int) -> None:
        """A crew counts itself in the queues of people alone."""
        for machine in self._crew.equipment[:1]:
            machine.note_waiting(change)

    def _charge_waits(self) -> None:
        """Setting them, not adding, counts work done side by side along whichever ends last."""
        for each, place, for_staff, for_machine in self._before:
            if _place(each) == place:
                each.staff_wait = for_staff + self._tally.staff_wait
                each.machine_wait = for_machine + self._tally.machine_wait


def _place(job: Job) -> tuple[str | None, int]:
    return job.stage, len(job.stages)
