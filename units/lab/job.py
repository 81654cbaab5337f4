"""Anything that queues: a specimen, a part of one, or a load. It keeps count of its own waiting."""

from collections.abc import Callable, Sequence
from typing import TypeVar

from adapters.clock import Clock, Steps
from adapters.signals import Signal
from units.parameters.priorities import ROUTINE

# The cells of the stages table, row after row.
StageCells = list[str | int | None]
Piece = TypeVar("Piece")


class Job:
    """A lower `rank` is served first; equal ranks go by the time of the request."""

    __slots__ = (
        "batch_wait",
        "id",
        "machine_wait",
        "parts",
        "rank",
        "staff_wait",
        "stage",
        "stage_start",
        "stages",
    )

    def __init__(self, id: str = "", rank: int = ROUTINE) -> None:
        self.id = id
        self.rank = rank
        self.staff_wait = self.machine_wait = self.batch_wait = self.stage_start = 0
        self.stage: str | None = None
        self.stages: StageCells = []
        self.parts: dict[_Part, None] | None = None

    def enter(self, stage: str, now: int) -> None:
        """Join a stage's queue, leaving any stage that is still open."""
        if self.stage is not None:
            self.leave(now)
        self.stage = stage
        self.stage_start = now
        self.staff_wait = self.machine_wait = self.batch_wait = 0

    def leave(self, now: int | None) -> None:
        if self.stage is not None:
            self.stages += (
                self.id,
                self.stage,
                self.stage_start,
                now,
                self.staff_wait,
                self.machine_wait,
                self.batch_wait,
            )
            self.stage = None

    def stages_so_far(self) -> StageCells:
        """For the end of the run: the stage in hand has no end. Follows the first unfinished part."""
        self.leave(None)
        return self.stages + (next(iter(self.parts)).stages_so_far() if self.parts else [])


def side_by_side(clock: Clock, job: Job, pieces: Sequence[Piece], steps: Callable[[Job, Piece], Steps]) -> Steps:
    """Run `steps(part, piece)` for every piece at once. The job takes the waits and stages of the last to end."""
    return steps(job, pieces[0]) if len(pieces) == 1 else _in_parts(clock, job, pieces, steps)


def _in_parts(clock: Clock, job: Job, pieces: Sequence[Piece], steps: Callable[[Job, Piece], Steps]) -> Steps:
    if not pieces:
        return
    all_done = Signal(clock)
    job.parts = dict.fromkeys([_Part(job, all_done) for _ in pieces])
    for part, piece in zip(tuple(job.parts), pieces, strict=True):
        clock.start(steps(part, piece), part.end)
    yield all_done


class _Part(Job):
    __slots__ = ("_all_done", "_whole")

    def __init__(self, whole: Job, all_done: Signal) -> None:
        Job.__init__(self, whole.id, whole.rank)
        self._whole = whole
        self._all_done = all_done

    def end(self) -> None:
        job = self._whole
        del job.parts[self]  # type: ignore[union-attr]
        if not job.parts:
            self.leave(int(self._all_done.env.now))
            job.stages += self.stages
            job.staff_wait += self.staff_wait
            job.machine_wait += self.machine_wait
            job.batch_wait += self.batch_wait
            job.parts = None
            self._all_done.fire()
