"""A list of calls, with its random times and the soonest that it can bring anything to a lab."""

from collections.abc import Sequence
from typing import NamedTuple

from units.courier.parameters import Parameters
from units.courier.site import Site
from units.kernel.randomness import Sampler, Streams
from units.parameters.distributions import Distribution


class Stretch(NamedTuple):
    """One road, on one journey."""

    time: int
    km: float


class Timings:
    """Each round has its own streams, so a change to one round leaves the others' journeys as they were."""

    def __init__(self, parameters: Parameters, streams: Streams) -> None:
        self._roads = parameters.road_map
        self._streams = streams
        self._samplers: dict[tuple[str, str], Sampler] = {}
        self.pick_up = streams.sampler("stop", parameters.pick_up)
        self.drop_off = streams.sampler("unload", parameters.drop_off)

    def drive(self, start: str, end: str) -> list[Stretch]:
        roads = self._roads.way(start, end).roads
        return [Stretch(self._draw(road.start, road.end, road.time), road.distance or 0) for road in roads]

    def _draw(self, start: str, end: str, time: Distribution) -> int:
        if (start, end) not in self._samplers:
            self._samplers[start, end] = self._streams.under("road", start).sampler(end, time)
        return self._samplers[start, end]()


class Itinerary:
    """`to_delivery[n]` is the least time from reaching stop n to a delivery; `lead`, from leaving the depot."""

    def __init__(self, parameters: Parameters, round_: str, stops: Sequence[Site], timings: Timings) -> None:
        self.round = round_
        self.stops = stops
        self.timings = timings
        way, drop_off = parameters.road_map.way, parameters.drop_off.least
        onward = min(way(stops[-1].name, place).least for place in parameters.lab_places) + drop_off
        self.to_delivery = [0] * len(stops)
        for index in reversed(range(len(stops))):
            here = stops[index].name
            delivers_here = index and here in parameters.lab_places
            soonest = parameters.pick_up.least + onward
            self.to_delivery[index] = min(drop_off, soonest) if delivers_here else soonest
            onward = way(stops[index - 1].name if index else parameters.depot, here).least + self.to_delivery[index]
        self.lead = onward
