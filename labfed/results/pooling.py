"""Shares, percentiles and spreads of the specimens of all replications together.

The mean of each replication's percentile is too low for a small group, so the specimens are pooled. Specimens of one
replication share their luck, so the error comes from leaving out one whole replication at a time (the jackknife).

Each figure also gets one `value` for each replication. Their mean is the pooled figure and their standard error is the
jackknife's, so a study can pair them just as it pairs means.
"""

from collections.abc import Iterator
from math import exp, sqrt
from typing import NamedTuple

import numpy as np
import polars as pl

from labfed.results.intervals import NORMAL, share_interval, t_multiplier

PERCENTILES = {"_median": 0.5, "_p90": 0.9}
_SPREAD = "_sd"
# A share nearer than this to none or all may not have met a bad spell at all.
_EXTREME = 0.1
# With fewer independent values beyond a percentile, the largest of all may well lie below the true one.
_FEWEST_BEYOND = 3.7
Key = tuple[str, str, str]


class Pooled(NamedTuple):
    """`values` are for every replication. A share is of `size` specimens, which are worth `effective` apart."""

    key: Key
    mean: float
    low: float
    high: float
    values: np.ndarray
    size: float = 0
    effective: float = 0
    too_few: bool = False


class _Sample:
    """One metric of one subject, in each replication. Those that had none have a count of zero."""

    def __init__(self, rows: pl.DataFrame, replications: int) -> None:
        self._size = replications
        self._places = rows["replication"].to_numpy() - 1
        self.counts, self._means, self._sds = (self.spread_out(rows[name]) for name in ("count", "mean", "sd"))
        self.has_points = not rows["points"].null_count()
        if self.has_points:
            lengths = rows["points"].list.len().to_numpy()
            points = rows["points"].explode().to_numpy().astype(float)
            order = points.argsort(kind="stable")
            self._points = points[order]
            self._owners = np.repeat(self._places, lengths)[order]
            self._weights = np.repeat(self.counts[self._places] / lengths, lengths)[order]
            # Each point stands in the middle of its own share, which leaves a percentile almost without bias.
            self._shares = (self._weights.cumsum() - self._weights / 2) / self.counts.sum()

    def spread_out(self, column: pl.Series) -> np.ndarray:
        values = np.zeros(self._size)
        values[self._places] = column.fill_null(0).to_numpy()
        return values

    def quantile(self, share: float) -> float:
        return float(np.interp(share, self._shares, self._points))

    def below(self, share: float) -> np.ndarray:
        """How many of each replication lie at or below a percentile."""
        end = self._points.searchsorted(self.quantile(share), "right")
        return np.bincount(self._owners[:end], self._weights[:end], self._size)

    def squares(self) -> np.ndarray:
        """Each replication's sum of squares about the pooled mean."""
        mean = self.counts @ self._means / self.counts.sum()
        return np.maximum(self.counts - 1, 0) * self._sds**2 + self.counts * (self._means - mean) ** 2


def pooled(figures: pl.DataFrame, samples: pl.DataFrame, replications: int) -> Iterator[Pooled]:
    """Those figures that have a sample in two replications or more. Replications are numbered from 1."""
    group = ["federate", "subject", "metric"]
    parts = samples.filter(pl.col("count") > 0).sort("replication").partition_by(group, as_dict=True)
    found = {key: _Sample(rows, replications) for key, rows in parts.items() if len(rows) > 1}
    wanted = figures.filter(pl.col("metric").str.contains("_(median|p90|sd)$") | (pl.col("unit") == "share"))
    for key, rows in wanted.drop_nulls("value").partition_by(group, as_dict=True).items():
        federate, subject, metric = key
        base, _, ending = metric.rpartition("_")
        if (sample := found.get(key)) and not sample.has_points:
            shares = np.zeros(replications)
            shares[rows["replication"].to_numpy() - 1] = rows["value"].to_numpy()
            yield _share((federate, subject, metric), shares, sample, found.get((federate, subject, "turnaround")))
        elif (sample := found.get((federate, subject, base))) and sample.has_points and not _alike(rows, replications):
            if f"_{ending}" in PERCENTILES:
                yield _percentile((federate, subject, metric), sample, PERCENTILES[f"_{ending}"])
            elif f"_{ending}" == _SPREAD:
                yield _spread((federate, subject, metric), sample)


def _alike(rows: pl.DataFrame, replications: int) -> bool:
    """Where every replication gives the same figure, that is the figure."""
    return len(rows) == replications and rows["value"].n_unique() == 1


def _jackknife(tops: np.ndarray, bottoms: np.ndarray) -> np.ndarray:
    """For the ratio of two sums: values whose mean is that ratio, and whose standard error is the jackknife's."""
    without = (tops.sum() - tops) / (bottoms.sum() - bottoms)
    return tops.sum() / bottoms.sum() + (len(tops) - 1) * (without.mean() - without)


def _clustering(values: np.ndarray, counts: np.ndarray) -> float:
    """How many specimens are worth one that is independent, going by the `values` of a share. It is at least one."""
    share = values.mean()
    binomial = share * (1 - share) / counts.sum()
    return max(values.var(ddof=1) / len(values) / binomial, 1) if binomial > 1e-15 else 1


def _effective(counts: np.ndarray, clustering: float) -> float:
    """How many independent specimens they are worth. It is fewer where few replications judge the clustering."""
    return counts.sum() / clustering * (NORMAL / t_multiplier(int(np.count_nonzero(counts)) - 1)) ** 2


def _share(key: Key, shares: np.ndarray, sample: _Sample, turnarounds: _Sample | None) -> Pooled:
    values = _jackknife(shares * sample.counts, sample.counts)
    share, clustering = min(max(values.mean(), 0), 1), _clustering(values, sample.counts)
    if turnarounds and min(share, 1 - share) < _EXTREME:
        # Misses come in spells. With few or none to go by, the slowest tenth shows how large those are.
        slow = _jackknife(turnarounds.below(1 - _EXTREME), turnarounds.counts)
        clustering = max(clustering, _clustering(slow, turnarounds.counts))
    effective = _effective(sample.counts, clustering)
    return Pooled(key, share, *share_interval(share, effective), values, sample.counts.sum(), effective)


def _percentile(key: Key, sample: _Sample, share: float) -> Pooled:
    """The interval of the share below it is read off the pooled distribution."""
    below = _jackknife(sample.below(share), sample.counts)
    effective = _effective(sample.counts, _clustering(below, sample.counts))
    least, most = share_interval(share, effective)
    low, middle, high = map(sample.quantile, (least, share, most))
    values = middle - (high - low) / (most - least) * (below - below.mean())
    return Pooled(key, middle, low, high, values, too_few=effective * (1 - share) < _FEWEST_BEYOND)


def _spread(key: Key, sample: _Sample) -> Pooled:
    size = sample.counts.sum()
    variances = _jackknife(sample.squares(), sample.counts) * size / (size - 1)
    if (sd := sqrt(max(variances.mean(), 0))) < 1e-12:
        return Pooled(key, 0, 0, 0, np.zeros(len(variances)))
    values = sd + (variances - sd**2) / (2 * sd)
    half = t_multiplier(int(np.count_nonzero(sample.counts)) - 1) * values.std(ddof=1) / sqrt(len(values))
    # A spread is more often found too small than too large, so its interval is even on a scale of ratios.
    ratio = exp(min(half / sd, 10))
    return Pooled(key, sd, sd / ratio, sd * ratio, values, too_few=size < 100)
