"""Finds how the chance of rejection grows with a specimen's age when someone first sees it."""

from itertools import pairwise
from typing import Any

import numpy as np
import polars as pl

from labfed.calibration.evidence import Evidence
from labfed.calibration.wording import few_quantiles, quantiles_text, share_text, time_text
from units.specimen import REJECTED

_MOST_STEPS = 5


def fit_rejection(evidence: Evidence, rows: pl.DataFrame) -> dict[str, Any] | None:
    rejected = (rows["outcome"] == REJECTED).to_numpy()
    if not rejected.any():
        return None
    entered, collected, finished = (rows[name].to_numpy() for name in ("entered", "collected", "finished"))
    tried = [(_steps(hours.clock.next_open(entered) - collected, rejected), hours) for hours in evidence.rosters]
    (_, steps), hours = min(tried, key=lambda each: each[0][0] + (_price(rejected) if each[1].written else 0))
    after = (finished - hours.clock.next_open(entered))[rejected]
    return {
        **({"hours": hours.written} if hours.written else {}),
        "by_age": [{"age": time_text(age), "share": share_text(share)} for age, share in steps],
        "after": quantiles_text(few_quantiles(after, np.ones(len(after)))),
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
