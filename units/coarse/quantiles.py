"""A time given by its quantiles, such as {50%: 2 h, 90%: 5 h}."""

from __future__ import annotations

import math
from bisect import bisect
from itertools import pairwise
from statistics import NormalDist
from typing import TYPE_CHECKING, Annotated, Any, NamedTuple

from units.parameters.base import blaming, parsed, written_as
from units.parameters.distributions import Distribution, parse_time
from units.parameters.quantities import LONGEST, parse_duration, parse_share, tidy

if TYPE_CHECKING:
    import numpy as np

_NAMED = {"min": "0%", "median": "50%", "max": "100%"}
_TAIL = (0.001, 0.005, 0.01, 0.02, 0.04)
_STEPS = (*_TAIL, *(step / 100 for step in range(6, 95, 2)), *(1 - share for share in reversed(_TAIL)))


class Quantiles(NamedTuple):
    """Straight lines join the points, which run from share 0 to share 1."""

    shares: tuple[float, ...]
    times: tuple[float, ...]

    def at(self, uniform: np.ndarray) -> np.ndarray:
        import numpy as np

        return np.interp(uniform, self.shares, self.times).round().astype("int64")


def _points(value: dict[str, Any], *, signed: bool = False) -> list[tuple[float, float]]:
    points: dict[float, float] = {}
    for key, time in value.items():
        with blaming(key):
            name, text = tidy(key), tidy(time)
            share = parse_share(f"{name[1:]}%" if name.startswith("p") else _NAMED.get(name, name))
            if share in points:
                raise ValueError("this share is given twice. Keep one.")
            points[share] = -parse_duration(text[1:]) if signed and text.startswith("-") else parse_duration(time)
    ordered = sorted(points.items())
    for (_, shorter), (share, longer) in pairwise(ordered):
        if longer < shorter:
            raise ValueError(f"the time for {share * 100:g}% is shorter than the one before it. Check the order.")
    return ordered


def _filled_in(points: list[tuple[float, float]]) -> list[tuple[float, float]]:
    """Without both 0% and 100%, the times follow the lognormal through the two nearest points."""
    if len(points) > 1 and points[0][0] == 0 and points[-1][0] == 1:
        return points
    inner = [(share, time) for share, time in points if 0 < share < 1 and time > 0]
    if len(inner) < 2:
        raise ValueError("give two quantiles above zero, such as {50%: 2 h, 90%: 5 h}, or those for 0% and 100%.")
    normal = NormalDist().inv_cdf

    def time_at(share: float) -> float:
        nearest = min(max(bisect(inner, (share, 0)), 1), len(inner) - 1)
        (first, short), (second, long) = inner[nearest - 1 : nearest + 1]
        slope = math.log(long / short) / (normal(second) - normal(first))
        growth = slope * (normal(min(max(share, 0.0002), 0.9998)) - normal(first))
        floor = max((time for other, time in points if other <= share), default=0)
        ceiling = min((time for other, time in points if other >= share), default=LONGEST)
        return min(max(short * math.exp(min(growth, 50)), floor), ceiling)

    return [(share, time_at(share)) for share in sorted({0, *_STEPS, 1, *dict(points)})]


def parse_turnaround(value: Any) -> Distribution | Quantiles:
    """A mapping is read as quantiles, and anything else as a time."""
    return Quantiles(*zip(*_filled_in(_points(value)), strict=True)) if isinstance(value, dict) else parse_time(value)


def parse_fitted_time(value: Any) -> Quantiles:
    """What is left of a time once the backlog's part is taken away, which may be less than nothing."""
    points = _points(value, signed=True) if isinstance(value, dict) else []
    if len(points) < 2 or points[0][0] != 0 or points[-1][0] != 1:
        raise ValueError("expected quantiles from 0% to 100%, such as {0%: 1 h, 100%: 2 h}.")
    return Quantiles(*zip(*points, strict=True))


Turnaround = Annotated[
    Distribution | Quantiles, parsed(parse_turnaround), written_as("time or quantiles", "string", "integer", "object")
]
FittedTime = Annotated[Quantiles, parsed(parse_fitted_time), written_as("quantiles", "object")]
