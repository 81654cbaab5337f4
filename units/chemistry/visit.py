"""A tube or an aliquot at one station: its times there, and whether it is still fit to test."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

from federation.contract import NEVER
from units.chemistry.catalogue import Test
from units.chemistry.routes import Step
from units.lab.job import Job
from units.lab.randomness import Streams, Traits
from units.parameters.distributions import Distribution
from units.specimen import Specimen

if TYPE_CHECKING:
    from units.chemistry.unit import Chemistry

Draw = Callable[[str, str, int], int]


class SpecimenTimes:
    """Each time has its own stream, so a change to one station or test leaves every other draw as it was."""

    def __init__(self, streams: Streams) -> None:
        self._streams = streams
        self._draws: dict[tuple[str, int, str, str, Distribution], Draw] = {}
        self._steps: dict[Step, dict[str, list[Draw]]] = {}

    def at(self, step: Step) -> dict[str, list[Draw]]:
        if step not in self._steps:
            earlier = step.tests[0].route[: step.place].count(step.station)
            self._steps[step] = {
                time: [self._draw(step.station, earlier, time, *part) for part in parts]
                for time, parts in step.times.items()
            }
        return self._steps[step]

    def _draw(self, station: str, earlier: int, name: str, test: str, time: Distribution) -> Draw:
        if time.shape == "constant":
            fixed = round(time.mean)
            return lambda source, origin, number: fixed
        key = (station, earlier, name, test, time)
        if key not in self._draws:
            traits = Traits(self._streams.under(*key[:-1]), lambda streams, size: streams.draw("time", time, size))
            self._draws[key] = traits.of
        return self._draws[key]


class Visit:
    """`job` is the specimen itself, or an aliquot of it. `step` loses the tests that are rejected."""

    __slots__ = ("_draws", "_lab", "_to_start", "job", "rejected", "specimen", "step")

    def __init__(self, lab: Chemistry, specimen: Specimen, job: Job, step: Step) -> None:
        self._lab = lab
        self._draws = lab.times.at(step)
        self.specimen = specimen
        self.job = job
        self.step = step
        self.rejected = False
        # The first place in the route whose work has yet to start.
        self._to_start = step.place

    def times(self, name: str) -> list[int]:
        specimen = self.specimen
        return [draw(specimen.source, specimen.origin, specimen.number) for draw in self._draws[name]]

    def time(self, name: str) -> int:
        specimen, total = self.specimen, 0
        for draw in self._draws[name]:
            total += draw(specimen.source, specimen.origin, specimen.number)
        return total

    def put_away(self) -> None:
        """A store's work starts now, so a test that had only to get here in time is safe."""
        self.keeps()
        self._to_start += 1

    def fit_until(self) -> int:
        """The last moment at which any of its tests is within its stability limit."""
        if self.step.limit is None or len(limits := self._limits()) < len(self.step.tests):
            return NEVER
        return self.specimen.collected + max(limits.values())

    def keeps(self) -> bool:
        """Reject the tests that are past their stability limits, and say whether any test is left."""
        step, lab = self.step, self._lab
        if step.limit is None or (age := lab.clock.now - self.specimen.collected) <= step.limit:
            return True
        left, limits = [], self._limits()
        for test in step.tests:
            if age > limits.get(test, NEVER):
                lab.reject(self.specimen, test)
            else:
                left.append(test)
        if left:
            (self.step,) = lab.routes.steps(tuple(left), step.place)
            self._draws = lab.times.at(self.step)
        self.rejected = not left
        return bool(left)

    def _limits(self) -> dict[Test, int]:
        """The stability limits that still hold."""
        tests = (test for test in self.step.tests if self._to_start <= test.stable_until)
        return {test: test.stability for test in tests if test.stability is not None}
