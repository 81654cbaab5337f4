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
    midnights = [np.array(calendar.midnights([day]), "int64") - day * DAY for day in range(7)]
    pieces = []
    for span in rate.spans:
        # Cut at midnight, so that each piece belongs to one day, which may be a holiday.
        for midnight in range(span.start - span.start % DAY, span.end, DAY):
            day = midnight // DAY
            weeks = midnights[day % 7] - (day - day % 7) * DAY
            start, end = weeks + max(span.start, midnight), weeks + min(span.end, midnight + DAY)
            pieces.append((start.clip(0, calendar.end), end.clip(0, calendar.end), span.hourly))
    edges = np.unique(np.concatenate([[0, calendar.end], *(ends for piece in pieces for ends in piece[:2])]))
    changes = np.zeros(len(edges))
    for start, end, hourly in pieces:
        np.add.at(changes, edges.searchsorted(start), hourly)
        np.add.at(changes, edges.searchsorted(end), -hourly)
    # Rounding clears what adding and taking away the same rate leaves behind.
    hourly_rates = np.cumsum(changes)[:-1].round(9).clip(0)
    return edges, np.concatenate([[0], np.cumsum(hourly_rates * np.diff(edges) / HOUR)])
