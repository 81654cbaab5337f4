"""Fitted figures as a calibration file states them."""

from itertools import groupby
from typing import Any

import numpy as np

from units.coarse.quantiles import Quantiles
from units.parameters.dates import DAY_NAMES, time_of_day_text
from units.parameters.quantities import DAY, HOUR, MINUTE

_CELLS = 200
_MOST_POINTS = 6


def time_text(time: float) -> str:
    if abs(time) >= 2 * HOUR:
        return f"{round(time / HOUR, 2):g} h"
    return f"{round(time / MINUTE, 1) + 0:g} min"


def share_text(share: float) -> str:
    return f"{round(share * 100, 2):g}%"


def time_of_week_text(time: int) -> str:
    return f"{DAY_NAMES[time // DAY % 7]} {time_of_day_text(time % DAY)}"


def quantiles_text(quantiles: Quantiles) -> dict[str, str]:
    return {share_text(share): time_text(time) for share, time in zip(*quantiles, strict=True)}


def hours_text(spans: dict[int, tuple[int, int]]) -> list[dict[str, Any]]:
    """Neighbouring days with the same hours share a line. No lines stand for always."""
    if all(spans.get(day) == (0, DAY) for day in range(7)):
        return []
    lines = []
    for span, group in groupby(range(7), spans.get):
        days = [DAY_NAMES[day] for day in group]
        if span:
            named = "-".join(dict.fromkeys((days[0], days[-1])))
            lines.append({"days": named, "from": time_of_day_text(span[0]), "to": time_of_day_text(span[1])})
    return lines


def few_quantiles(values: np.ndarray, weights: np.ndarray) -> Quantiles:
    """The few points that best trace a distribution, with its mean kept."""
    order = np.argsort(values, kind="stable")
    shares, totals = (np.append(0, np.cumsum(each[order]) / weights.sum()) for each in (weights, weights * values))
    edges = np.linspace(0, 1, _CELLS + 1)
    middles, means = (edges[1:] + edges[:-1]) / 2, np.diff(np.interp(edges, shares, totals)) * _CELLS
    # An error matters in proportion to the time, or a rare long one would take all the points.
    scale = np.abs(means - means[0]) + np.abs(means - np.median(means)).mean() + 1
    points = [0, _CELLS]
    while len(points) < _MOST_POINTS:
        traced = np.interp(np.arange(_CELLS), at := np.minimum(points, _CELLS - 1), means[at])
        errors = np.abs(traced - means) / scale
        if errors.mean() < 0.02:
            break
        worst = int(np.argmax(np.add.reduceat(errors, points[:-1])))
        point = points[worst] + int(np.argmax(errors[points[worst] : points[worst + 1]]))
        points = sorted({*points, point})
        if point == points[worst]:
            break
    hats = np.array([np.interp(middles, edges[points], row) for row in np.eye(len(points))]).T
    times = np.maximum.accumulate(np.linalg.lstsq(hats, means, rcond=None)[0])
    return Quantiles(tuple(edges[points].tolist()), tuple(times.tolist()))
