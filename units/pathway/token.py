"""The interpreter's loop: a token takes one specimen, or one part of it, through a list of instructions.

An instruction starts its work and gives a signal, and the token goes on when that fires. A token always knows its
position, since when it has been there, and how many of its pieces are through. So a run can end by listing those, and
another can begin from the list.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from adapters.scheduler import Scheduler
from adapters.signals import Signal
from units.kernel.job import Job

# A specimen's figures, such as a list. An array keeps them together in memory, which makes a large lab quicker.
Row = Sequence[int]


class Instruction:
    """A step that is ready to run. `Interpreter.prepare` sets these attributes, from its place in the route."""

    def __init__(self) -> None:
        self.name = ""
        self.rank: int | None = None
        # The stage that it opens, or whether it lies between two stages.
        self.stage: str | None = None
        self.between_stages = False
        # Whether it is the first of its position, and the last.
        self.begins = False
        self.completes = False
        self.for_a_piece = False

    def start(self, token: Token) -> Signal | None:
        """None if there is nothing to wait for."""
        raise NotImplementedError


class Token(Signal):
    """It fires at the end of its route. `row` holds the specimen's figures, and `owner` whatever its lab likes."""

    __slots__ = (
        "_index",
        "_instruction",
        "_route",
        "done",
        "inside",
        "job",
        "owner",
        "piece",
        "row",
        "scheduler",
        "since",
        "step",
        "waited_since",
    )

    def __init__(self, scheduler: Scheduler, job: Job, route: list[Instruction], row: Row, owner: Any) -> None:
        self.waiter = None
        self.fired = False
        self.scheduler = scheduler
        self.job = job
        self.row = row
        self.owner = owner
        self.piece = 0
        self._route = route
        self._index = 0
        self._instruction: Instruction | None = None
        self.step = ""
        self.since = 0
        self.done = 0
        # In a hot start: since when it has waited for its first work, and whether that work is already under way.
        self.waited_since = 0
        self.inside = False

    def wake(self) -> None:
        """Start, or go on now that the instruction in hand is over."""
        job, now = self.job, self.scheduler.now
        while True:
            instruction = self._instruction
            if instruction is not None and instruction.completes:
                self.done = 0
                if instruction.for_a_piece:
                    self.complete()
            if self._index == len(self._route):
                self.end()
                return
            instruction = self._instruction = self._route[self._index]
            self._index += 1
            if instruction.begins:
                self.step = instruction.name
                self.since = self.waited_since or now
            if instruction.rank is not None:
                job.rank = instruction.rank
            if instruction.stage is not None:
                job.enter(instruction.stage, now)
            elif instruction.between_stages:
                job.leave(now)
            signal = instruction.start(self)
            if signal is not None:
                self.waited_since = 0
                if not signal.fired:
                    signal.waiter = self
                    return

    def divert(self, route: list[Instruction], index: int = 0) -> None:
        """After the instruction in hand, go on from that place in another route. An empty one ends its way."""
        self._route = route
        self._index = index

    def begin_again(self, index: int) -> None:
        self._instruction = None
        self._index = index
        self.wake()

    def complete(self) -> None:
        """A piece is through a position."""

    def end(self) -> None:
        self.fire()

    def aliquot(self, job: Job, route: list[Instruction]) -> Token:
        """The token of a part that takes a route of its own."""
        return Token(self.scheduler, job, route, self.row, self.owner)
