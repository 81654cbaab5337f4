"""Each figure across the replications, with its 95% confidence interval. docs/statistics.md states each rule.

A share of specimens, a percentile or a spread is pooled. Any other figure is the mean of the replications, with
Student's interval. No interval of a share or a count has zero width by luck, but a model without chance is exact.
"""

from dataclasses import dataclass
from math import pi

import polars as pl
from polars import col

from labfed.results.intervals import count_interval, with_intervals
from labfed.results.left_out import Groups, groups_of, with_left_out
from labfed.results.measures import KEY
from labfed.results.pooling import Pooled, pooled
from labfed.results.samples import GROUP

TOO_FEW = "too few specimens or replications for a sure interval"
NO_SPREAD = "no replication differed, so there is no interval"
# Fewer events than this, in all the replications, are rare.
_RARE = 100
# A count that is the same in every replication is fixed by the scenario, unless chance would do that this often.
_BY_LUCK = 0.001
_ESTIMATE = ("mean", "ci_low", "ci_high")


@dataclass(frozen=True)
class Estimates:
    """`summary` has a row for each figure. `values` has one for each replication too, and their mean is the figure.

    In `values`, one event more would move a share or a count by its `step`, and one spell of them by its `spell`.
    """

    summary: pl.DataFrame
    values: pl.DataFrame
    exact: bool
    groups: Groups


def completed(figures: pl.DataFrame, replications: list[int]) -> pl.DataFrame:
    """Add a zero for each count that a replication lacks because it had none of that thing."""
    numbers = pl.DataFrame({"replication": replications}, {"replication": figures.schema["replication"]})
    every = figures.filter("counted").select(KEY).unique().join(numbers, how="cross")
    missing = every.join(figures, on=[*KEY, "replication"], how="anti").with_columns(value=0.0, counted=True)
    return pl.concat([figures, missing.select(figures.columns)]).sort(*KEY, "replication")


def estimate(figures: pl.DataFrame, samples: pl.DataFrame, count: int, days: float, *, exact: bool) -> Estimates:
    """From the first `count` replications, each of which measured so many `days`."""
    figures = completed(figures, list(range(1, count + 1)))
    summary = with_intervals(figures, KEY).with_columns(step=0.0, spell=0.0, warning=pl.lit(""))
    values = figures.select(*KEY, "replication", "value")
    if count > 1 and not exact:
        found = list(pooled(figures, samples, count))
        summary = _with_pooled(_with_counts(_in_range(summary, figures), days), found)
        values = _with_values(values, found, count)
    values = values.join(summary.select(*KEY, "step", "spell"), on=KEY, maintain_order="left")
    groups = groups_of(figures, samples)
    summary = with_left_out(summary.drop("step", "spell").with_columns(col(_ESTIMATE).round_sig_figs(10)), groups)
    return Estimates(summary, values, exact, groups)


def _in_range(summary: pl.DataFrame, figures: pl.DataFrame) -> pl.DataFrame:
    """What no replication had below zero stays above it, and a share stays within the whole."""
    ranges = figures.group_by(KEY).agg(positive=col("value").min() >= 0, within_one=col("value").max() <= 1)
    mean, low, high = map(col, _ESTIMATE)
    is_share = (col("unit") == "share") & col("positive") & col("within_one")
    unvaried = is_share & (low == high)
    # Times are skewed, so their means are more often found too low than too high. The upper end is that on a scale of
    # ratios, until the half-width is as large as the mean.
    skewed = mean * ((high - mean) / mean).clip(upper_bound=1).exp() + (high - 2 * mean).clip(0)
    is_time = (col("unit") == "h") & col("positive") & (mean > 0)
    rows = summary.join(ranges, on=KEY, maintain_order="left").with_columns(
        ci_low=pl.when(~unvaried).then(pl.when("positive").then(low.clip(0)).otherwise(low)),
        ci_high=pl.when(is_time).then(skewed).when(~is_share).then(high).when(~unvaried).then(high.clip(upper_bound=1)),
        warning=pl.when(unvaried).then(pl.lit(NO_SPREAD)).otherwise(pl.lit("")),
    )
    return rows.select(summary.columns)


def _with_counts(summary: pl.DataFrame, days: float) -> pl.DataFrame:
    """A rare count's interval is at least that of independent events."""
    mean, low, high, runs = *map(col, _ESTIMATE), col("replications")
    each = pl.when(col("unit") == "/day").then(days).otherwise(1)
    fixed = (low == high) & ((2 * pi * mean * each) ** ((1 - runs) / 2) / runs.sqrt() < _BY_LUCK)
    by_chance = col("unit").is_in(["count", "/day"]) & (mean >= 0) & low.is_not_null() & ~fixed
    rows = summary.with_columns(step=pl.when(by_chance).then(1 / (each * runs)).otherwise(0))
    totals = rows.select(pl.when(by_chance).then(mean / col("step")).otherwise(0)).to_series()
    least, most = (pl.lit(end) * col("step") for end in count_interval(totals.to_numpy()))
    widened = by_chance & ((pl.lit(totals) < _RARE) | (low == high))
    return rows.with_columns(
        ci_low=pl.when(widened)
        .then(pl.min_horizontal(low, least).clip(0))
        .when(by_chance)
        .then(low.clip(0))
        .otherwise(low),
        ci_high=pl.when(widened).then(pl.max_horizontal(high, most)).otherwise(high),
        spell="step",
    )


def _with_pooled(summary: pl.DataFrame, found: list[Pooled]) -> pl.DataFrame:
    rows = [
        (
            *one.key,
            *map(float, (one.mean, one.low, one.high, one.size and 1 / one.size, one.effective and 1 / one.effective)),
            TOO_FEW * bool(one.too_few),
        )
        for one in found
    ]
    schema = {name: summary.schema[name] for name in (*GROUP, *_ESTIMATE, "step", "spell", "warning")}
    return summary.update(pl.DataFrame(rows, schema, orient="row"), on=GROUP)


def _with_values(values: pl.DataFrame, found: list[Pooled], count: int) -> pl.DataFrame:
    schema = pl.Schema({**dict.fromkeys(GROUP, pl.String()), "value": pl.List(pl.Float64)})
    lists = pl.DataFrame([(*one.key, one.values.tolist()) for one in found], schema, orient="row")
    lists = lists.join(values.select(KEY).unique(), on=GROUP)
    numbered = lists.with_columns(replication=pl.int_ranges(1, count + 1, dtype=pl.Int32)).explode(
        "value", "replication"
    )
    kept = values.join(lists, on=GROUP, how="anti")
    return pl.concat([kept, numbered.select(values.columns)], how="vertical_relaxed").sort(*KEY, "replication")
