"""The 95% intervals of a mean, a share and a count. SciPy is slow to import, and one replication needs none of it."""

import numpy as np
import polars as pl
from polars import col

CONFIDENCE = 0.95
NORMAL = 1.959963984540054
_TAIL = (1 - CONFIDENCE) / 2


def t_multiplier(freedom: float) -> float:
    """Student's, for a two-sided interval."""
    from scipy.special import stdtrit

    return float(stdtrit(freedom, 1 - _TAIL))


def t_quantile(freedom: pl.Series) -> pl.Series:
    """The same for a column; null where there is no degree of freedom."""
    if not (freedom > 0).any():
        return pl.repeat(None, len(freedom), dtype=pl.Float64, eager=True)
    from scipy.special import stdtrit

    return pl.Series(stdtrit(freedom.cast(pl.Float64).to_numpy(), 1 - _TAIL)).fill_nan(None)


def with_intervals(values: pl.DataFrame, key: list[str]) -> pl.DataFrame:
    """For each key: the `mean` of the column `value`, Student's `ci_low` and `ci_high`, and `replications`."""
    value = col("value")
    groups = values.group_by(key, maintain_order=True).agg(
        mean=value.mean(),
        sd=pl.when(value.max() == value.min()).then(0 * value.std()).otherwise(value.std()),
        n=value.count().cast(pl.Int64),
    )
    half = pl.lit(t_quantile(groups["n"] - 1)) * col("sd") / col("n").sqrt()
    means = groups.select(*key, "mean", ci_low=col("mean") - half, ci_high=col("mean") + half, replications="n")
    return means.with_columns(col("mean", "ci_low", "ci_high").round_sig_figs(10))


def share_interval(share: float, size: float) -> tuple[float, float]:
    """Clopper and Pearson's, for a share of so many independent trials."""
    from scipy.special import betaincinv

    hits, misses = share * size, (1 - share) * size
    low = betaincinv(hits, misses + 1, _TAIL) if hits > 1e-9 else 0
    high = betaincinv(hits + 1, misses, 1 - _TAIL) if misses > 1e-9 else 1
    return float(low), float(high)


def count_interval(totals: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Garwood's, for so many independent events."""
    from scipy.special import gammaincinv

    return np.nan_to_num(gammaincinv(totals, _TAIL)), gammaincinv(totals + 1, 1 - _TAIL)
