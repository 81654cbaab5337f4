"""How one replication's queues and work in hand move over time. The warnings are drawn from these."""

from collections.abc import Iterator
from datetime import datetime, timedelta

import numpy as np
import polars as pl

from labfed.results.tables import Tables
from labfed.scenario.file import ScenarioFile
from labfed.scenario.scenario import Scenario
from units.parameters.quantities import DAY, HOUR, WEEK

SCHEMA = pl.Schema({**dict.fromkeys(("federate", "resource", "measure"), pl.String()), "value": pl.Float64()})
THIRDS = ("early", "middle", "late")
# The federate, the resource ("" for the federate as a whole), the measure and its value.
Trend = tuple[str, str, str, float]


def third(file: ScenarioFile) -> int:
    """The run ends with three spans of this length: whole weeks if it can, so that each has the same pattern."""
    return next((file.end // (3 * unit) * unit for unit in (WEEK, DAY, HOUR) if file.end >= 3 * unit), 0)


def later_weeks(file: ScenarioFile) -> int:
    """How many weeks, at the end, are set against the first week after the warm-up."""
    return (file.end - file.warm_up) // WEEK // 2


def trends_of(scenario: Scenario, tables: Tables) -> pl.DataFrame:
    """Queues and specimens inside, in each third of the run and in its first and later weeks."""
    file, resources, visits = scenario.file, tables["resources"], tables["visits"]
    if file.follow_up_limit is not None:
        # Replications are followed up for different times, and are set side by side over the part that all have.
        end = file.start + timedelta(milliseconds=file.end)
        resources = resources.filter(pl.col("hour") < end)
        visits = visits.filter(pl.col("entered") < end).with_columns(left=pl.when(pl.col("left") < end).then("left"))
    rows = [*_queues(file, resources), *_work_in_hand(file, visits)]
    return pl.DataFrame([(*key, float(f"{value:.6g}")) for *key, value in rows], SCHEMA, orient="row")


def _since_start(file: ScenarioFile, times: pl.Series) -> np.ndarray:
    """Milliseconds; the end of the run where there is no time yet."""
    epoch = (file.start - datetime(1970, 1, 1)) // timedelta(milliseconds=1)
    return np.nan_to_num(times.to_physical().to_numpy() - epoch, nan=file.end)


def _queues(file: ScenarioFile, resources: pl.DataFrame) -> Iterator[Trend]:
    if not (length := third(file)) or resources.is_empty():
        return
    for (federate, resource), rows in sorted(resources.partition_by("federate", "resource", as_dict=True).items()):
        queue, busy, rostered = (np.nan_to_num(rows[name].to_numpy()) for name in ("queue", "busy", "rostered"))
        spans = (_since_start(file, rows["hour"]) - file.end) // length + 3
        if not queue.any() or not all((spans == span).any() for span in range(3)):
            continue
        for span, name in enumerate(THIRDS):
            yield federate, resource, f"{name}_queue", queue[spans == span].mean()
            yield federate, resource, f"{name}_least_queue", queue[spans == span].min()
        yield federate, resource, "is_staff", rows["kind"][0] == "staff"
        hours = rostered[spans > 0].sum()
        yield federate, resource, "utilisation", busy[spans > 0].sum() / hours if hours else 0


def _work_in_hand(file: ScenarioFile, visits: pl.DataFrame) -> Iterator[Trend]:
    periods = {}
    if length := third(file):
        periods = {name: (file.end - (3 - span) * length, length) for span, name in enumerate(THIRDS)}
    if weeks := later_weeks(file):
        periods |= {"first_week": (file.warm_up, WEEK), "later_weeks": (file.end - weeks * WEEK, weeks * WEEK)}
    by_federate = visits.select("federate", "entered", "left").partition_by("federate", as_dict=True)
    for (federate,), rows in sorted(by_federate.items()):
        entered, left = _since_start(file, rows["entered"]), _since_start(file, rows["left"])
        for name, (start, span) in periods.items():
            end = start + span
            yield federate, "", f"{name}_inside", (left.clip(start, end) - entered.clip(start, end)).sum() / span
            yield federate, "", f"{name}_arrivals", ((entered >= start) & (entered < end)).sum() * DAY / span
        yield federate, "", "stay", (left - entered).mean() / HOUR
        yield federate, "", "inside_at_end", rows["left"].null_count()
