"""The lab's people, machines and runners, set up by its rules."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from adapters.clock import Steps
from units.histopathology import figures
from units.histopathology.parameters import PROGRAMS, ROLES, Parameters
from units.histopathology.steps import DELIVERIES
from units.lab.batcher import BatchRule
from units.lab.crew import Crew
from units.lab.intake import Intake, Load
from units.lab.machine import Machine, Program
from units.lab.pool import Pool
from units.lab.runner import Runner, trips
from units.parameters.distributions import Distribution
from units.parameters.priorities import ROUTINE, URGENT

if TYPE_CHECKING:
    from units.unit import Unit

BENCHES = ("bms", "pool", "large")


class Floor:
    def __init__(self, unit: "Unit", lab: Parameters) -> None:
        self._unit = unit
        self._lab = lab
        for role, roster in sorted(lab.staff.items()):
            unit.staff(role, roster)
        self.staff = {role: unit.workers(role) for role in ROLES if role != "histopathologist"}
        self.cutters = {
            (tissue, bench): self._cutters(tissue, bench) for tissue in sorted(lab.tissues) for bench in BENCHES
        }
        self.pathologists = {tissue: self._crew(self._able(tissue, "pathologist")) for tissue in sorted(lab.tissues)}
        self.runners = {
            (delivery, bench): self._runner(delivery, bench)
            for delivery in DELIVERIES
            for bench in (BENCHES if delivery == "to_processing" else ("",))
        }
        self._set_up_processing()
        self._set_up_slides()

    def _able(self, tissue: str, job: str) -> list[Pool]:
        return [self._unit.pools[role] for role in self._lab.able(tissue, job)]

    def _crew(self, *able: list[Pool]) -> Pool | Crew:
        return able[0][0] if len(able) == len(able[0]) == 1 else Crew(self._unit.clock, able)

    def _cutters(self, tissue: str, bench: str) -> Pool | Crew:
        if bench == "bms":
            return self.staff["bms"]
        specialists = self._able(tissue, "specialist")
        if not specialists:
            return self.staff["cutup_assistant"]
        return self._crew(specialists, *self._unit.able(["cutup_assistant"]))

    def _runner(self, delivery: str, bench: str) -> Runner:
        unit, handling = self._unit, self._lab.deliveries
        journey: figures.Journey = getattr(handling, delivery)
        name = f"{delivery}_from_{bench}" if bench else delivery
        rule = BatchRule(journey.specimens, journey.specimens, _fixed(self._lab.rules.delivery_max_wait))
        dated = [(*unit.calendar.span(exception.dates), exception.walk) for exception in journey.exceptions]
        trip = trips(unit.clock, unit.streams.under(name), handling.load, journey.walk, handling.unload, dated)
        (staff,) = unit.able([self._lab.carrier(delivery, bench)])
        return Runner(unit.clock, unit.records, name, staff, rule, trip)

    def _machine(self, name: str, role: str) -> Machine:
        unit = self._unit
        return Machine(
            unit.clock, unit.records, unit.resource(name, getattr(self._lab.machines, name)), unit.able([role])
        )

    def _program(self, machine: Machine, name: str, handling: figures.Handling, run: Distribution) -> Program:
        sampler = self._unit.streams.under(machine.machines.name, name).sampler
        return Program(name, sampler("load", handling.load), sampler("run", run), sampler("unload", handling.unload))

    def _set_up_processing(self) -> None:
        lab = self._lab
        bones, processor = lab.processing.decalcification, lab.processing.processor
        station = self._machine("bone_station", "bms")
        program = self._program(station, "bone", bones.bone_station, bones.run)
        self.bone_station = self._block_intake(station, program, bones.bone_station.blocks)
        machine = self._machine("processor", "processing_staff")
        programs = [self._program(machine, name, processor, getattr(processor, name).run) for name in PROGRAMS]
        self.processors = {each.name: self._block_intake(machine, each, lab.load_size(each.name)) for each in programs}

    def _block_intake(self, machine: Machine, program: Program, size: int) -> Intake:
        release, urgent = self._lab.release(program.name), program.name == "urgent"
        rule = BatchRule(
            size,
            size,
            releases=self._unit.calendar.times([release]) if release else (),
            only_at_release=release is not None and not urgent,
            whole=self._lab.rules.whole_specimens,
        )
        return machine.intake(rule, program, fixed=True, rank=URGENT if urgent else ROUTINE)

    def _set_up_slides(self) -> None:
        staining, scanning = self._lab.staining, self._lab.scanning
        stainer = self._machine("stainer", "staining_staff")
        coverslipper = self._machine("coverslipper", "staining_staff")
        coverslips = self._program(coverslipper, "regular", staining.coverslipper, staining.coverslipper.run)
        self.stainers = {
            "regular": self._slide_intake(
                stainer, "regular", staining, lambda load: coverslipper.process(load, coverslips)
            ),
            "megas": self._slide_intake(stainer, "megas", staining, self._coverslip_by_hand),
        }
        self.scanners = {
            "regular": self._slide_intake(self._machine("scanner", "scanning_staff"), "regular", scanning),
            "megas": self._slide_intake(self._machine("mega_scanner", "scanning_staff"), "megas", scanning),
        }

    def _slide_intake(
        self,
        machine: Machine,
        name: str,
        stage: figures.Staining | figures.Scanning,
        after: Callable[[Load], Steps] | None = None,
    ) -> Intake:
        run: figures.SlideRun = getattr(stage, name)
        rule = BatchRule(run.slides, run.slides, _fixed(self._lab.rules.slide_max_wait), whole=False)
        return machine.intake(rule, self._program(machine, name, run, run.run), after)

    def _coverslip_by_hand(self, load: Load) -> Steps:
        time = sum(place.cargo.coverslipping * slides // place.cargo.slides for place, slides in load.members)
        yield self.staff["staining_staff"].work(time, load)


def _fixed(wait: int | None) -> Callable[[], int] | None:
    return None if wait is None else lambda: wait
