"""A van, as a Mesa agent, and the garage that hands vans out."""

from collections.abc import Callable
from heapq import heappop, heappush

from adapters.clock import Steps
from adapters.mesa_agents import Actor, Population
from adapters.signals import Signal
from federation.contract import NEVER
from units.courier.logbook import Logbook
from units.courier.parameters import Parameters
from units.courier.site import Site
from units.courier.trip import Trip
from units.lab.crew import Crew
from units.lab.job import Job
from units.lab.pool import Pool
from units.specimen import Specimen


class Garage:
    """The vans of one kind. `pools` count them and, if they are rostered, their drivers."""

    def __init__(
        self,
        name: str,
        parameters: Parameters,
        population: Population,
        pools: list[Pool],
        logbook: Logbook,
        hand_on: Callable[[Specimen], None],
    ) -> None:
        self.name = name
        self.parameters = parameters
        self.fleet = parameters.vans[name]
        self.logbook = logbook
        self.hand_on = hand_on
        self._population = population
        self._pools = pools
        self._crew = Crew(population.clock, [], pools)
        self._idle: list[tuple[int, Van]] = []
        self._made = 0

    def claim(self, rank: int) -> Signal:
        """Wait until a van and a driver are both free, and hold them until `release`."""
        return self._crew.work(0, Job(rank=rank))

    def release(self) -> None:
        for pool in self._pools:
            pool.release()

    def van(self) -> "Van":
        if self._idle:
            return heappop(self._idle)[1]
        self._made += 1
        return Van(self._population, self, self._made)

    def park(self, van: "Van") -> None:
        heappush(self._idle, (van.number, van))
        self.release()


class Van(Actor):
    def __init__(self, population: Population, garage: Garage, number: int) -> None:
        super().__init__(population)
        self.garage = garage
        self.number = number
        self.name = f"{garage.name} {number}"
        self.parameters = garage.parameters
        self.place = self.parameters.depot
        # What is on board, by the place where it is to be handed in.
        self.cargo: dict[str, list[Specimen]] = {}
        # No delivery on this trip can come sooner.
        self.next_delivery = NEVER

    @property
    def on_board(self) -> int:
        return sum(map(len, self.cargo.values()))

    def drive(self, trip: Trip, label: str, after_last_stop: Callable[[], None]) -> Steps:
        self._trip = trip
        self._entry = self.garage.logbook.depart(self.garage.name, self.name, trip.round, label)
        for site, to_delivery in zip(trip.stops, trip.to_delivery, strict=True):
            yield from self._call_at(site, to_delivery)
        after_last_stop()
        while self.cargo:
            yield from self._go(min(self.cargo, key=self._urgency_then_time), self.parameters.drop_off.least)
            yield from self._drop_off()
        yield from self._go(self.parameters.depot, NEVER)
        self._entry.close()
        self.garage.park(self)

    def _call_at(self, site: Site, to_delivery: int) -> Steps:
        site.vans_near += 1
        yield from self._go(site.name, to_delivery)
        if self.place in self.cargo:
            yield from self._drop_off()
        yield from self._spend(self._trip.timings.pick_up())
        site.vans_near -= 1
        self._pick_up(site)

    def _go(self, place: str, then_to_delivery: int) -> Steps:
        time = self._trip.timings.drive(self.place, place)
        self.next_delivery = min(self.clock.now + time + then_to_delivery, NEVER)
        if place != self.place:
            self._entry.leg(self.place, place, time, self.on_board)
            yield from self._spend(time)
            self.place = place

    def _spend(self, time: int) -> Steps:
        self._entry.spend(time)
        yield self.clock.timeout(time)

    def _pick_up(self, site: Site) -> None:
        capacity, labs = self.garage.fleet.capacity, self.parameters.labs
        taken = site.take(None if capacity is None else capacity - self.on_board)
        now = self.clock.now
        for specimen in taken:
            specimen.batch_wait = now - specimen.entered
            specimen.enter("travel", now)
            self.cargo.setdefault(labs.get(specimen.lab, self.parameters.depot), []).append(specimen)
        self._entry.pick_up(taken, left_behind=site.waiting)

    def _drop_off(self) -> Steps:
        time = self._trip.timings.drop_off()
        self.next_delivery = self.clock.now + time
        yield from self._spend(time)
        for specimen in self.cargo.pop(self.place):
            self._entry.deliver(specimen)
            self.garage.hand_on(specimen)

    def _urgency_then_time(self, place: str) -> tuple[bool, float, str]:
        urgent = any(specimen.urgent for specimen in self.cargo[place])
        return not urgent, self.parameters.road_map.way(self.place, place).mean, place
