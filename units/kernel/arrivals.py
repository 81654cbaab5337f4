"""Poisson arrivals at rates that vary over the week."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from units.kernel.calendar import Calendar, Span
from units.parameters.quantities import DAY, HOUR
from units.parameters.rates import WeeklyRate


class Inflow(NamedTuple):
    """A steady rate during one span."""

    span: Span
    hourly: float


def poisson_times(rate: WeeklyRate, calendar: Calendar, rng: np.random.Generator, scale: float = 1) -> np.ndarray:
    """The times in the run, in order. A longer run only adds to them; holidays have none."""
    return flow_times(flows(rate, calendar), calendar.end, rng, scale)


def flows(rate: WeeklyRate, calendar: Calendar, *, holidays_too: bool = False) -> list[Inflow]:
    """A weekly rate, laid out on the run's clock."""
    return [
        Inflow(span, hourly)
        for start, end, hourly in rate.spans
        for day, begins in [divmod(start, DAY)]
        for span in calendar.spans([day % 7], begins, begins + end - start, holidays_too=holidays_too)
    ]


def flow_times(flows: Sequence[Inflow], end: int, rng: np.random.Generator, scale: float = 1) -> np.ndarray:
    """Poisson times from 0 to `end`, in order. Flows that overlap add up."""
    edges, hourly = _steps(flows, end)
    expected = np.concatenate([[0], np.cumsum(hourly * np.diff(edges) / HOUR)])
    total = expected[-1] * scale
    if total <= 0:
        return np.zeros(0, "int64")
    # A process of rate one, stretched over the expected count.
    points = np.cumsum(rng.exponential(size=int(total + 10 * total**0.5) + 50))
    points = points[points < total] / scale
    span = np.minimum(expected.searchsorted(points, "right"), len(edges) - 1) - 1
    along = (points - expected[span]) / (expected[span + 1] - expected[span])
    return edges[span] + (along * (edges[span + 1] - edges[span])).astype("int64")


def hourly_at(flows: Sequence[Inflow], end: int, times: np.ndarray) -> np.ndarray:
    """The rate of the flows together at each of these times, which lie from 0 to `end`."""
    edges, hourly = _steps(flows, end)
    return hourly[edges[:-1].searchsorted(times, "right") - 1]


def _steps(flows: Sequence[Inflow], end: int) -> tuple[np.ndarray, np.ndarray]:
    """The times at which the rate changes, and the rate between each two."""
    starts = np.array([flow.span.start for flow in flows], "int64").clip(0, end)
    ends = np.array([flow.span.end for flow in flows], "int64").clip(0, end)
    hourly = np.array([flow.hourly for flow in flows], float)
    edges = np.unique(np.concatenate([[0, end], starts, ends]))
    changes = np.zeros(len(edges))
    np.add.at(changes, edges.searchsorted(starts), hourly)
    np.add.at(changes, edges.searchsorted(ends), -hourly)
    # Rounding clears what adding and taking away the same rate leaves behind.
    return edges, np.cumsum(changes)[:-1].round(9).clip(0)
