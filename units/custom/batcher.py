"""Batches in a user's unit: the kernel's batcher and machine, behind the checks that a user's work has."""

from functools import partial
from numbers import Integral
from typing import Any

from adapters.clock import Clock
from units.custom.runtime_checks import RuntimeChecks
from units.custom.specimen import Specimen
from units.custom.work import Pending
from units.kernel.batcher import BatchRule
from units.kernel.intake import Intake, Load
from units.kernel.machine import Machine, Program
from units.kernel.records import Records
from units.kernel.waits import Waits


class MachineLoads:
    """Gathers specimens into loads for one kind of machine, and sees each load through."""

    def __init__(
        self, machine: Machine, rule: BatchRule, program: Program, clock: Clock, records: Records, checks: RuntimeChecks
    ) -> None:
        self.name = machine.machines.name
        self._clock = clock
        self._records = records
        self._checks = checks
        self._begin = partial(machine.begin, program)
        loading, then = self._start, partial(machine.see_through, program, None)
        self._intake = Intake(clock.scheduler, rule, machine.loaders, loading, then, rank=None)

    def join(self, specimen: Specimen, /, size: int = 1) -> "InLoad":
        """Wait for a load, and go through the machine with it. `size` is how many of the load's places it takes."""
        if not isinstance(specimen, Specimen):
            raise TypeError("join takes one specimen: call it for each, and the batcher makes up the loads")
        if not isinstance(size, Integral) or size < 1:
            raise ValueError(f"a specimen takes 1 or more places in a load of {self.name}, not {size!r}")
        if not isinstance(specimen.rank, Integral):
            raise TypeError(f"loads are made up by ranks that are whole numbers, not {specimen.rank!r}")
        event = InLoad(self, specimen, int(size))
        self._checks.expect_a_waiter(f"the load of {self.name}", event)
        return event

    def _start(self, load: Load) -> int:
        for member in load.members:
            member.place.cargo.note_wait(member)
        return self._begin(load)


class InLoad(Pending):
    """A specimen's place in a load. Yield it to wait until that is unloaded."""

    def __init__(self, loads: MachineLoads, specimen: Specimen, size: int) -> None:
        super().__init__(loads._clock, loads._records, loads.name, [specimen])
        self._intake = loads._intake
        self._size = size
        self._tally.rank = int(specimen.rank)
        self._place = self._intake.put(self._tally, size, self)
        self._await(self._place)

    def cancel(self) -> None:
        """Leave the queue. Nothing happens once any of the specimen is in the machine."""
        if self._place.left == self._size:
            super().cancel()

    def note_wait(self, waits: Waits) -> None:
        """As its load starts, since the specimen may move on before that ends. The tally has the whole only then."""
        self._tally.add_waits(waits)
        self._charge_waits(self._before)
        self._tally.clear_waits()
        if waits.waited:
            self._warn_of_leaving(self._before)

    def _withdraw(self, waited: list[Any]) -> None:
        self._intake.withdraw(self._place)
