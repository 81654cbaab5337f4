"""A coarse lab's turnaround, split by priority, tests and time of day where the export shows a difference."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import polars as pl
from polars import col

from units.parameters.priorities import RANKS

# All assumed: they trade detail against noise.
FEWEST = 50  # specimens on each side of a split
SIGNIFICANCE = 0.001
SLOWER = (8, 3, 1.5)  # tests whose specimens take these multiples of the usual time
BANDS = (("sat-sun", 0, 24), ("mon-fri", 0, 8), ("mon-fri", 16, 24), ("mon-fri", 12, 16))
LEVELS = (0, 1, *range(5, 80, 5), *range(78, 90, 2), *range(90, 100), 99.5)  # closer where the curve is steeper

Split = list[tuple[dict[str, Any], pl.Expr]]


def fit_turnaround(specimens: pl.DataFrame) -> tuple[dict[str, Any], float]:
    """The coarse lab's keys, and its longest turnaround in minutes."""
    timed = specimens.drop_nulls("resulted").with_columns(
        col("tests").str.replace_all(" ?[,;] ?", " ").str.split(" + "),
        minutes=(col("resulted") - col("collected")).dt.total_seconds() / 60,
    )
    groups = [
        (keys, _quantiles(rows)) for keys, rows in _groups(timed, {}, [_priorities(), _slow_tests(timed), _bands()])
    ]
    *rules, usual = (
        keys | {"turnaround": {f"{level:g}%": f"{round(minutes, 2):.10g} min" for level, minutes in quantiles.items()}}
        for keys, quantiles in groups
    )
    return usual | ({"rules": rules} if rules else {}), max(quantiles[100] for _, quantiles in groups)


def _groups(
    rows: pl.DataFrame, keys: dict[str, Any], splits: list[Split]
) -> Iterator[tuple[dict[str, Any], np.ndarray]]:
    """In the order of the lab's rules, where the first match wins; the last has no filter."""
    if not splits:
        yield keys, rows["minutes"].to_numpy()
        return
    for more, matches in splits[0]:
        inside, outside = rows.filter(matches), rows.filter(~matches)
        if _differ(inside["minutes"], outside["minutes"], 10 if "priority" in more else FEWEST):
            yield from _groups(inside, keys | more, splits[1:])
            rows = outside
    yield from _groups(rows, keys, splits[1:])


def _differ(one: pl.Series, other: pl.Series, fewest: int) -> bool:
    from scipy.stats import ks_2samp

    return min(len(one), len(other)) >= fewest and ks_2samp(one, other, method="asymp").pvalue < SIGNIFICANCE


def _priorities() -> Split:
    return [({"priority": [name]}, col("priority") == name) for name in RANKS]


def _slow_tests(timed: pl.DataFrame) -> Split:
    """Slowest first, since a specimen is done when its last test is."""
    relative = timed.select("tests", ratio=col("minutes") / col("minutes").median().over("priority"))
    tests = relative.explode("tests").group_by("tests").agg(col("ratio").median(), pl.len())
    tests = tests.filter(col("len") >= 10, col("tests") != "")
    classes = [
        sorted(tests.filter(col("ratio").is_between(low, high, closed="left"))["tests"])
        for low, high in zip(SLOWER, (np.inf, *SLOWER), strict=False)
    ]
    return [
        ({"tests": names}, col("tests").list.eval(pl.element().is_in(names)).list.any()) for names in classes if names
    ]


def _bands() -> Split:
    hour, weekend = col("collected").dt.hour(), col("collected").dt.weekday() > 5
    return [
        (
            {"days": days} | ({"from": f"{start:02}:00", "to": f"{end:02}:00"} if end - start < 24 else {}),
            (weekend == (days == "sat-sun")) & hour.is_between(start, end, closed="left"),
        )
        for days, start, end in BANDS
    ]


def _quantiles(minutes: np.ndarray) -> dict[float, float]:
    levels = [level for level in LEVELS if level == 0 or min(level, 100 - level) * len(minutes) >= 100]
    values = np.percentile(minutes, levels)
    # A straight line to the longest ever seen would make it common: end where the tail keeps its mean.
    tail = np.percentile(minutes, levels[-1] + (100 - levels[-1]) * (np.arange(1000) + 0.5) / 1000).mean()
    return dict(zip(levels, values.tolist(), strict=True)) | {100: float(max(2 * tail - values[-1], values[-1]))}
