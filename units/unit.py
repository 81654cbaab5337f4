"""The base of every unit: a federate that takes specimens in, works on them, and hands them on.

A specimen is in a unit from `collect`, or from its hand-off, until `hand_on`, which may be called for it only once. The
unit lists those inside only weakly, and at the end reports as held just those that a queue, load or event still refers
to. A specimen that a model has dropped is not among them, so the check that nothing is lost fails.
"""

import gc
from collections.abc import Sequence
from datetime import datetime
from typing import Any, ClassVar
from weakref import ref

from adapters.clock import Steps
from adapters.simpy_federate import SimPyFederate
from federation.contract import HandOff
from units.lab.calendar import Calendar
from units.lab.crew import Crew
from units.lab.pool import Pool
from units.lab.randomness import Streams
from units.lab.records import Records
from units.parameters.quantities import HOUR, WEEK
from units.parameters.rosters import Roster, always, holders
from units.parameters.unit import UnitParameters
from units.setting import Setting
from units.specimen import REPORTED, Specimen


class BaseUnit(SimPyFederate):
    """Write `set_up` and `pathway`. Times are whole milliseconds. `labfed.Unit` adds checks to it, for users."""

    Parameters: ClassVar[type[UnitParameters]] = UnitParameters
    _Specimen: ClassVar[type[Specimen]] = Specimen
    _Records: ClassVar[type[Records]] = Records

    def __init__(self, parameters: Any, setting: Setting) -> None:
        super().__init__(setting.name, setting.links)
        self.parameters = parameters
        self.setting = setting
        self.calendar = Calendar(setting.start, setting.end, parameters.holidays)
        self.streams = Streams(setting.seed, setting.replication, setting.name)
        hours = range(HOUR - self.calendar.time_of_day(0) % HOUR, setting.end, HOUR)
        measured = (setting.warm_up, setting.end - setting.follow_up)
        self.records = self._Records(lambda: self.clock._now, sorted({*hours, *measured, setting.end} - {0}), measured)
        self.pools: dict[str, Pool] = {}
        self._rosters: dict[str, Roster] = {}
        self._finished = 0
        # Weak, so that it lists only what some queue, load or event of this unit really holds.
        self._inside: dict[str, ref[Specimen]] = {}
        self._prepare()
        self.set_up()

    def _prepare(self) -> None:
        """For a base class whose subclasses write `set_up` without calling it."""

    def set_up(self) -> None:
        """Make the staff, machines and processes."""

    def pathway(self, specimen: Specimen) -> Steps:
        """What happens to one specimen here. When it ends, the specimen is handed on."""
        raise NotImplementedError(f"{type(self).__name__} was sent a specimen: give it a pathway method")

    def receive(self, specimen: Specimen) -> None:
        """A specimen has come in. A unit that has no pathway keeps it, and calls `hand_on` later."""
        if (steps := self.pathway(specimen)) is None:
            raise TypeError(
                f"the pathway of {type(self).__name__} yields nothing: write yield before each piece of work"
            )
        self.clock.start(steps, lambda: self.hand_on(specimen))

    def on_result(self, specimen: Specimen) -> None:
        """A lab with a link back here has finished a specimen collected here; see its `outcome`."""

    def staff(self, role: str, roster: Roster | int) -> Pool:
        """Make the pool of people in a role. A number stands for so many at all times."""
        return self._add_pool(role, roster, "staff")

    def resource(self, name: str, roster: Roster | int, kind: str = "machine") -> Pool:
        """Make a pool of machines, or of another `kind` of thing, such as benches or vans."""
        return self._add_pool(name, roster, kind)

    def _add_pool(self, name: str, roster: Roster | int, kind: str) -> Pool:
        roster = always(roster) if isinstance(roster, int) else roster
        if kind == "staff":
            self._rosters[name] = roster
        pauses = kind == "staff" and roster.at_shift_end == "pause"
        meter = self.records.meter(name, kind)
        # A queue at the end of the run is charged to whoever would come on next.
        calendar = self.calendar.longer(2 * WEEK) if kind == "staff" else self.calendar
        self.pools[name] = Pool(self.clock, name, calendar.levels(roster), meter, pauses=pauses)
        return self.pools[name]

    def able(self, needs: Sequence[str]) -> list[list[Pool]]:
        """For each role or credential, the pools of those who hold it."""
        return [[self.pools[role] for role in holders(self._rosters, need)] for need in needs]

    def workers(self, *needs: str) -> Pool | Crew:
        """Whoever does work that needs one person for each of these roles or credentials."""
        able = self.able(needs)
        return able[0][0] if len(able) == len(able[0]) == 1 else Crew(self.clock, able)

    def listed_times(self, name: str, moments: Sequence[int | datetime]) -> list[int]:
        """Those that lie in the run, on its clock. A warning tells of the rest, since a date may be mistyped."""
        times = [time for time in map(self.calendar.at, moments) if 0 <= time < self.setting.end]
        if outside := len(moments) - len(times):
            self.records.warn(f"{outside:,} of the times listed for {name} lie outside the run and are left out.")
        return times

    def collect(self, origin: str, number: int, collected: int | None = None, **details: Any) -> Specimen:
        """Create a specimen of one of this unit's offers. `details` are as for `Specimen`."""
        collected = self.clock.now if collected is None else collected
        details.setdefault("route", self.setting.routes.get(origin, ()))
        specimen = self._Specimen(self.name, origin, number, collected, **details)
        self.records.specimens.add(
            (specimen.id, origin, specimen.priority, collected, specimen.site, specimen.lab, tuple(specimen.tests))
        )
        self._inside[specimen.id] = ref(specimen)
        return specimen

    def hand_on(self, specimen: Specimen, at: int | None = None) -> None:
        """Send the specimen along its route, or finish it if it has an outcome or this is its lab."""
        now = self.clock.now if at is None else at
        if self._inside.pop(specimen.id, None) is None:
            raise ValueError(f"specimen {specimen.id} was handed on twice")
        route = specimen.route
        if specimen.outcome is None and specimen.lab != self.name:
            receiver = route[route.index(self.name) + 1] if self.name in route else route[0]
            self.send(receiver, "specimen", specimen.payload(), sent=now)
        else:
            specimen.outcome = specimen.outcome or REPORTED
            specimen.lab_done = now if specimen.lab_done is None else specimen.lab_done
            self._finished += 1
            if specimen.source in self.links:
                self.send(specimen.source, "result", specimen.payload() | {"outcome": specimen.outcome}, sent=now)
        specimen.leave(now)
        self.records.stages.add(specimen.stages)
        self.records.visits.add((specimen.id, specimen.entered, now, specimen.lab_done, specimen.outcome))

    def on_hand_off(self, hand_off: HandOff, payload: Any) -> None:
        if hand_off.kind == "specimen":
            specimen = self._Specimen(**payload)
            specimen.entered = hand_off.due
            self._inside[specimen.id] = ref(specimen)
            self.receive(specimen)
        elif hand_off.kind == "result":
            outcome = payload.pop("outcome")
            specimen = self._Specimen(**payload)
            specimen.outcome = outcome
            self.on_result(specimen)
        else:
            raise ValueError(f'{hand_off.sender} sent a "{hand_off.kind}", which {self.name} does not take')

    def inside(self) -> list[Specimen]:
        """The specimens that this unit still holds, in order of arrival."""
        if self._inside:
            gc.collect()
        return [specimen for held in self._inside.values() if (specimen := held())]

    def finish(self) -> dict[str, Any]:
        """The records, with unfinished specimens in them, and the counts that show that none was lost."""
        held = self.inside()
        for specimen in held:
            self.records.stages.add(specimen.stages_so_far())
            self.records.visits.add((specimen.id, specimen.entered, None, specimen.lab_done, None))
        created = len(self.records.specimens)
        records = self.records.close()
        records.update(created=created, finished=self._finished, held=len(held))
        return records
