"""Isolated steps: a heap of work at the start, and the time that it takes."""

from itertools import count
from typing import TYPE_CHECKING

from units.histopathology.cases import Case
from units.histopathology.starts import Isolation
from units.lab.randomness import Traits
from units.specimen import Specimen

if TYPE_CHECKING:
    from units.histopathology.unit import Histopathology

ORIGIN = "isolated"


class IsolatedSteps:
    def __init__(self, lab: "Histopathology", isolation: Isolation) -> None:
        self._lab = lab
        self._steps = isolation.steps
        self._time_to_empty = lab.records.metric("time_to_empty", "h")
        self._inside = 0
        if lab.setting.warm_up:
            lab.records.warn(
                "the isolated steps begin in the warm-up, so all figures but time_to_empty leave out some or all of "
                "the work. Set warm_up to 0 days."
            )
        priorities = Traits(lab.streams, lambda random, size: random.choose("priority", isolation.priority, size))
        wanted = isolation.blocks or isolation.specimens or 0
        for number in count(1):
            key = (lab.name, ORIGIN, number)
            specimen = lab.collect(ORIGIN, number, priority=priorities.of(*key))
            case = lab.cases.draw(key, lab.cases.specialty(key), specimen.urgent, isolation.type)
            if isolation.blocks and len(case.blocks) > wanted:
                case = case.with_blocks(case.blocks[:wanted])
            self._put_in(specimen, case)
            wanted -= len(case.blocks) if isolation.blocks else 1
            if not wanted:
                break

    def _put_in(self, specimen: Specimen, case: Case) -> None:
        lab = self._lab
        self._inside += 1
        lab.admit(specimen, case)
        # Not at once: a step that takes no time would empty the lab before the rest were in.
        lab.clock.call_at(
            0, lambda: lab.clock.start(lab.follow(specimen, case, self._steps), lambda: self._out(specimen))
        )

    def _out(self, specimen: Specimen) -> None:
        lab = self._lab
        if self._steps[-1] != "report":
            specimen.outcome = "taken_out"
        lab.hand_on(specimen)
        self._inside -= 1
        if not self._inside:
            self._time_to_empty.add(lab.clock.now, at=lab.setting.warm_up)
            lab.clock.settling.append(self._stop)

    def _stop(self) -> None:
        """Nothing more happens, and the rest of the run counts as nobody's rostered time."""
        clock = self._lab.clock
        clock._queue.clear()
        clock.settling.clear()
        for pool in self._lab.pools.values():
            pool.meter.set(clock.now, 0, 0, 0)

    def finish(self) -> None:
        if self._inside:
            self._lab.records.warn(
                "the isolated steps were not finished when the run ended, so time_to_empty leaves out the slowest "
                "replications. Lengthen the duration; under the full-loads rules a part-filled batch never goes."
            )
