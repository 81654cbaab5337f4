"""What the transit unit reports. Work still open at the end counts with its wait so far."""

from typing import NamedTuple

from adapters.hccm import Spell
from units.kernel.records import Records
from units.kernel.timesheet import Timesheet
from units.setting import Setting
from units.tables import WORK_HOURS
from units.transit.rules import EMERGENCY, TRANSIT
from units.transit.staff import DROP_OFF, MOVES, WAIT, Carrier, Trip

_WAITS = {"emergency": "emergency_response", "return": "return_wait"}


class Journey(NamedTuple):
    """A trip as the results know it. Its `kind` is booked, emergency, return or specimens."""

    kind: str
    trip: Trip
    appointment: int | None = None


class Figures:
    """Notes what staff do as it ends, and works out the figures of the `journeys` in `close`."""

    def __init__(self, records: Records, setting: Setting, roles: list[str]) -> None:
        self.journeys: list[Journey] = []
        self.meters = {role: records.meter(role, "staff") for role in roles}
        self._records, self._end = records, setting.end
        self._timesheet = Timesheet(records, setting, [TRANSIT, EMERGENCY, DROP_OFF, WAIT, *MOVES], roles)
        self._empty_walking = records.metric("empty_walking", WORK_HOURS, ["total"], roles)

    def note(self, spell: Spell) -> None:
        assert isinstance(spell.entity, Carrier)
        self._timesheet.note(spell, spell.entity.role)
        if spell.activity.kind in MOVES:
            self._empty_walking.add_over(spell.start, spell.end, spell.entity.role)

    def close(self, carriers: list[Carrier]) -> None:
        for spell in self._timesheet.still_open(carriers):
            self.note(spell)
        self._list_transits()
        self._count()
        self._time_appointments()
        for kind, name in _WAITS.items():
            self._time_waits(name, [each.trip for each in self.journeys if each.kind == kind])

    def _list_transits(self) -> None:
        texts = dict.fromkeys(["transit", "kind", "from", "to", "crew"], "text")
        times = dict.fromkeys(["requested", "appointment", "picked_up", "arrived"], "time")
        rows = self._records.table("transits", **texts, **times)
        for kind, each, appointment in self.journeys:
            crew = " + ".join(carrier.name for carrier in each.crew)
            when = (each.filed, appointment, each.started, each.arrived)
            rows.append((each.by, kind, each.job.origin, each.job.destination, crew, *when))

    def _count(self) -> None:
        kinds = sorted({journey.kind for journey in self.journeys})
        asked = self._records.metric("transits", "count", ["total"], kinds)
        unfinished = self._records.metric("transits_unfinished", "count", ["total"], kinds)
        for kind, trip, _ in self.journeys:
            asked.add(1, kind, at=trip.filed)
            if trip.arrived is None:
                unfinished.add(1, kind, at=trip.filed)

    def _time_appointments(self) -> None:
        booked = [(each, at) for _, each, at in self.journeys if at is not None and at < self._end]
        if not booked:
            return
        on_time = self._records.metric("on_time", "share")
        lateness = self._records.metric("lateness", "h", ["mean", "p90"])
        for trip, appointment in booked:
            arrived = self._end if trip.arrived is None else trip.arrived
            facility = trip.job.destination
            on_time.add(trip.leave_from + trip.walk <= arrived <= appointment, facility, at=trip.filed)
            lateness.add(max(0, arrived - appointment), facility, at=trip.filed)

    def _time_waits(self, name: str, trips: list[Trip]) -> None:
        if trips:
            wait = self._records.metric(name, "h", ["mean", "p90"])
            for trip in trips:
                started = self._end if trip.started is None else trip.started
                wait.add(started - trip.filed, at=trip.filed)
