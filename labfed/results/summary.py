"""Means across replications, with their 95% confidence intervals."""

import polars as pl
from polars import col

from labfed.results.figures import KEY

CONFIDENCE = 0.95


def completed(figures: pl.DataFrame, replications: list[int]) -> pl.DataFrame:
    """Add a zero for each count that a replication lacks because it had none of that thing."""
    numbers = pl.DataFrame({"replication": replications}, {"replication": figures.schema["replication"]})
    every = figures.filter("counted").select(KEY).unique().join(numbers, how="cross")
    missing = every.join(figures, on=[*KEY, "replication"], how="anti").with_columns(value=0.0, counted=True)
    return pl.concat([figures, missing.select(figures.columns)]).sort(*KEY, "replication")


def t_quantile(freedom: pl.Series) -> pl.Series:
    """Student's multiplier for a two-sided interval; null where there is no degree of freedom."""
    if not (freedom > 0).any():
        return pl.repeat(None, len(freedom), dtype=pl.Float64, eager=True)
    from scipy.special import stdtrit

    return pl.Series(stdtrit(freedom.cast(pl.Float64).to_numpy(), (1 + CONFIDENCE) / 2)).fill_nan(None)


def with_intervals(values: pl.DataFrame, key: list[str]) -> pl.DataFrame:
    """For each key: the `mean` of the column `value`, `ci_low`, `ci_high` and `replications`."""
    value = col("value")
    groups = values.group_by(key, maintain_order=True).agg(
        mean=value.mean(), sd=value.std(), n=value.count().cast(pl.Int64)
    )
    half = pl.lit(t_quantile(groups["n"] - 1)) * col("sd") / col("n").sqrt()
    means = groups.select(*key, "mean", ci_low=col("mean") - half, ci_high=col("mean") + half, replications="n")
    return means.with_columns(col("mean", "ci_low", "ci_high").round_sig_figs(10))


def summarise(figures: pl.DataFrame, replications: list[int]) -> pl.DataFrame:
    """The rows of summary.csv, from the figures of these replications."""
    figures = completed(figures, replications)
    summary = with_intervals(figures, KEY)
    # A share cannot pass the whole, so neither can its interval.
    ends = (
        pl.when(col("unit") == "share").then(col(end).clip(0, 1)).otherwise(end).alias(end)
        for end in ("ci_low", "ci_high")
    )
    return summary.with_columns(*ends)
