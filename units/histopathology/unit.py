"""The pathway of Chan et al.: what happens to a specimen at each step."""

from collections.abc import Callable
from functools import partial
from typing import Any

from adapters.clock import Steps
from adapters.signals import Signal
from units.histopathology import end_state
from units.histopathology.cases import Block, Case, Cases
from units.histopathology.floor import Floor
from units.histopathology.hot_start import HotStart
from units.histopathology.isolation import IsolatedSteps
from units.histopathology.machine_queue import AHEAD_OF_ALL
from units.histopathology.parameters import BENCH_OF, Parameters
from units.histopathology.steps import BLOCK_STEPS, DELIVERIES, STAGE_OF, STEPS
from units.lab.job import Job, side_by_side
from units.lab.porter import Porter
from units.parameters.quantities import HOUR
from units.specimen import Specimen
from units.unit import BaseUnit

Work = Callable[[Specimen, Case], Signal | Steps]
# Its name, its stage (None for a delivery, which lies between two), the specimen's rank in it, and the work.
Step = tuple[str, str | None, int, Work]


class Histopathology(BaseUnit):
    Parameters = Parameters

    def sorting(self, specimen: Specimen, case: Case) -> Signal:
        return self.people["booking_in_staff"].work(case.sorting, specimen, AHEAD_OF_ALL)

    def booking_in(self, specimen: Specimen, case: Case) -> Signal:
        return self.people["booking_in_staff"].work(case.booking_in, specimen)

    def cutup(self, specimen: Specimen, case: Case) -> Signal:
        return self.floor.cutters[case.specialty, BENCH_OF[case.type]].work(case.cutup, specimen)

    def decalcification(self, specimen: Specimen, case: Case) -> Steps:
        if case.decalcification == "bone_station":
            yield self.floor.bone_station.join(specimen, len(case.blocks), case)
        elif case.decalcification == "oven":
            yield from side_by_side(self.clock, specimen, case.blocks[case.done :], partial(self.oven, case))

    def oven(self, case: Case, part: Job, block: Block) -> Steps:
        yield self.people["bms"].work(block.into_oven, part)
        case.step, case.since = "in_decalcification", self.clock.now
        yield from self.out_of_oven(case.in_oven, part, block)

    def out_of_oven(self, after: int, part: Job, block: Block) -> Steps:
        yield self.clock.timeout(after)
        yield self.people["bms"].work(block.out_of_oven, part)

    def processor(self, specimen: Specimen, case: Case) -> Signal:
        return self.floor.processor(case, specimen.urgent).join(specimen, len(case.blocks), case)

    def embedding(self, ranks: dict[str, int], specimen: Specimen, case: Case) -> Steps:
        """Embedding, cooling and trimming, or those of them that `ranks` names. Blocks `done` skip the first."""
        later = dict(list(ranks.items())[1:])
        case.ahead = dict.fromkeys(later, 0)
        blocks = [(later if number < case.done else ranks, block) for number, block in enumerate(case.blocks)]
        return side_by_side(self.clock, specimen, blocks if later else blocks[case.done :], partial(self.embed, case))

    def embed(self, case: Case, part: Job, work: tuple[dict[str, int], Block]) -> Steps:
        clock, staff, (ranks, block) = self.clock, self.people["processing_staff"], work
        for step, rank in ranks.items():
            time = getattr(block, step)
            yield clock.timeout(time) if step == "cooling" else staff.work(time, part, rank)
            case.note_block(step, clock._now)

    def microtomy(self, specimen: Specimen, case: Case) -> Steps:
        for block in case.blocks[case.done :]:
            yield self.people["microtomy_staff"].work(block.cutting, specimen)
            case.done += 1

    def staining(self, specimen: Specimen, case: Case) -> Signal:
        return self.floor.stainer(case).join(specimen, case.slides, case)

    def labelling(self, specimen: Specimen, case: Case) -> Signal:
        return self.people["microtomy_staff"].work(case.labelling, specimen)

    def scanning(self, specimen: Specimen, case: Case) -> Signal:
        return self.floor.scanner(case).join(specimen, case.slides, case)

    def qc(self, specimen: Specimen, case: Case) -> Steps:
        yield self.people["qc_staff"].work(case.qc, specimen)
        specimen.lab_done = self.clock.now

    def assignment(self, specimen: Specimen, case: Case) -> Signal:
        return self.people["qc_staff"].work(case.assignment, specimen)

    def report(self, specimen: Specimen, case: Case) -> Signal:
        return self.floor.pathologists[case.specialty].work(case.report, specimen)

    def delivery(self, runners: dict[str, Porter], alone: bool) -> Work:
        if alone:
            return lambda specimen, case: runners[case.type].carry_alone()
        return lambda specimen, case: runners[case.type].carry(case.since)

    def set_up(self) -> None:
        lab: Parameters = self.parameters
        self.cases = Cases(lab, self.streams)
        self.floor = Floor(self, lab)
        self.people = self.floor.staff
        self._plans: dict[tuple[tuple[str, ...], str], list[Step]] = {}
        self._open: dict[str, Case] = {}
        self._case_rows = self.records.table(
            "cases",
            specimen="text",
            specialty="text",
            type="text",
            decalcification="text",
            blocks="integer",
            slides="integer",
            task_hours="number",
        )
        self._hot_start = HotStart(self, lab.hot_start) if lab.hot_start else None
        self._isolated = IsolatedSteps(self, lab.isolate) if lab.isolate else None

    def pathway(self, specimen: Specimen) -> Steps:
        case = self.cases.of(specimen)
        self.admit(specimen, case)
        return self.follow(specimen, case, STEPS)

    def admit(self, specimen: Specimen, case: Case) -> None:
        self._open[specimen.id] = case
        counts = (len(case.blocks), case.slides, case.task_time / HOUR)
        self._case_rows.append((specimen.id, case.specialty, case.type, case.decalcification, *counts))

    def follow(self, specimen: Specimen, case: Case, steps: tuple[str, ...], since: int = 0) -> Steps:
        """A specimen of a hot start has waited `since` before the start, for the first step that it needs."""
        clock = self.clock
        for name, stage, rank, work in self._plan(steps, specimen.priority):
            case.step = name
            now = clock._now
            case.since = since or now
            specimen.rank = rank
            if stage is None:
                specimen.leave(now)
            elif stage != specimen.stage:
                specimen.enter(stage, now)
            doing = work(specimen, case)
            if isinstance(doing, Signal):
                yield doing
            else:
                yield from doing
            case.done = 0
            if since and not (name == "decalcification" and case.decalcification == "none"):
                since = 0
        del self._open[specimen.id]

    def _plan(self, steps: tuple[str, ...], priority: str) -> list[Step]:
        plan = self._plans.setdefault((steps, priority), [])
        if not plan:
            ranks = {name: self.parameters.rules.rank(name, priority) for name in steps}
            by_block = {name: ranks[name] for name in BLOCK_STEPS if name in ranks}
            for name, rank in ranks.items():
                if name in DELIVERIES:
                    alone = priority == "urgent" and name not in self.parameters.rules.urgent_batched
                    plan.append((name, None, rank, self.delivery(self.floor.runners[name], alone)))
                elif name not in by_block:
                    plan.append((name, STAGE_OF[name], rank, getattr(self, name)))
                elif name == next(iter(by_block)):
                    plan.append((name, STAGE_OF[name], rank, partial(self.embedding, by_block)))
        return plan

    def finish(self) -> dict[str, Any]:
        if self._hot_start:
            self._hot_start.finish()
        if self._isolated:
            self._isolated.finish()
        else:
            given = self._hot_start.given if self._hot_start else {}
            self.records.table("end_state", **end_state.COLUMNS).extend(
                end_state.end_state_row(specimen, case, bool(self.parameters.specialties), given.get(name))
                for name, case in self._open.items()
                if (specimen := self._inside[name]())
            )
        return super().finish()
