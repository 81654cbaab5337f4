"""The hours that transits ask of a role, from rates alone."""

from collections import defaultdict
from typing import NamedTuple

from units.parameters.quantities import HOUR
from units.transit.corridors import Corridors


class Flow(NamedTuple):
    """So many trips a week between two places, each of this mean time."""

    origin: str
    destination: str
    weekly: float
    time: float


def weekly_hours(flows: list[Flow], corridors: Corridors) -> float:
    """Each trip follows an empty move from the end of any other, as when staff go straight from job to job."""
    starts: defaultdict[str, float] = defaultdict(float)
    ends: defaultdict[str, float] = defaultdict(float)
    for flow in flows:
        starts[flow.origin] += flow.weekly
        ends[flow.destination] += flow.weekly
    if not (trips := sum(starts.values())):
        return 0
    empty = sum(starts[start] * ends[end] * corridors.walk(end, start) for start in starts for end in ends) / trips
    return (empty + sum(flow.weekly * flow.time for flow in flows)) / HOUR
