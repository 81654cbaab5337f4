"""A machine's queue for one program, which can be released by hand or found in mid-run."""

from collections.abc import Callable

from adapters.clock import Steps
from units.lab.batcher import BatchRule
from units.lab.crew import Crew
from units.lab.intake import Intake, Load
from units.lab.machine import Machine, Program
from units.parameters.priorities import ROUTINE, URGENT

AHEAD_OF_ALL = URGENT - 1
After = Callable[[Load], Steps] | None


class Line(Intake):
    """The queue for one program. Its cargo is cases, whose step becomes `inside` when their run starts."""

    def __init__(
        self, machine: Machine, rule: BatchRule, program: Program, inside: str, after: After, fixed: bool
    ) -> None:
        self.machine, self.rule, self.program, self._inside, self._after = machine, rule, program, inside, after
        rank = URGENT if program.name == "urgent" else ROUTINE
        super().__init__(
            machine.clock,
            rule,
            machine.loaders,
            lambda load: machine.begin(program, load),
            self._run,
            fixed=fixed,
            rank=rank,
        )

    def release(self) -> None:
        """Make all who wait into loads, and queue those for the machines."""
        while self.batcher.waiting:
            self._fall_due()

    def running_since(self, since: int) -> Intake:
        """A way in for work that was already in a machine at the start. Nobody need load it."""
        machine, clock, run = self.machine, self.clock, self.program.run
        rest = self.program._replace(load=lambda: 0, run=lambda: max(0, since + run() - clock.now))
        return Intake(
            clock,
            BatchRule(1, self.rule.most, whole=self.rule.whole, by_rank=False),
            Crew(clock, [], [machine.machines]),
            lambda load: machine.begin(rest, load),
            lambda load: machine.see_through(rest, self._after, load),
            fixed=True,
            rank=AHEAD_OF_ALL,
        )

    def _run(self, load: Load) -> Steps:
        inside, now = self._inside, self.clock.now
        for place, size in load.members:
            case = place.cargo
            if place.unstarted:
                case.done += size
            else:
                case.step, case.since = inside, now
        return self.machine.see_through(self.program, self._after, load)
