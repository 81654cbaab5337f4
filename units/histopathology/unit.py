"""The pathway of Chan et al.: what happens to a specimen at each step."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from adapters.clock import Steps
from units.histopathology.cases import Block, Case, Cases
from units.histopathology.floor import Floor
from units.histopathology.parameters import BENCH_OF, PROGRAM_OF, Parameters
from units.histopathology.steps import BLOCK_STEPS, DELIVERIES, STAGE_OF, STEPS
from units.lab.job import Job, side_by_side
from units.parameters.priorities import URGENT
from units.parameters.quantities import HOUR
from units.specimen import Specimen
from units.unit import Unit

AHEAD_OF_ALL = URGENT - 1


class Step(NamedTuple):
    name: str
    stage: str | None  # a delivery lies between two
    rank: int
    work: Callable[[Specimen, Case], Steps]


class Histopathology(Unit):
    Parameters = Parameters

    def set_up(self) -> None:
        self.cases = Cases(self.parameters, self.streams)
        self.floor = Floor(self, self.parameters)
        self.people = self.floor.staff
        self._plans: dict[tuple[tuple[str, ...], str], list[Step]] = {}
        self._case_rows = self.records.table(
            "cases",
            specimen="text",
            tissue="text",
            type="text",
            decalcification="text",
            blocks="integer",
            slides="integer",
            task_hours="number",
        )

    def sorting(self, specimen: Specimen, case: Case) -> Steps:
        yield self.people["booking_in_staff"].work(case.sorting, specimen, AHEAD_OF_ALL)

    def booking_in(self, specimen: Specimen, case: Case) -> Steps:
        yield self.people["booking_in_staff"].work(case.booking_in, specimen)

    def cutup(self, specimen: Specimen, case: Case) -> Steps:
        yield self.floor.cutters[case.tissue, BENCH_OF[case.type]].work(case.cutup, specimen)

    def decalcification(self, specimen: Specimen, case: Case) -> Steps:
        if case.decalcification == "bone_station":
            yield self.floor.bone_station.put(specimen, len(case.blocks), case)
        elif case.decalcification == "oven":
            yield from side_by_side(self.clock, specimen, case.blocks, partial(self.oven, case))

    def oven(self, case: Case, part: Job, block: Block) -> Steps:
        yield self.people["bms"].work(block.into_oven, part)
        yield self.clock.timeout(case.in_oven)
        yield self.people["bms"].work(block.out_of_oven, part)

    def processor(self, specimen: Specimen, case: Case) -> Steps:
        program = "urgent" if specimen.urgent else PROGRAM_OF[case.type]
        yield self.floor.processors[program].put(specimen, len(case.blocks), case)

    def embedding(self, ranks: dict[str, int], specimen: Specimen, case: Case) -> Steps:
        """Embedding, cooling and trimming, or those of them that `ranks` names."""
        staff = self.people["processing_staff"]

        def steps(part: Job, block: Block) -> Steps:
            if "embedding" in ranks:
                yield staff.work(block.embedding, part, ranks["embedding"])
            if "cooling" in ranks:
                yield self.clock.timeout(block.cooling)
            if "trimming" in ranks:
                yield staff.work(block.trimming, part, ranks["trimming"])

        return side_by_side(self.clock, specimen, case.blocks, steps)

    def microtomy(self, specimen: Specimen, case: Case) -> Steps:
        for block in case.blocks:
            yield self.people["microtomy_staff"].work(block.cutting, specimen)

    def staining(self, specimen: Specimen, case: Case) -> Steps:
        yield self.floor.stainers["megas" if case.type == "mega" else "regular"].put(specimen, case.slides, case)

    def labelling(self, specimen: Specimen, case: Case) -> Steps:
        yield self.people["microtomy_staff"].work(case.labelling, specimen)

    def scanning(self, specimen: Specimen, case: Case) -> Steps:
        yield self.floor.scanners["megas" if case.type == "mega" else "regular"].put(specimen, case.slides, case)

    def qc(self, specimen: Specimen, case: Case) -> Steps:
        yield self.people["qc_staff"].work(case.qc, specimen)
        specimen.lab_done = self.clock.now

    def assignment(self, specimen: Specimen, case: Case) -> Steps:
        yield self.people["qc_staff"].work(case.assignment, specimen)

    def report(self, specimen: Specimen, case: Case) -> Steps:
        yield self.floor.pathologists[case.tissue].work(case.report, specimen)

    def delivery(self, name: str, specimen: Specimen, case: Case) -> Steps:
        runner = self.floor.runners[name, BENCH_OF[case.type] if name == "to_processing" else ""]
        alone = specimen.urgent and name not in self.parameters.rules.urgent_batched
        yield runner.carry_alone(specimen) if alone else runner.carry(specimen)

    def pathway(self, specimen: Specimen) -> Steps:
        return self.follow(specimen, self.cases.of(specimen), STEPS)

    def follow(self, specimen: Specimen, case: Case, steps: tuple[str, ...]) -> Steps:
        self._case_rows.append(
            (
                specimen.id,
                case.tissue,
                case.type,
                case.decalcification,
                len(case.blocks),
                case.slides,
                case.task_time / HOUR,
            )
        )
        clock = self.clock
        for name, stage, rank, work in self._plan(steps, specimen.priority):
            case.step, specimen.rank = name, rank
            case.since = now = clock.now
            if stage is None:
                specimen.leave(now)
            elif stage != specimen.stage:
                specimen.enter(stage, now)
            yield from work(specimen, case)

    def _plan(self, steps: tuple[str, ...], priority: str) -> list[Step]:
        if (steps, priority) not in self._plans:
            ranks = {name: self.parameters.rules.rank(name, priority) for name in steps}
            by_block = {name: ranks[name] for name in BLOCK_STEPS if name in ranks}
            plan = self._plans[steps, priority] = []
            for name, rank in ranks.items():
                if name in DELIVERIES:
                    plan.append(Step(name, None, rank, partial(self.delivery, name)))
                elif name not in by_block:
                    plan.append(Step(name, STAGE_OF[name], rank, getattr(self, name)))
                elif name == next(iter(by_block)):
                    plan.append(Step(name, STAGE_OF[name], rank, partial(self.embedding, by_block)))
        return self._plans[steps, priority]
