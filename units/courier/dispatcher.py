"""Sends one round's vans out, as its policy says."""

from collections import deque
from collections.abc import Mapping

from adapters.clock import Steps
from federation.contract import NEVER
from units.courier.parameters import Parameters
from units.courier.site import Site, Slip
from units.courier.trip import Timings, Trip
from units.courier.van import Garage
from units.lab.calendar import Calendar
from units.parameters.priorities import ROUTINE, URGENT
from units.unit import Unit


class Dispatcher:
    """At most one order for the whole round waits for a van: any that falls due meanwhile joins it."""

    def __init__(self, name: str, unit: Unit, sites: Mapping[str, Site], garages: Mapping[str, Garage]) -> None:
        parameters: Parameters = unit.parameters
        round_, calendar, streams = parameters.rounds[name], unit.calendar, unit.streams.under(name)
        self._clock = unit.clock
        self._policy = policy = parameters.policy_of(round_)
        self._opening = calendar.opening(policy.hours)
        self._garage = garages[parameters.van_of(round_)]
        self._urgent_garage = garages[round_.urgent_van or self._garage.name]
        stops = [sites[stop] for stop in round_.stops]
        self._trip = Trip(parameters, name, stops, Timings(parameters, streams))
        timings = Timings(parameters, streams.under("urgent"))
        self._urgent_trips = {site: Trip(parameters, name, [site], timings) for site in stops if policy.on_urgent}
        self._urgent_lead = min((trip.lead for trip in self._urgent_trips.values()), default=NEVER)
        self._enough = self._garage.fleet.capacity if policy.when_waiting == "full" else policy.when_waiting
        self._waiting = self._collecting = self._urgent_orders = 0
        self._slips: deque[Slip] = deque()
        self._urgent_sites: dict[Site, None] = {}
        self._ordered = self._timetabled = False
        self._alarm = NEVER
        for site in dict.fromkeys(stops):
            site.dispatchers.append(self)
        self._departures = iter(self._set_times(calendar, unit.listed_times(name, policy.at)))
        self._await_departure()

    def earliest_delivery(self, now: int) -> int:
        """The soonest that a van which has not yet left could deliver, whatever is collected from `now`."""
        opens = self._opening.next_open(now)
        leaves = now if self._ordered else min(self._next_departure, opens if self._policy.on_call else NEVER)
        return min(leaves + self._trip.lead, (now if self._urgent_orders else opens) + self._urgent_lead)

    def note_ready(self, site: Site, slip: Slip) -> None:
        self._waiting += 1
        if self._policy.max_wait is not None:
            self._slips.append(slip)
        self._look_at(site)

    def note_taken(self, site: Site, number: int) -> None:
        self._waiting -= number
        while self._slips and self._slips[0].taken:
            self._slips.popleft()
        self._look_at(site)

    def _set_times(self, calendar: Calendar, listed: list[int]) -> list[int]:
        policy = self._policy
        times = {*calendar.times(policy.regular_times()), *listed}
        if policy.every and not policy.hours:
            beats = range(0, calendar.end, policy.every)
            times.update(time for time in beats if not calendar.is_holiday(time))
        return sorted(times)

    def _await_departure(self) -> None:
        self._next_departure = next(self._departures, NEVER)
        self._clock.call_at(self._next_departure, self._departure_due)

    def _departure_due(self) -> None:
        if self._timetabled:
            self._garage.logbook.missed_rounds.add(1, self._garage.name)
        self._timetabled = True
        self._order_round()
        self._await_departure()

    def _look_at(self, site: Site) -> None:
        if self._policy.on_urgent and site.needs_urgent_van:
            self._urgent_sites[site] = None
        self._set_alarm()

    def _called_for(self) -> int:
        """When what waits calls for the round. What a van is already fetching calls for nothing."""
        if self._collecting:
            return NEVER
        if self._enough and self._waiting >= self._enough:
            return 0
        return self._slips[0].ready + (self._policy.max_wait or 0) if self._slips else NEVER

    def _set_alarm(self) -> None:
        when = 0 if self._urgent_sites else NEVER if self._ordered else self._called_for()
        if when < self._alarm and (when := self._opening.next_open(max(when, self._clock.now))) < self._alarm:
            self._alarm = when
            self._clock.call_at(when, self._ring)

    def _ring(self) -> None:
        now = self._clock.now
        if now != self._alarm:
            return
        self._alarm = NEVER
        sites, self._urgent_sites = self._urgent_sites, {}
        for site in sites:
            if site.needs_urgent_van and not site.urgent_van_ordered:
                self._clock.start(self._fetch_urgent(site))
        if self._called_for() <= now:
            self._order_round()
        self._set_alarm()

    def _order_round(self) -> None:
        if not self._ordered:
            self._clock.start(self._drive_round())

    def _drive_round(self) -> Steps:
        garage, due = self._garage, self._clock.now
        self._ordered = True
        yield garage.claim(ROUTINE)
        wanted = self._timetabled or self._called_for() <= self._clock.now
        self._ordered = self._timetabled = False
        if not wanted:  # Another van took them meanwhile.
            garage.release()
            self._set_alarm()
            return
        self._collecting += 1
        garage.logbook.note_delay(garage.name, due)
        yield from garage.van().drive(self._trip, self._trip.round, self._collected)

    def _collected(self) -> None:
        self._collecting -= 1
        self._set_alarm()

    def _fetch_urgent(self, site: Site) -> Steps:
        garage, due = self._urgent_garage, self._clock.now
        site.urgent_van_ordered = True
        self._urgent_orders += 1
        yield garage.claim(URGENT)
        site.urgent_van_ordered = False
        self._urgent_orders -= 1
        if not site.needs_urgent_van:
            garage.release()
            return
        garage.logbook.note_delay(garage.name, due)
        yield from garage.van().drive(self._urgent_trips[site], f"{self._trip.round} (urgent)", lambda: None)
