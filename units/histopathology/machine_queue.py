"""A machine's queue for one program. It takes a specimen's blocks or slides, and notes when they are inside."""

from functools import partial

from adapters.signals import Signal, Steps
from units.kernel.batcher import BatchRule
from units.kernel.intake import Intake, Load
from units.kernel.machine import After, Machine, Program, RunningLoads
from units.parameters.priorities import ROUTINE, URGENT
from units.pathway.token import Instruction, Token


class MachineQueue:
    """The position of a token whose run has started becomes `inside`."""

    def __init__(
        self, machine: Machine, rule: BatchRule, program: Program, inside: str, after: After, fixed: bool
    ) -> None:
        self._machine = machine
        self._program = program
        self._inside = inside
        self._after = after
        rank = URGENT if program.name == "urgent" else ROUTINE
        loading = partial(machine.begin, program)
        self.intake = Intake(machine.scheduler, rule, machine.loaders, loading, self._run, fixed=fixed, rank=rank)
        self._running = RunningLoads(machine, program, after, rule, rank)

    def join(self, token: Token, pieces: int) -> Signal:
        """With those of its pieces that are not yet through."""
        intake = self._running.since(token.since) if token.inside else self.intake
        token.inside = False
        return intake.put(token.job, pieces - token.done, token, token.since)

    def release_if_full(self) -> None:
        """For loads that filled before the start."""
        rule = self.intake.batcher.rule
        if not rule.only_at_release:
            self.intake.release(rule.most)

    def _run(self, load: Load) -> Steps:
        for member in load.members:
            token: Token = member.place.cargo
            if member.place.unstarted:
                token.done += member.size
            else:
                token.step = self._inside
                token.since = self._machine.scheduler.now
        return self._machine.see_through(self._program, self._after, load)


class Join(Instruction):
    """`pieces` is the column that counts what goes into the machine."""

    def __init__(self, queue: MachineQueue, pieces: int) -> None:
        super().__init__()
        self._queue = queue
        self._pieces = pieces

    def start(self, token: Token) -> Signal | None:
        return self._queue.join(token, token.row[self._pieces])
