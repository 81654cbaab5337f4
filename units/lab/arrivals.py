"""Poisson arrivals at rates that vary over the week."""

import numpy as np

from units.lab.calendar import Calendar
from units.parameters.quantities import DAY, HOUR
from units.parameters.rates import WeeklyRate


def poisson_times(rate: WeeklyRate, calendar: Calendar, rng: np.random.Generator, scale: float = 1) -> np.ndarray:
    """The times in the run, in order. A longer run only adds to them; holidays have none."""
    edges, expected = _expected_by(rate, calendar)
    total = expected[-1] * scale
    if total <= 0:
        return np.zeros(0, "int64")
    # A process of rate one, stretched over the expected count.
    points = np.cumsum(rng.exponential(size=int(total + 10 * total**0.5) + 50))
    points = points[points < total] / scale
    span = np.minimum(expected.searchsorted(points, "right"), len(edges) - 1) - 1
    along = (points - expected[span]) / (expected[span + 1] - expected[span])
    return edges[span] + (along * (edges[span + 1] - edges[span])).astype("int64")


def _expected_by(rate: WeeklyRate, calendar: Calendar) -> tuple[np.ndarray, np.ndarray]:
    """The times at which the rate changes, and the expected count by each."""
    pieces = [
        (start, end, span.hourly)
        for span in rate.spans
        for day, begins in [divmod(span.start, DAY)]
        for _, start, end in calendar.spans([day % 7], begins, begins + span.end - span.start)
    ]
    starts, ends = (np.array([piece[side] for piece in pieces], "int64").clip(0, calendar.end) for side in (0, 1))
    hourly = np.array([piece[2] for piece in pieces], float)
    edges = np.unique(np.concatenate([[0, calendar.end], starts, ends]))
    changes = np.zeros(len(edges))
    np.add.at(changes, edges.searchsorted(starts), hourly)
    np.add.at(changes, edges.searchsorted(ends), -hourly)
    # Rounding clears what adding and taking away the same rate leaves behind.
    hourly_rates = np.cumsum(changes)[:-1].round(9).clip(0)
    return edges, np.concatenate([[0], np.cumsum(hourly_rates * np.diff(edges) / HOUR)])
