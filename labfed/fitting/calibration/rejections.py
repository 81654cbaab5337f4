"""Finds how the chance of rejection grows with a specimen's age when someone first sees it."""

from collections.abc import Callable
from itertools import pairwise
from typing import Any

import numpy as np
import polars as pl

from labfed.fitting.calibration.as_written import quantiles_text, share_text, time_text
from labfed.fitting.calibration.evidence import Evidence, WeeklyHours
from labfed.fitting.calibration.quantiles import few_quantiles
from labfed.fitting.calibration.queues import Candidate, queues_of
from units.specimen import REJECTED

_MOST_STEPS = 5
_LOADS = (0.01, 0.03, 0.06, 0.12, 0.2, 0.3, 0.5)


def fit_rejection(evidence: Evidence, rows: pl.DataFrame, named: Callable[[Candidate], str]) -> dict[str, Any] | None:
    """A pathway's `rejection`; None if no specimen was rejected. `named` gives a queue its name in the file."""
    rejected = (rows["outcome"] == REJECTED).to_numpy()
    if not rejected.any():
        return None
    columns = ("place", "entered", "collected", "finished")
    places, entered, collected, finished = (rows[name].to_numpy() for name in columns)

    def seen(queue: Candidate) -> np.ndarray:
        return queue.turn(entered, queue.waits(places))

    def best(hours: list[WeeklyHours], loads: tuple[float, ...]) -> Candidate:
        """The first, unless another is clearly better."""
        queues = list(queues_of(evidence, {}, evidence.specimens, hours, loads))
        costs = [_steps(seen(queue) - collected, rejected)[0] for queue in queues]
        return next(queue for queue, cost in zip(queues, costs, strict=True) if cost <= min(costs) + _price(rejected))

    queue = best([best(evidence.rosters, _LOADS[:1]).hours], _LOADS)
    _, steps = _steps(seen(queue) - collected, rejected)
    # One lab rejects a tube when someone looks at it, and another the moment that it is too old.
    origins, waited = {"collection": collected, "intake": seen(queue)}, rejected & (finished > entered)
    since = {name: (finished - origin)[waited] if waited.any() else np.zeros(1) for name, origin in origins.items()}
    counted_from = min(since, key=lambda name: since[name].std())
    return {
        "intake": named(queue),
        "by_age": [{"age": time_text(age), "share": share_text(share)} for age, share in steps],
        "counted_from": counted_from,
        "after": quantiles_text(few_quantiles(since[counted_from], np.ones(len(since[counted_from])))),
    }


def _price(rejected: np.ndarray) -> float:
    """What a further step must gain in log-likelihood."""
    return 2 + np.log(len(rejected))


def _surprise(hits: np.ndarray, count: np.ndarray) -> np.ndarray:
    share = (hits / count).clip(1e-12, 1 - 1e-12)
    return -hits * np.log(share) - (count - hits) * np.log1p(-share)


def _steps(ages: np.ndarray, rejected: np.ndarray) -> tuple[float, list[tuple[int, float]]]:
    """Splits the ages again and again, where it explains the most."""
    distinct, which = np.unique(ages, return_inverse=True)
    hits, counts = (np.append(0, np.bincount(which, each).cumsum()) for each in (rejected, None))

    def surprise(first: Any, last: Any) -> np.ndarray:
        return _surprise(hits[last] - hits[first], counts[last] - counts[first])

    cuts = [0, len(distinct)]
    while len(cuts) <= _MOST_STEPS:
        gains = np.zeros(len(distinct))
        for first, last in pairwise(cuts):
            inside = np.arange(first + 1, last)
            gains[inside] = surprise(first, last) - surprise(first, inside) - surprise(inside, last)
        if gains.max() < _price(rejected):
            break
        cuts = sorted([*cuts, int(gains.argmax())])
    spans = list(pairwise(cuts))
    steps = [(int(distinct[a]) if a else 0, float((hits[b] - hits[a]) / (counts[b] - counts[a]))) for a, b in spans]
    return float(sum(surprise(first, last) for first, last in spans)), steps
