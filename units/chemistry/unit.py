"""The chemistry lab: each specimen follows the routes of its tests."""

from typing import Any

from adapters.clock import Steps
from units.chemistry.by_hand import Manual, Storage
from units.chemistry.catalogue import Test
from units.chemistry.hybrid import Hybrid
from units.chemistry.instruments import Batch, Rack, Single
from units.chemistry.parameters import Parameters
from units.chemistry.routes import Routes, Step
from units.chemistry.visit import SpecimenTimes, Visit
from units.lab.job import Job, side_by_side
from units.lab.randomness import Streams, Traits
from units.parameters.base import unknown
from units.specimen import REJECTED, REPORTED, Specimen
from units.unit import BaseUnit

INDETERMINATE = "indeterminate"
_TYPES = {"single": Single, "batch": Batch, "rack": Rack, "hybrid": Hybrid, "manual": Manual, "storage": Storage}


class Chemistry(BaseUnit):
    Parameters = Parameters

    def set_up(self) -> None:
        lab = self.parameters
        for role, roster in sorted(lab.staff.items()):
            self.staff(role, roster)
        for bench, places in sorted(lab.benches.items()):
            self.resource(bench, places, "bench")
        self.tests: dict[str, Test] = lab.checked_tests
        self.routes = Routes(lab.stations)
        self.times = SpecimenTimes(self.streams.under("times"))
        self.stations = {name: _TYPES[one.type](self, name, one) for name, one in sorted(lab.stations.items())}
        self._uniform = {name: Traits(self.streams.under("outcome", name), _uniform) for name in self.tests}

    def finish(self) -> dict[str, Any]:
        for station in self.stations.values():
            station.finish()
        return super().finish()

    def pathway(self, specimen: Specimen) -> Steps:
        return self._go_on(specimen, specimen, self.routes.steps(self._tests_of(specimen)))

    def _go_on(self, specimen: Specimen, job: Job, steps: list[Step]) -> Steps:
        while len(steps) == 1:
            visit = Visit(self, specimen, job, steps[0])
            if visit.keeps():
                job.enter(visit.step.station, self.clock.now)
                yield from self.stations[visit.step.station].serve(visit)
                job.leave(self.clock.now)
            if visit.rejected:
                return
            for test in visit.step.ending:
                self._report(specimen, test)
            steps = self.routes.steps(visit.step.going_on, visit.step.place + 1)
        if steps:
            yield from side_by_side(self.clock, job, steps, lambda part, step: self._go_on(specimen, part, [step]))

    def reject(self, specimen: Specimen, test: Test) -> None:
        specimen.outcome = REJECTED
        self.records.result(specimen.id, test.name, REJECTED)

    def _report(self, specimen: Specimen, test: Test) -> None:
        outcome = REPORTED
        uniform = self._uniform[test.name]
        if test.indeterminate and uniform.of(specimen.source, specimen.origin, specimen.number) < test.indeterminate:
            outcome = INDETERMINATE
            specimen.outcome = specimen.outcome or INDETERMINATE
        self.records.result(specimen.id, test.name, outcome)

    def _tests_of(self, specimen: Specimen) -> tuple[Test, ...]:
        if not specimen.tests:
            raise ValueError(f"specimen {specimen.id} carries no test: give its stream tests from the catalogue")
        try:
            return tuple([self.tests[name] for name in sorted(set(specimen.tests))])
        except KeyError as error:
            raise ValueError(f"specimen {specimen.id}: {unknown('test', error.args[0], self.tests)}") from None


def _uniform(streams: Streams, size: int) -> list[float]:
    # A stream's name is part of its seed, so another name would change the results.
    return streams.generator("luck").random(size).tolist()
