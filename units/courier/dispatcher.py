"""Sends one round's vans out, as its policy says.

A round falls due at its set times, or when what waits at its stops calls for it: enough specimens, or one that has
waited too long. One alarm is kept for the soonest such call. An order that only a call placed is cancelled if another
van takes those specimens first.

`earliest_delivery` is part of the courier's promise to the federation, so it may be too early but never too late.
"""

from collections import deque
from collections.abc import Iterator, Mapping
from functools import partial

from adapters.clock import Steps
from federation.contract import NEVER
from units.courier.garage import Garage, Order
from units.courier.itinerary import Itinerary, Timings
from units.courier.parameters import Parameters
from units.courier.policy import Policy
from units.courier.site import Site, Slip
from units.courier.van import Van
from units.kernel.calendar import Calendar
from units.parameters.priorities import ROUTINE, URGENT
from units.unit import BaseUnit


class Dispatcher:
    """At most one order for the whole round waits for a van: any that falls due meanwhile joins it.

    The calendar and `hours` say when an order is placed. It then leaves as soon as it has a van and a driver.
    """

    def __init__(self, name: str, unit: BaseUnit, sites: Mapping[str, Site], garages: Mapping[str, Garage]) -> None:
        parameters: Parameters = unit.parameters
        round_, calendar, streams = parameters.rounds[name], unit.calendar, unit.streams.under(name)
        self._clock = unit.clock
        self._policy = policy = parameters.policy_of(round_)
        self._opening = calendar.opening(policy.hours)
        self._garage = garages[parameters.van_of(round_)]
        self._urgent_garage = garages[round_.urgent_van or self._garage.name]
        stops = [sites[stop] for stop in round_.stops]
        self._itinerary = Itinerary(parameters, name, stops, Timings(parameters, streams))
        timings = Timings(parameters, streams.under("urgent"))
        # Straight to one site and back, for an urgent specimen.
        self._direct = {site: Itinerary(parameters, name, [site], timings) for site in stops if policy.on_urgent}
        self._urgent_lead = min((each.lead for each in self._direct.values()), default=NEVER)
        van_load = parameters.vans[self._garage.name].capacity
        self._enough = van_load if policy.when_waiting == "full" else policy.when_waiting
        self._waiting = self._collecting = 0
        self._slips: deque[Slip] = deque()
        self._urgent_sites: dict[Site, None] = {}
        self._order: Order | None = None
        # The set time that the order answers, if any.
        self._set_time: int | None = None
        self._alarm = NEVER
        for site in dict.fromkeys(stops):
            site.on_ready.append(self._note_ready)
            site.on_taken.append(self._note_taken)
        self._departures = iter(self._set_times(calendar, unit.listed_times(name, policy.at)))
        self._await_departure()

    def earliest_delivery(self, now: int) -> int:
        """The soonest that a van which has not yet left could deliver, whatever is collected from `now`."""
        opens = self._opening.next_open(now)
        leaves = now if self._order else min(self._next_departure, opens if self._policy.on_call else NEVER)
        urgent_ordered = opens > now and any(site.urgent_orders for site in self._direct)
        return min(leaves + self._itinerary.lead, (now if urgent_ordered else opens) + self._urgent_lead)

    def _note_ready(self, site: Site, slip: Slip) -> None:
        self._waiting += 1
        if self._policy.max_wait is not None:
            self._slips.append(slip)
        self._look_at(site)

    def _note_taken(self, site: Site, number: int) -> None:
        self._waiting -= number
        while self._slips and self._slips[0].taken:
            self._slips.popleft()
        if self._order and self._called_for() > self._clock.now:
            self._drop_call(self._order)
        self._look_at(site)

    def _set_times(self, calendar: Calendar, listed: list[int]) -> list[int]:
        policy = self._policy
        times = {*calendar.times(policy.timetable), *_beats_in_hours(policy, calendar), *listed}
        if policy.every and not policy.hours:
            beats = range(0, calendar.end, policy.every)
            times.update(time for time in beats if not calendar.is_holiday(time))
        return sorted(times)

    def _await_departure(self) -> None:
        self._next_departure = next(self._departures, NEVER)
        self._clock.call_at(self._next_departure, self._departure_due)

    def _departure_due(self) -> None:
        if self._set_time is None:
            self._set_time = self._clock.now
        else:
            self._garage.logbook.missed_rounds.add(1, self._garage.name)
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
        when = 0 if self._urgent_sites else NEVER if self._order else self._called_for()
        if when < self._alarm and (when := self._opening.next_open(max(when, self._clock.now))) < self._alarm:
            self._alarm = when
            self._clock.call_at(when, self._ring)

    def _ring(self) -> None:
        now = self._clock.now
        if now != self._alarm:
            return
        self._alarm = NEVER
        sites, self._urgent_sites = self._urgent_sites, {}
        garage = self._urgent_garage
        for site in sites:
            if site.needs_urgent_van and garage.name not in site.urgent_orders:
                site.urgent_orders[garage.name] = Order(garage, URGENT, partial(self._fetch_urgent, site)).cancel
        if self._called_for() <= now:
            self._order_round()
        self._set_alarm()

    def _order_round(self) -> None:
        self._order = self._order or Order(self._garage, ROUTINE, self._drive_round)

    def _drop_call(self, order: Order) -> None:
        """Another van has taken what called for the round, so only a set time can keep the order."""
        if self._set_time is None:
            order.cancel()
            self._order = None
        else:
            order.due = self._set_time

    def _drive_round(self, van: Van) -> Steps:
        self._order = self._set_time = None
        self._collecting += 1
        yield from van.drive(self._itinerary, self._itinerary.round, self._collected)

    def _collected(self) -> None:
        self._collecting -= 1
        self._set_alarm()

    def _fetch_urgent(self, site: Site, van: Van) -> Steps:
        del site.urgent_orders[van.kind]
        yield from van.drive(self._direct[site], f"{self._itinerary.round} (urgent)", lambda: None)


def _beats_in_hours(policy: Policy, calendar: Calendar) -> Iterator[int]:
    """The round at the very end of `hours` is their last, so a closure that runs up to it takes it too."""
    for hours, beats in policy.intervals():
        for day in calendar.midnights(hours.days):
            for time in (day + at for at in beats):
                last = time == day + hours.start + hours.length
                closed = calendar.is_holiday(time, day) or (last and calendar.is_holiday(time - 1, day))
                if 0 <= time < calendar.end and not closed:
                    yield time
