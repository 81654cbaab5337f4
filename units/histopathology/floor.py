"""The lab's machines at work, with a queue for each program, and the releases of their loads."""

from collections import defaultdict
from collections.abc import Callable
from functools import partial
from itertools import repeat

from adapters.signals import Steps
from units.histopathology import row
from units.histopathology.description import LabDescription
from units.histopathology.equipment import Equipment
from units.histopathology.machine_queue import MachineQueue
from units.histopathology.steps import INSIDE
from units.kernel.batcher import BatchRule
from units.kernel.calendar import Calendar
from units.kernel.instrument import Bank, Instrument
from units.kernel.intake import Load
from units.kernel.machine import Machine, Program
from units.pathway.steps import Loads, Station
from units.unit import BaseUnit


class Floor:
    """`queues` has the queue for each kind of load."""

    def __init__(self, unit: BaseUnit, equipment: Equipment) -> None:
        self._unit = unit
        self._lab: LabDescription = unit.parameters
        self._machines = {station: self._machine(station) for station in equipment.stations.values()}
        self._stainers = unit.workers("staining_staff")
        self.queues = {equipment.bone_station: self._for_blocks(equipment.bone_station, "decalcification")}
        self.queues |= {loads: self._for_blocks(loads, "processor") for loads in equipment.processor.values()}
        self._released = {loads.name: queue for loads, queue in self.queues.items()}
        self.queues |= {loads: self._for_slides(loads, "staining") for loads in equipment.stainer.values()}
        self.queues |= {loads: self._for_slides(loads, "scanning") for loads in equipment.scanner.values()}
        for time, release in self.releases(unit.calendar).items():
            # As the instant closes, so that a release takes what is ready in that very instant.
            unit.scheduler.call_at(time, partial(unit.scheduler.closing.append, release))

    def releases(self, calendar: Calendar) -> dict[int, Callable[[], None]]:
        """At each time of release in the calendar, what sends out the loads, in order."""
        queues = defaultdict(list)
        for name in ("bone", "urgent", *self._lab.rules.release_order):
            for time in calendar.times(filter(None, [self._lab.release(name)])):
                queues[time].append(self._released[name])
        return {time: partial(_release, queues[time]) for time in sorted(queues)}

    def release_full_loads(self) -> None:
        for queue in self._released.values():
            queue.release_if_full()

    def _machine(self, station: Station) -> Machine:
        unit, roster = self._unit, getattr(self._lab.machines, station.name)
        pool = unit.resource(station.name, roster)
        # A hot start may find a load in any machine that the lab owns, in service or not.
        owned = [
            Instrument(pool, number) for number in range(max(roster.most, pool.most) if self._lab.hot_start else 0)
        ]
        return Machine(unit.scheduler, unit.records.loads, Bank(pool, owned), unit.able(list(map(str, station.staff))))

    def _program(self, loads: Loads) -> Program:
        sampler = self._unit.streams.under(loads.station.name, loads.name).sampler
        return Program(loads.name, *(sampler(name, loads.times[name]) for name in ("load", "run", "unload")))

    def _for_blocks(self, loads: Loads, step: str) -> MachineQueue:
        held = self._lab.rules.release is not None and loads.name != "urgent"
        rule = BatchRule(loads.most, loads.most, only_at_release=held, whole=loads.whole)
        return MachineQueue(self._machines[loads.station], rule, self._program(loads), INSIDE[step], None, fixed=True)

    def _for_slides(self, loads: Loads, step: str) -> MachineQueue:
        rules = self._lab.rules
        max_wait = None if rules.slide_max_wait is None else repeat(rules.slide_max_wait).__next__
        rule = BatchRule(loads.most, loads.most, max_wait, whole=loads.whole, by_rank=rules.slides_by_priority)
        after: Callable[[Load], Steps] | None = self._coverslip_by_hand if step == "staining" else None
        if loads.then:
            after = partial(self._machines[loads.then.station].process, self._program(loads.then))
        return MachineQueue(self._machines[loads.station], rule, self._program(loads), INSIDE[step], after, fixed=False)

    def _coverslip_by_hand(self, load: Load) -> Steps:
        rows = ((member.place.cargo.row, member.size) for member in load.members)
        time = sum(each[row.COVERSLIPPING.place] * slides // each[row.SLIDES.place] for each, slides in rows)
        yield self._stainers.work(time, load)


def _release(queues: list[MachineQueue]) -> None:
    for queue in queues:
        queue.intake.release()
