"""What the courier writes down: each round, each leg, and the figures of the summary."""

from collections.abc import Sequence

from adapters.clock import Clock
from units.courier.parameters import Parameters
from units.lab.records import Records
from units.parameters.quantities import HOUR
from units.specimen import Specimen
from units.tables import WORK_HOURS

_SPREAD = ("mean", "p90", "max")
_SUMS = ("total", "per_day")
_LEGS = {
    "van": "text",
    "round": "text",
    "from": "text",
    "to": "text",
    "start": "time",
    "end": "time",
    "on_board": "integer",
}


class Logbook:
    def __init__(self, clock: Clock, records: Records, parameters: Parameters, end: int) -> None:
        self.clock = clock
        self.records = records
        self.parameters = parameters
        self.end = end
        self.legs = records.table("legs", **_LEGS)
        vans = sorted(parameters.vans)
        self.van_wait = records.metric("van_wait", "h", _SPREAD)
        self.travel = records.metric("travel", "h", _SPREAD)
        self.rounds = records.metric("rounds", "count", _SUMS, vans)
        self.late_departures = records.metric("late_departures", "count", ("total",), vans)
        self.missed_rounds = records.metric("missed_rounds", "count", ("total",), vans)
        self.departure_delay = records.metric("departure_delay", "h", ("mean", "max"))
        self.left_behind = records.metric("left_behind", "count", ("total",), vans)
        self.driver_hours = records.metric("driver_hours", WORK_HOURS, _SUMS, vans)
        # What the scenario gives no figures for is left out, not reported as zero.
        costed = any(fleet.costed for fleet in parameters.vans.values())
        self.distance = records.metric("distance", "km", _SUMS, vans) if parameters.has_distances else None
        self.cost = records.metric("cost", parameters.cost_unit, _SUMS, vans) if costed else None

    def note_delay(self, fleet: str, due: int) -> None:
        """A trip that was due then leaves now."""
        self.departure_delay.add(self.clock.now - due, fleet)
        if self.clock.now > due:
            self.late_departures.add(1, fleet)

    def depart(self, fleet: str, van: str, round_: str, label: str) -> "Entry":
        return Entry(self, fleet, van, round_, label)


class Entry:
    """One trip. Its figures count in the period in which it left; a specimen's, in that of its collection."""

    def __init__(self, logbook: Logbook, fleet: str, van: str, round_: str, label: str) -> None:
        self._book = logbook
        self._fleet = fleet
        self._prices = logbook.parameters.vans[fleet]
        self._van = van
        self._round = round_
        self._left = logbook.clock.now
        self._row = logbook.records.load(fleet, 0, self._left, label, "round")
        logbook.rounds.add(1, fleet)
        self._charge(self._prices.cost_per_round)

    def leg(self, start: str, end: str, time: int, on_board: int) -> None:
        book, now = self._book, self._book.clock.now
        arrival = now + time if now + time < book.end else None
        book.legs.append((self._van, self._round, start, end, now, arrival, on_board))
        if book.distance:
            km = book.parameters.road_map.way(start, end).km
            book.distance.add(km, self._fleet, self._left)
            self._charge(km * self._prices.cost_per_km)

    def spend(self, time: int) -> None:
        if time:
            self._book.driver_hours.add(time, self._fleet, self._left)
            self._charge(time / HOUR * self._prices.cost_per_hour)

    def pick_up(self, specimens: Sequence[Specimen], left_behind: int) -> None:
        book = self._book
        self._row.size += len(specimens)
        for specimen in specimens:
            book.van_wait.add(book.clock.now - specimen.entered, specimen.lab, specimen.collected)
        if left_behind:
            book.left_behind.add(left_behind, self._fleet, self._left)

    def deliver(self, specimen: Specimen) -> None:
        self._book.travel.add(self._book.clock.now - specimen.stage_start, specimen.lab, specimen.collected)

    def close(self) -> None:
        self._row.end = self._book.clock.now

    def _charge(self, cost: float) -> None:
        if cost and self._book.cost:
            self._book.cost.add(cost, self._fleet, self._left)
