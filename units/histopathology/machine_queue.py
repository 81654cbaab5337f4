"""A machine's queue for one program, which can be released by hand or found in mid-run."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from adapters.clock import Clock, Steps
from adapters.signals import Signal
from units.histopathology.cases import Case
from units.lab.batcher import BatchRule
from units.lab.crew import Crew
from units.lab.instrument import Bank, Instrument
from units.lab.intake import Intake, Load
from units.lab.job import Job
from units.lab.machine import Machine, Program
from units.lab.pool import Pool
from units.lab.records import Records
from units.parameters.priorities import ROUTINE, URGENT

AHEAD_OF_ALL = URGENT - 1
After = Callable[[Load], Steps] | None


class HotMachine(Machine):
    """Like machines that may hold loads at the start. So many are `owned`, in service or not."""

    def __init__(
        self, clock: Clock, records: Records, machines: Pool, staff: Sequence[Sequence[Pool]], owned: int
    ) -> None:
        self._owned = [Instrument(clock, machines, number) for number in range(owned)]
        super().__init__(clock, records, machines, staff, bank=Bank(machines, self._owned))
        self._first_free = Crew(clock, [], [machines])

    def find_inside(self, program: Program, load: Load, since: int) -> Steps:
        """Give the load the lowest number that is empty. If there are more loads than machines, it waits for one."""
        if empty := next((one for one in self._owned if not one.taken), None):
            load.instrument = empty
            empty.in_hand += 1
            empty.review()
        else:
            self.machines.note_waiting(len(load.members))
            load.loading = self._first_free.work(partial(self._move_in, load), load, AHEAD_OF_ALL)
            yield load.loading
            since = self.clock.now
        load.row = self.records.load(self.machines.name, load.size, since, program.name)

    def _move_in(self, load: Load) -> int:
        self.machines.note_waiting(-len(load.members))
        self.take(load)
        return 0


class MachineQueue(Intake):
    """The queue for one program. Its cargo is cases, whose step becomes `inside` when their run starts.

    With `max_wait`, a load is due once a case has waited so long `since` it came to this step.
    """

    def __init__(
        self,
        machine: HotMachine,
        rule: BatchRule,
        program: Program,
        inside: str,
        after: After,
        fixed: bool,
        max_wait: int | None = None,
    ) -> None:
        self.machine, self.rule, self.program, self._inside, self._after = machine, rule, program, inside, after
        self._rank_of_loads = URGENT if program.name == "urgent" else ROUTINE
        # For `_wait_left`, which the batcher calls as each case joins.
        self._newest_since = 0
        super().__init__(
            machine.clock,
            rule if max_wait is None else replace(rule, max_wait=partial(self._wait_left, max_wait)),
            machine.loaders,
            lambda load: machine.begin(program, load),
            self._run,
            fixed=fixed,
            rank=self._rank_of_loads,
        )

    def join(self, specimen: Job, pieces: int, case: Case) -> Signal:
        """Those of its blocks or slides that are not yet through."""
        self._newest_since = case.since
        return self.put(specimen, pieces - case.done, case)

    def release(self) -> None:
        """Make all who wait into loads, and queue those for the machines."""
        while self.batcher.waiting:
            self._fall_due()

    def release_if_full(self) -> None:
        """For loads that filled before the start."""
        while self.batcher.size >= self.rule.most and not self.rule.only_at_release:
            self._fall_due()

    def running_since(self, since: int) -> Intake:
        """A way in for work that was already in a machine at the start. Nobody need load it."""
        rule = BatchRule(1, self.rule.most, whole=self.rule.whole, by_rank=False)
        nobody, finish = Crew(self.clock, []), partial(self._finish_run, since)
        return Intake(self.clock, rule, nobody, lambda _: 0, finish, fixed=True, rank=self._rank_of_loads)

    def _wait_left(self, max_wait: int) -> int:
        return max(0, self._newest_since + max_wait - self.clock.now)

    def _finish_run(self, since: int, load: Load) -> Steps:
        yield from self.machine.find_inside(self.program, load, since)
        rest = self.program._replace(run=lambda: max(0, since + self.program.run() - self.clock.now))
        yield from self.machine.see_through(rest, self._after, load)

    def _run(self, load: Load) -> Steps:
        inside, now = self._inside, self.clock.now
        for place, size in load.members:
            case = place.cargo
            if place.unstarted:
                case.done += size
            else:
                case.step, case.since = inside, now
        return self.machine.see_through(self.program, self._after, load)
