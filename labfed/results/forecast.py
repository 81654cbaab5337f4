"""What a hot start adds to a results folder, and the end state from which another run can start."""

import re
from datetime import datetime, timedelta
from pathlib import Path

import numpy as np
import polars as pl
from polars import col

from labfed.results.results import write_csv
from labfed.results.tables import TIME
from labfed.scenario.scenario import Scenario
from units.parameters.quantities import HOUR, MINUTE

# With fewer, even the earliest and latest replications enclose less than 90% of what may happen.
FEWEST_FOR_A_RANGE = 19
_POINTS = {"low": 0.05, "median": 0.5, "high": 0.95}
_LATER = 2.0**62  # stands for any time after the run's end
_MOST_TIMES = 1000
_BY_THE_MINUTE = 12 * HOUR


def write_forecast(scenario: Scenario, folder: Path) -> list[str]:
    """From the joined tables in `folder`. Returns the names of the tables that it adds."""
    if not (folder / "hot_start.parquet").exists():
        return []
    rows = pl.read_parquet((folder / "hot_start.parquet").read_bytes())
    start = scenario.file.start
    end = start + timedelta(milliseconds=scenario.file.end)
    labs = [_Lab(lab, start, end) for lab in rows.sort("federate", "id", "replication").partition_by("federate")]
    tables = {name: pl.concat([getattr(lab, name)() for lab in labs]) for name in ("forecast", "backlog", "cleared")}
    for name, table in tables.items():
        with (folder / f"{name}.parquet").open("wb") as file:
            table.write_parquet(file)
    write_csv(_for_spreadsheets(tables["forecast"].drop("specimen")), folder / "forecast.csv")
    return list(tables)


def write_end_states(folder: Path) -> None:
    """The first replication's, for each lab that has one."""
    if not (folder / "end_state.parquet").exists():
        return
    rows = pl.read_parquet((folder / "end_state.parquet").read_bytes()).filter(col("replication") == 1)
    taken: set[str] = set()
    for lab in rows.partition_by("federate"):
        name = re.sub(r"[^a-z0-9_-]", "_", lab["federate"][0].lower())[:60]
        while name in taken:
            name += "_"
        taken.add(name)
        columns = [column for column in lab.drop("replication", "federate") if column.null_count() < lab.height]
        write_csv(_for_spreadsheets(pl.DataFrame(columns)), folder / f"end_state-{name}.csv")


def _for_spreadsheets(table: pl.DataFrame) -> pl.DataFrame:
    return table.with_columns(col(pl.Datetime).dt.strftime("%Y-%m-%d %H:%M:%S"))


def _points(values: np.ndarray) -> dict[str, np.ndarray]:
    """Along the last axis. The kth of n lies at k / (n + 1), so the range holds a further run nine times in ten."""
    enough = values.shape[-1] >= FEWEST_FOR_A_RANGE
    points = np.quantile(values, list(_POINTS.values()), axis=-1, method="weibull")
    return {
        name: point if enough or name == "median" else np.full_like(point, np.nan)
        for name, point in zip(_POINTS, points, strict=True)
    }


class _Lab:
    def __init__(self, rows: pl.DataFrame, start: datetime, end: datetime) -> None:
        self._rows = rows
        self._name = rows["federate"][0]
        self._count = rows["replication"].n_unique()
        self._end = end
        self._span = pl.Series([start, end], dtype=TIME).cast(pl.Int64).to_list()
        # A row for each specimen and a column for each replication.
        self._reported, self._left = (
            times.cast(pl.Int64).cast(pl.Float64).fill_null(_LATER).to_numpy().reshape(-1, self._count)
            for times in (rows["reported"], rows["reported"].fill_null(rows["rejected"]))
        )

    def _times(self, prefix: str, values: np.ndarray) -> list[pl.Series]:
        return [
            pl.Series(f"{prefix}_{name}", np.where(times < self._span[1], times, np.nan), nan_to_null=True)
            .cast(pl.Int64)
            .cast(TIME)
            for name, times in _points(values).items()
        ]

    def forecast(self) -> pl.DataFrame:
        unreported = col("reported").is_null()
        still_open = unreported & col("rejected").is_null()
        unknown = (col("due").is_null() | (still_open & (col("due") >= self._end))).any()
        specimens = self._rows.group_by("federate", "specimen", "id", maintain_order=True).agg(
            # A priority that was drawn differs between replications, and is left empty.
            pl.when(col("priority").n_unique() == 1).then(col("priority").first()).alias("priority"),
            col("stage", "step").first(),
            col("received").median(),
            col("received_estimated").first(),
            col("due").median(),
            miss_chance=pl.when(~unknown).then((unreported | (col("reported") > col("due"))).mean()),
            rejected_chance=col("rejected").is_not_null().mean(),
        )
        times = self._times("reported", self._reported)
        first = specimens.select(pl.exclude("^.*_chance$"), *times, "miss_chance", replications=pl.lit(self._count))
        return first.with_columns(specimens["rejected_chance"])

    def backlog(self) -> pl.DataFrame:
        start, end = self._span
        last = int(min(self._left.max(), end))
        # An hour is too coarse for a lab that clears in a few.
        unit = MINUTE if last - start < _BY_THE_MINUTE else HOUR
        step = unit * (1 + (last - start) // (unit * _MOST_TIMES))
        times = np.arange(start, min(last + step, end) + 1, step)
        done = np.column_stack([np.sort(run).searchsorted(times, "right") for run in self._left.T])
        points = _points((len(self._reported) - done).astype(float))
        counts = [pl.Series(f"open_{name}", point, nan_to_null=True) for name, point in points.items()]
        return pl.DataFrame([pl.Series("time", times).cast(TIME), *counts]).select(
            pl.lit(self._name).alias("federate"), pl.all()
        )

    def cleared(self) -> pl.DataFrame:
        times = self._times("cleared", self._left.max(axis=0, keepdims=True))
        lab = pl.DataFrame({"federate": [self._name], "specimens": [len(self._reported)]})
        return lab.with_columns(*times, replications=pl.lit(self._count))
