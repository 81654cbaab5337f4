"""A van, as a Mesa agent."""

from collections.abc import Callable

from adapters.clock import Steps
from adapters.mesa_agents import Actor, Population
from federation.contract import NEVER
from units.courier.itinerary import Itinerary
from units.courier.logbook import Entry, Logbook
from units.courier.site import Site
from units.specimen import Specimen


class Van(Actor):
    """One van of a `kind`. Its `number` counts from 0, and its name from 1. It gives what it delivers to `hand_on`."""

    def __init__(
        self, population: Population, kind: str, number: int, logbook: Logbook, hand_on: Callable[[Specimen], None]
    ) -> None:
        super().__init__(population)
        self.kind = kind
        self.number = number
        self.name = f"{kind} {number + 1}"
        self.parameters = logbook.parameters
        self._capacity = self.parameters.vans[kind].capacity
        self._logbook = logbook
        self._hand_on = hand_on
        self.place = self.parameters.depot
        # What is on board, by the place where it is to be handed in.
        self.cargo: dict[str, list[Specimen]] = {}
        # No delivery on this trip can come sooner.
        self.next_delivery = NEVER

    @property
    def on_board(self) -> int:
        return sum(map(len, self.cargo.values()))

    def drive(self, itinerary: Itinerary, label: str, after_last_stop: Callable[[], None]) -> Steps:
        """From the depot to each stop, then to the labs of whatever is on board, the urgent first, and back."""
        self._itinerary = itinerary
        self._entry = Entry(self._logbook, self.kind, self.name, itinerary.round, label)
        for site, to_delivery in zip(itinerary.stops, itinerary.to_delivery, strict=True):
            yield from self._call_at(site, to_delivery)
        after_last_stop()
        while self.cargo:
            yield from self._go(min(self.cargo, key=self._urgency_then_time), self.parameters.drop_off.least)
            yield from self._drop_off()
        yield from self._go(self.parameters.depot, NEVER)
        self._entry.close()

    def _call_at(self, site: Site, to_delivery: int) -> Steps:
        # A full van is no help to an urgent specimen there, unless it hands some in first.
        has_room = self.on_board != self._capacity or site.name in self.cargo
        if has_room:
            site.expect_van()
        yield from self._go(site.name, to_delivery)
        if self.place in self.cargo:
            yield from self._drop_off()
        yield from self._spend(self._itinerary.timings.pick_up())
        site.vans_near -= has_room
        self._pick_up(site)

    def _go(self, place: str, then_to_delivery: int) -> Steps:
        stretches = self._itinerary.timings.drive(self.place, place)
        time = sum(stretch.time for stretch in stretches)
        self.next_delivery = min(self.clock.now + time + then_to_delivery, NEVER)
        if place != self.place:
            self._entry.leg(self.place, place, stretches, self.on_board)
            yield from self._spend(time)
            self.place = place

    def _spend(self, time: int) -> Steps:
        self._entry.spend(time)
        yield self.clock.timeout(time)

    def _pick_up(self, site: Site) -> None:
        capacity, labs = self._capacity, self.parameters.labs
        taken = site.take(None if capacity is None else capacity - self.on_board)
        now = self.clock.now
        for specimen in taken:
            specimen.gathered(now - specimen.entered)
            specimen.enter("travel", now)
            self.cargo.setdefault(labs.get(specimen.lab, self.parameters.depot), []).append(specimen)
        self._entry.pick_up(taken, left_behind=site.waiting)

    def _drop_off(self) -> Steps:
        time = self._itinerary.timings.drop_off()
        self.next_delivery = self.clock.now + time
        yield from self._spend(time)
        for specimen in self.cargo.pop(self.place):
            self._entry.deliver(specimen)
            self._hand_on(specimen)

    def _urgency_then_time(self, place: str) -> tuple[bool, float, str]:
        urgent = any(specimen.urgent for specimen in self.cargo[place])
        return not urgent, self.parameters.road_map.way(self.place, place).mean, place
