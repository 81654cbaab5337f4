"""A bank of like machines that people load and unload."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from adapters.clock import Clock, Steps
from units.lab.crew import Crew
from units.lab.instrument import Bank, Instrument, Unfailing
from units.lab.intake import Load
from units.lab.job import Job
from units.lab.pool import Pool
from units.lab.randomness import Sampler
from units.lab.records import Records


class Program(NamedTuple):
    """The times of one kind of run. `name` labels its loads in the records."""

    name: str
    load: Sampler
    run: Sampler
    unload: Sampler


class Machine:
    """A machine is occupied from the start of loading until someone has unloaded it.

    Loading and unloading each take a place at the `bench`. A `bank` is given where maintenance and breakdowns call
    for one.
    """

    def __init__(
        self,
        clock: Clock,
        records: Records,
        machines: Pool,
        staff: Sequence[Sequence[Pool]] = (),
        *,
        bench: Pool | None = None,
        bank: Bank | None = None,
    ) -> None:
        self.clock = clock
        self.records = records
        self.machines = machines
        self._bank = bank or Bank(machines)
        self.loaders = Crew(clock, staff, [machines], bench)
        self._unloaders = Crew(clock, staff, (), bench) if staff or bench else None

    def begin(self, program: Program, load: Load) -> int:
        """For an intake's `loading`: takes a machine, and gives the time to load it."""
        self.take(load)
        load.row = self.records.load(self.machines.name, load.size, self.clock.now, program.name)
        return program.load()

    def see_through(self, program: Program, after: Callable[[Load], Steps] | None, load: Load) -> Steps:
        """For an intake's `then`. `after` is further work on the whole load, once the machine is free."""
        yield from self._run(load, program)
        if after:
            yield from after(load)
        load.finish()

    def process(self, load: Load, program: Program) -> Steps:
        """Put through a load that was made up elsewhere."""

        def loading() -> int:
            self.machines.note_waiting(-len(load.members))
            return self.begin(program, load)

        self.machines.note_waiting(len(load.members))
        load.loading = self.loaders.work(loading, load)
        yield load.loading
        yield from self._run(load, program)

    def take(self, load: Load) -> None:
        """Give the load its machine, as its loading starts."""
        load.instrument = self._bank.take(load.rank)
        load.instrument.attend(load.loading)

    def run(self, instrument: Instrument | Unfailing, duration: int, job: Job) -> Steps:
        """Time lost to a breakdown is a wait for the machine."""
        due = self.clock.now + duration
        yield from instrument.run(duration)
        job.machine_wait += self.clock.now - due

    def unload(self, instrument: Instrument | Unfailing, duration: int, job: Job) -> Steps:
        if self._unloaders:
            yield instrument.attend(self._unloaders.work(duration, job))
        elif duration:
            yield from self.run(instrument, duration, job)

    def _run(self, load: Load, program: Program) -> Steps:
        yield from self.run(load.instrument, program.run(), load)
        yield from self.unload(load.instrument, program.unload(), load)
        load.instrument.free()
        load.row.end = self.clock.now
