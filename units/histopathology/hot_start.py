"""Puts the specimens of a hot start where they were, and notes when each is reported.

The clock starts at 0, so their past has negative times. They are put back in the order in which they came to their
steps, and the releases of that past are made between them, so that they fall into the loads they would have been in.
One that is inside a machine has only the rest of its run to go. All count as collected before the start, so none is
measured as a new specimen.
"""

from collections.abc import Iterator, Sequence
from datetime import datetime, timedelta
from functools import partial
from itertools import groupby
from operator import itemgetter
from typing import TYPE_CHECKING, Any

from adapters.clock import Steps
from units.histopathology.cases import Case
from units.histopathology.history import History
from units.histopathology.machine_queue import MachineQueue
from units.histopathology.missing import Missing
from units.histopathology.parameters import RCPATH
from units.histopathology.starts import STEP_OF, PresentRow
from units.histopathology.steps import STEPS, steps_between
from units.lab.calendar import Calendar
from units.lab.intake import Intake
from units.lab.job import side_by_side
from units.parameters.quantities import MINUTE, WEEK
from units.specimen import Specimen

if TYPE_CHECKING:
    from units.histopathology.unit import Histopathology

ORIGIN = "hot_start"
# Specimens that went into a machine on one program within this time of the first are taken as one load.
ONE_LOAD = 15 * MINUTE
# How far back past releases are looked for at most. Whatever has waited longer goes with the first of them.
LOOK_BACK = 52 * WEEK


class HotStart:
    def __init__(self, lab: "Histopathology", rows: Sequence[PresentRow]) -> None:
        self._lab = lab
        self._missing = Missing(lab.parameters, lab.cases, lab.streams.under(ORIGIN))
        self._history = History(lab.parameters, lab.streams.under(ORIGIN, "history"))
        self._running: dict[MachineQueue, tuple[int, Intake]] = {}
        self._rows: dict[str, tuple[Any, ...]] = {}
        self._reported: dict[str, int] = {}
        self._cleared = lab.records.metric("backlog_cleared", "h")
        self._earlier = lab.records.table(
            "earlier_stages", specimen="text", stage="text", start="time", end="time", estimated="boolean"
        )
        # The times that each specimen's row gave.
        self.given: dict[str, dict[str, int]] = {}
        numbers = {name: number for number, name in enumerate(sorted(row.id for row in rows))}
        # Nobody knows the order of those who came together, so a forecast must not count on one.
        lots = lab.streams.generator(ORIGIN, "order").permutation(len(rows)).tolist()
        in_order = sorted((self._since(row), lots[numbers[row.id]], row) for row in rows)
        releases = self._past_releases(min(-in_order[0][0], LOOK_BACK))
        for since, together in groupby(in_order, itemgetter(0)):
            while releases and releases[0][0] < since:
                releases.pop(0)[1]()
            for _, _, row in together:
                self._put_back(row, numbers[row.id], since)
            if since < 0:
                lab.floor.release_full_loads()
        for _, release in releases:
            release()

    def _since(self, row: PresentRow) -> int:
        """At a stage's first step, or in its delivery, the stage's own time says since when."""
        edge = row.position == steps_between(row.stage)[0] or row.position.startswith("to_")
        since = row.since or (getattr(row, row.past_times()[-1]) if edge else None)
        return self._lab.calendar.at(since) if since else 0

    def _past_releases(self, back: int) -> list[tuple[int, Any]]:
        lab = self._lab
        # A holiday that is given as a duration from the start lies after it.
        holidays = [period for period in lab.parameters.holidays if isinstance(period.start, datetime)]
        past = Calendar(lab.setting.start - timedelta(milliseconds=back), back, holidays)
        return [(time - back, release) for time, release in lab.floor.releases(past).items()]

    def _put_back(self, row: PresentRow, number: int, since: int) -> None:
        lab = self._lab
        priority, case = self._missing.fill(row, number)
        given = {name: lab.calendar.at(time) for name, time in row.times().items()}
        times = self._history.times(row, case, priority == "urgent", since, given)
        received = times["received"]
        name: Any = row.id  # in place of a number, so that its id ends in the lab's own
        # Before the start, so that it is never measured as a new specimen.
        specimen = lab.collect(ORIGIN, name, min(given.get("collected", received), -1), priority=priority)
        self.given[specimen.id] = given
        specimen.entered = received
        if "qc_end" in times:
            specimen.lab_done = min(times["qc_end"], -1)  # not this run's work
        self._earlier += _stage_rows(specimen.id, times, given)
        due = received + (RCPATH[0].within if row.target is None else row.target)
        self._rows[specimen.id] = (row.id, priority, row.stage, row.position, received, "received" not in given, due)
        lab.admit(specimen, case)
        case.step, case.since = row.position, since
        lab.clock.start(self._go_on(row, specimen, case, since), partial(self._report, specimen))

    def _go_on(self, row: PresentRow, specimen: Specimen, case: Case, since: int) -> Steps:
        lab, next_step = self._lab, STEPS.index(row.next_step)
        if row.position in STEP_OF:
            specimen.enter(row.stage, 0)
            specimen.rank = lab.parameters.rules.rank(row.next_step, specimen.priority)
            yield from self._finish_run(row.next_step, specimen, case, since)
            case.done = 0
            next_step, since = next_step + 1, 0
        yield from lab.follow(specimen, case, STEPS[next_step:], since)

    def _finish_run(self, step: str, specimen: Specimen, case: Case, since: int) -> Steps:
        lab, floor, blocks = self._lab, self._lab.floor, case.blocks[case.done :]
        if step == "decalcification" and case.decalcification == "oven":
            left = max(0, since + case.in_oven)
            yield from side_by_side(lab.clock, specimen, blocks, partial(lab.out_of_oven, left))
        elif step in ("staining", "scanning"):
            line = floor.stainer(case) if step == "staining" else floor.scanner(case)
            yield self._load(line, since).put(specimen, case.slides - case.done, case)
        else:
            line = floor.processor(case, specimen.urgent) if step == "processor" else floor.bone_station
            yield self._load(line, since).put(specimen, len(blocks), case)

    def _load(self, line: MachineQueue, since: int) -> Intake:
        if line not in self._running or since > self._running[line][0] + ONE_LOAD:
            self._running[line] = (since, line.running_since(since))
        return self._running[line][1]

    def _report(self, specimen: Specimen) -> None:
        self._reported[specimen.id] = self._lab.clock.now
        self._lab.hand_on(specimen)

    def finish(self) -> None:
        records = self._lab.records
        rows = records.table(
            "hot_start",
            specimen="text",
            id="text",
            priority="text",
            stage="text",
            step="text",
            received="time",
            received_estimated="boolean",
            due="time",
            reported="time",
        )
        rows += [(name, *row, self._reported.get(name)) for name, row in self._rows.items()]
        if len(self._reported) == len(self._rows):
            self._cleared.add(max(self._reported.values()), at=self._lab.setting.warm_up)
        else:
            records.warn(
                "some specimens of the hot start were not reported when the run ended, so the forecast has gaps and "
                "backlog_cleared leaves out the slowest replications. Lengthen the duration."
            )


def _stage_rows(specimen: str, times: dict[str, int], given: dict[str, int]) -> Iterator[tuple[Any, ...]]:
    names = list(times)
    for start, end in zip(names[::2], [*names[1::2], ""], strict=False):
        stage = "reception" if start == "received" else start.removesuffix("_start")
        yield specimen, stage, times[start], times.get(end), start not in given or (end in times and end not in given)
