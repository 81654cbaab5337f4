"""Anything that queues: a specimen, a part of one, or a load. It keeps count of its own waiting."""

from collections.abc import Callable, Sequence
from functools import partial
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
        self.parts: dict[Job, None] | None = None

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
    parts = job.parts = dict.fromkeys([Job(job.id, job.rank) for _ in pieces])

    def ended(part: Job) -> None:
        del parts[part]
        if not parts:
            part.leave(clock._now)
            job.stages += part.stages
            job.staff_wait += part.staff_wait
            job.machine_wait += part.machine_wait
            job.batch_wait += part.batch_wait
            job.parts = None
            all_done.fire()

    for part, piece in zip(tuple(parts), pieces, strict=True):
        clock.start(steps(part, piece), partial(ended, part))
    yield all_done
