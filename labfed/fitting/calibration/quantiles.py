"""Traces a sample's distribution with a few quantiles, so that a calibration file stays short."""

import numpy as np

from units.coarse.quantiles import Quantiles

_CELLS = 200
_MOST_POINTS = 6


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
