"""The lab's people, machines and runners, set up by its rules."""

from collections import defaultdict
from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from adapters.clock import Steps
from units.histopathology import figures
from units.histopathology.cases import Case
from units.histopathology.machine_queue import After, HotMachine, MachineQueue
from units.histopathology.parameters import BENCH_OF, PROGRAM_OF, PROGRAMS, ROLES, Parameters
from units.histopathology.steps import DELIVERIES, INSIDE
from units.lab.batcher import BatchRule
from units.lab.calendar import Calendar
from units.lab.crew import Crew
from units.lab.intake import Load
from units.lab.machine import Program
from units.lab.pool import Pool
from units.lab.porter import Porter, trips
from units.parameters.distributions import Distribution
from units.parameters.priorities import ROUTINE

if TYPE_CHECKING:
    from units.unit import BaseUnit

BENCHES = ("bms", "pool", "large")


class Floor:
    def __init__(self, unit: "BaseUnit", lab: Parameters) -> None:
        self._unit = unit
        self._lab = lab
        for role, roster in sorted(lab.staff.items()):
            if lab.isolate and lab.isolate.ignore_shifts:
                roster = roster.model_copy(update={"count": roster.most, "shifts": [], "exceptions": []})
            unit.staff(role, roster)
        self.staff = {role: unit.workers(role) for role in ROLES if role != "histopathologist"}
        self.cutters = {
            (specialty, bench): self._cutters(specialty, bench)
            for specialty in lab.all_specialties
            for bench in BENCHES
        }
        self.pathologists = {
            specialty: self._crew(self._able(specialty, "pathologist")) for specialty in lab.all_specialties
        }
        self.runners = {delivery: self._runners(delivery) for delivery in DELIVERIES}
        self._set_up_processing()
        self._set_up_slides()
        for time, release in self.releases(unit.calendar).items():
            # As the instant closes, so that a release takes what is ready in that very instant.
            unit.clock.call_at(time, partial(unit.clock.closing.append, release))

    def processor(self, case: Case, urgent: bool) -> MachineQueue:
        return self._block_lines["urgent" if urgent else PROGRAM_OF[case.type]]

    def stainer(self, case: Case) -> MachineQueue:
        return self._stainers[case.type == "mega"]

    def scanner(self, case: Case) -> MachineQueue:
        return self._scanners[case.type == "mega"]

    def releases(self, calendar: Calendar) -> dict[int, Callable[[], None]]:
        """At each time of release in the calendar, what sends out the loads, in order."""
        lines = defaultdict(list)
        for name in ("bone", "urgent", *self._lab.rules.release_order):
            for time in calendar.times(filter(None, [self._lab.release(name)])):
                lines[time].append(self._block_lines[name])
        return {time: partial(_release, lines[time]) for time in sorted(lines)}

    def release_full_loads(self) -> None:
        for line in self._block_lines.values():
            line.release_if_full()

    def _able(self, specialty: str, job: str) -> list[Pool]:
        return [self._unit.pools[role] for role in self._lab.able(specialty, job)]

    def _crew(self, *able: list[Pool]) -> Pool | Crew:
        return able[0][0] if len(able) == len(able[0]) == 1 else Crew(self._unit.clock, able)

    def _cutters(self, specialty: str, bench: str) -> Pool | Crew:
        if bench == "bms":
            return self.staff["bms"]
        specialists = self._able(specialty, "specialist")
        if not specialists:
            return self.staff["cutup_assistant"]
        return self._crew(specialists, *self._unit.able(["cutup_assistant"]))

    def _runners(self, delivery: str) -> dict[str, Porter]:
        """For each type of specimen. Each cut-up bench sends its own batches."""
        if delivery != "to_processing":
            return dict.fromkeys(BENCH_OF, self._runner(delivery, ""))
        runners = {bench: self._runner(delivery, bench) for bench in BENCHES}
        return {type_: runners[bench] for type_, bench in BENCH_OF.items()}

    def _runner(self, delivery: str, bench: str) -> Porter:
        unit, handling, rules = self._unit, self._lab.deliveries, self._lab.rules
        journey: figures.Journey = getattr(handling, delivery)
        name = f"{delivery}_from_{bench}" if bench else delivery
        dated = [(*unit.calendar.on_the_clock(exception.dates), exception.walk) for exception in journey.exceptions]
        trip = trips(unit.clock, unit.streams.under(name), handling.pick_up, journey.walk, handling.drop_off, dated)
        (able,) = unit.able([self._lab.carrier(delivery, bench)])
        rank = ROUTINE - 1 if delivery in rules.deliveries_first else ROUTINE
        size, wait = journey.specimens, rules.delivery_max_wait
        return Porter(unit.clock, unit.records, name, able, trip, size, wait, rank=rank, in_turn=rules.trips_in_turn)

    def _machine(self, name: str, role: str) -> HotMachine:
        unit, roster = self._unit, getattr(self._lab.machines, name)
        machines = unit.resource(name, roster)
        owned = max(roster.most, machines.most) if self._lab.hot_start else 0
        return HotMachine(unit.clock, unit.records, machines, unit.able([role]), owned)

    def _program(self, machine: HotMachine, name: str, handling: figures.Handling, run: Distribution) -> Program:
        sampler = self._unit.streams.under(machine.machines.name, name).sampler
        return Program(name, sampler("load", handling.load), sampler("run", run), sampler("unload", handling.unload))

    def _set_up_processing(self) -> None:
        lab = self._lab
        bones, processor = lab.processing.decalcification, lab.processing.processor
        machine = self._machine("bone_station", "bms")
        program = self._program(machine, "bone", bones.bone_station, bones.run)
        self.bone_station = self._block_line(machine, program, bones.bone_station.blocks, "decalcification")
        self._block_lines = {"bone": self.bone_station}
        machine = self._machine("processor", "processing_staff")
        for name in PROGRAMS:
            program = self._program(machine, name, processor, getattr(processor, name).run)
            self._block_lines[name] = self._block_line(machine, program, lab.load_size(name), "processor")

    def _block_line(self, machine: HotMachine, program: Program, size: int, step: str) -> MachineQueue:
        rules = self._lab.rules
        held = rules.release is not None and program.name != "urgent"
        rule = BatchRule(size, size, only_at_release=held, whole=rules.whole_specimens)
        return MachineQueue(machine, rule, program, INSIDE[step], None, fixed=True)

    def _set_up_slides(self) -> None:
        covers = self._lab.staining.coverslipper
        stainer, coverslipper = (
            self._machine("stainer", "staining_staff"),
            self._machine("coverslipper", "staining_staff"),
        )
        by_machine = partial(coverslipper.process, program=self._program(coverslipper, "regular", covers, covers.run))
        self._stainers = (
            self._slide_line(stainer, "staining", "regular", by_machine),
            self._slide_line(stainer, "staining", "megas", self._coverslip_by_hand),
        )
        self._scanners = (
            self._slide_line(self._machine("scanner", "scanning_staff"), "scanning", "regular"),
            self._slide_line(self._machine("mega_scanner", "scanning_staff"), "scanning", "megas"),
        )

    def _slide_line(self, machine: HotMachine, stage: str, name: str, after: After = None) -> MachineQueue:
        run: figures.SlideRun = getattr(getattr(self._lab, stage), name)
        rules, program = self._lab.rules, self._program(machine, name, run, run.run)
        rule = BatchRule(run.slides, run.slides, whole=False, by_rank=rules.slides_by_priority)
        return MachineQueue(machine, rule, program, INSIDE[stage], after, fixed=False, max_wait=rules.slide_max_wait)

    def _coverslip_by_hand(self, load: Load) -> Steps:
        time = sum(place.cargo.coverslipping * slides // place.cargo.slides for place, slides in load.members)
        yield self.staff["staining_staff"].work(time, load)


def _release(lines: list[MachineQueue]) -> None:
    for line in lines:
        line.release()
