"""Finds the tests and priorities that fare alike, so that each group has one pathway."""

from collections import Counter
from collections.abc import Iterator
from math import sqrt
from typing import NamedTuple

import numpy as np
import polars as pl

from labfed.fitting.calibration.evidence import Evidence
from units.parameters.priorities import RANKS
from units.specimen import REJECTED, REPORTED

# Fewer results than this cannot carry a pathway of their own.
_ENOUGH = 300
# Two tests are alike if their distributions lie no further apart than this (Kolmogorov's distance) or than chance.
_ALIKE = 0.08


class OrderGroup(NamedTuple):
    """`rows` has one for each specimen, finished with the last of these tests."""

    tests: list[str]
    priorities: list[str]
    rows: pl.DataFrame


class _Profile:
    def __init__(self, evidence: Evidence, rows: pl.DataFrame) -> None:
        done = rows.filter(pl.col("outcome") != REJECTED)
        self.size = done.height
        self._rows = rows.height
        finished = done["finished"].to_numpy()
        self._samples = [np.sort(finished - done["entered"].to_numpy()), np.sort(evidence.time_of_week(finished))]
        rejected = rows.height - done.height
        self._outcomes = [rejected, done.filter(pl.col("outcome") != REPORTED).height]

    def distance(self, other: "_Profile") -> float:
        """Below 1 where the two cannot be told apart."""
        if not self.size or not other.size:
            return 1
        allowed = max(_ALIKE, 2 * sqrt(1 / self.size + 1 / other.size))
        gaps = [_kolmogorov(one, two) / allowed for one, two in zip(self._samples, other._samples, strict=True)]
        for one, two in zip(self._outcomes, other._outcomes, strict=True):
            pooled = (one + two + 1) / (self._rows + other._rows)
            chance = 4 * sqrt(pooled * (1 / self._rows + 1 / other._rows))
            gaps.append(abs(one / self._rows - two / other._rows) / chance)
        return max(gaps)


def _kolmogorov(one: np.ndarray, two: np.ndarray) -> float:
    at = np.concatenate([one, two])
    return np.abs(one.searchsorted(at, "right") / len(one) - two.searchsorted(at, "right") / len(two)).max()


def groups_of(evidence: Evidence, wanted: set[tuple[str, str]]) -> Iterator[OrderGroup]:
    """`wanted` holds each priority and test that may come, even if no trial met it."""
    orders = evidence.orders.drop_nulls("finished")
    wanted = wanted | set(orders.select("priority", "test").unique().iter_rows())
    for tests in _families(evidence, orders, {test for _, test in wanted}):
        rows = _by_specimen(orders.filter(pl.col("test").is_in(tests)))
        for priorities in _priorities(rows, {priority for priority, test in wanted if test in tests}):
            yield OrderGroup(tests, priorities, rows.filter(pl.col("priority").is_in(priorities)))


def _families(evidence: Evidence, orders: pl.DataFrame, tests: set[str]) -> list[list[str]]:
    by_test = {test: rows for (test,), rows in orders.group_by("test")}
    profiles = {test: _Profile(evidence, by_test.get(test, orders.clear())) for test in tests}
    families: dict[str, list[str]] = {}
    for test in sorted(tests - {""}, key=lambda test: (-profiles[test].size, test)):
        distances = {leader: profiles[test].distance(profiles[leader]) for leader in families}
        nearest = min(distances, key=distances.__getitem__, default=None)
        if nearest and (distances[nearest] < 1 or profiles[test].size < _ENOUGH / 10):
            families[nearest].append(test)
        else:
            families[test] = [test]
    return sorted(map(sorted, families.values())) + [[""]] * ("" in tests)


def _by_specimen(orders: pl.DataFrame) -> pl.DataFrame:
    outcome = pl.col("outcome")
    worst = outcome.sort_by((outcome == REJECTED).cast(int) + (outcome != REPORTED).cast(int), "test").last()
    rows = orders.group_by("place", maintain_order=True).agg(
        pl.max("finished"), worst, pl.exclude("finished", "outcome", "test").first()
    )
    return rows.with_columns(lab_done=pl.min_horizontal("lab_done", "finished"))


def _priorities(rows: pl.DataFrame, wanted: set[str]) -> list[list[str]]:
    """A rare priority goes with the nearest that is not."""
    counts = Counter(dict(rows.filter(pl.col("outcome") != REJECTED)["priority"].value_counts().rows()))
    ranked = sorted(wanted, key=RANKS.__getitem__)
    common = [name for name in ranked if counts[name] >= _ENOUGH / 3] or [max(ranked, key=counts.__getitem__)]
    nearest = {name: min(common, key=lambda other: abs(RANKS[other] - RANKS[name] - 0.1)) for name in ranked}
    return [[name for name in ranked if nearest[name] == leader] for leader in common]
