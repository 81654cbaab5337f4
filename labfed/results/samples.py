"""What a replication keeps of its specimens, so that those of all replications can be pooled.

A *sample* is the values behind one metric of one subject: turnarounds, say, or the ages of what is unfinished. It has
at most `MOST_POINTS` values, however long the run: all of them, or else those at even steps through their order. For a
share, only the number that were judged is kept.
"""

from typing import Any

import numpy as np
import polars as pl

MOST_POINTS = 250
GROUP = ["federate", "subject", "metric"]
SCHEMA = pl.Schema(
    {
        **dict.fromkeys(GROUP, pl.String()),
        "count": pl.Int64(),
        **dict.fromkeys(("mean", "sd", "max"), pl.Float64()),
        "points": pl.List(pl.Float32),
    }
)


def samples_of(lists: pl.DataFrame) -> pl.DataFrame:
    """`lists` has the columns of `GROUP`, and all of each group's `values`."""
    lists = lists.filter(pl.col("values").list.len() > 0)
    ends = np.cumsum(lists["values"].list.len().to_numpy())
    parts = np.split(lists["values"].explode().to_numpy(), ends[:-1]) if len(lists) else []
    rows = [(*group, *_described(np.sort(values))) for group, values in zip(lists[GROUP].rows(), parts, strict=True)]
    # Rounded as the figures are, so that they are the same on any machine.
    return pl.DataFrame(rows, SCHEMA, orient="row").with_columns(pl.col("mean", "sd").round_sig_figs(10))


def _described(values: np.ndarray) -> tuple[Any, ...]:
    size = len(values)
    points = values if size <= MOST_POINTS else values[(2 * np.arange(MOST_POINTS) + 1) * size // (2 * MOST_POINTS)]
    return size, values.mean(), values.std(ddof=1) if size > 1 else 0.0, values[-1], points.tolist()
