"""A bank of like machines that people load and unload."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from adapters.clock import Clock, Steps
from units.lab.batcher import BatchRule
from units.lab.crew import Crew
from units.lab.intake import Intake, Load
from units.lab.pool import Pool
from units.lab.randomness import Sampler
from units.lab.records import Records
from units.parameters.priorities import ROUTINE


class Program(NamedTuple):
    """The times of one kind of run. `name` labels its loads in the records."""

    name: str
    load: Sampler
    run: Sampler
    unload: Sampler


class Machine:
    """A machine is occupied from the start of loading until someone has unloaded it."""

    def __init__(self, clock: Clock, records: Records, machines: Pool, staff: Sequence[Sequence[Pool]] = ()) -> None:
        self.clock = clock
        self.records = records
        self.machines = machines
        self._loaders = Crew(clock, staff, [machines])
        self._unloaders = Crew(clock, staff) if staff else None

    def intake(
        self,
        rule: BatchRule,
        program: Program,
        after: Callable[[Load], Steps] | None = None,
        *,
        fixed: bool = False,
        rank: int | None = ROUTINE,
    ) -> Intake:
        """A queue for one program. `after` is further work on the whole load, once the machine is free."""

        def then(load: Load) -> Steps:
            yield from self._run(load, load.start, program)
            if after:
                yield from after(load)
            load.finish()

        return Intake(self.clock, rule, self._loaders, lambda _: program.load(), then, fixed=fixed, rank=rank)

    def process(self, load: Load, program: Program) -> Steps:
        """Put through a load that was made up elsewhere."""
        start = 0

        def loading() -> int:
            nonlocal start
            start = self.clock.now
            self.machines.note_waiting(-len(load.members))
            return program.load()

        self.machines.note_waiting(len(load.members))
        yield self._loaders.work(loading, load)
        yield from self._run(load, start, program)

    def _run(self, load: Load, start: int, program: Program) -> Steps:
        row = self.records.load(self.machines.name, load.size, start, program.name)
        yield self.clock.timeout(program.run())
        if self._unloaders:
            yield self._unloaders.work(program.unload(), load)
        elif unloading := program.unload():
            yield self.clock.timeout(unloading)
        self.machines.release()
        row.end = self.clock.now
