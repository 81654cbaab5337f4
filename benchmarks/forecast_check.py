"""Hot-starts from the end states of long runs, and sets the forecasts beside what those runs go on to do.

python benchmarks/forecast_check.py [STATES] [REPLICATIONS]
"""

import json
import sys
from datetime import timedelta
from tempfile import TemporaryDirectory

import numpy as np
import polars as pl
from polars import col

from labfed.api import store_run
from labfed.results.figures import hours
from labfed.results.results import Results
from labfed.scenario.scenario import Scenario, load_scenario

AHEAD = timedelta(days=12)
WEEK = timedelta(days=7)


def compare(lab: Scenario, state: int, replications: int, folder: str) -> dict[str, float]:
    """Each state has its own seed, and is taken at another hour of the fourth week."""
    past = timedelta(days=21, hours=(62 + 37 * state) % 168)
    usual = lab.changed({"warm_up": 0, "follow_up": 0, "replications": 1, "seed": state})
    now = usual.file.start + past

    def run(name: str, scenario: Scenario, **changes: object) -> Results:
        return store_run(scenario.changed(changes), f"{folder}/{name}", jobs=1)

    stopped, whole = run("stopped", usual, duration=past), run("whole", usual, duration=past + AHEAD)
    hot = usual.changed({"start": now, "federates.histology.hot_start": stopped.folder / "end_state-histology.csv"})
    resumed = run("resumed", hot, duration=AHEAD, replications=replications, seed=1000 + state)

    truth = whole.tables["specimens"].select("collected", "finished", id="specimen")
    forecast = resumed.tables["forecast"].join(truth, on="id")
    end = now + AHEAD
    actual, low, high = (col(name).fill_null(end) for name in ("finished", "reported_low", "reported_high"))

    def in_the_week(results: Results) -> pl.DataFrame:
        visits = results.tables["visits"].filter(col("federate") == "histology")
        through = col("lab_done").is_between(now, now + WEEK)
        return visits.group_by("replication").agg(
            through_qc=through.sum(),
            reported=col("left").is_between(now, now + WEEK).sum(),
            lab_turnaround=hours(col("lab_done") - col("entered")).filter(through).mean(),
        )

    figures = forecast.select(
        coverage=actual.is_between(low, high).mean(),
        width=hours(high - low).mean(),
        error=hours(actual - col("reported_median").fill_null(end)).mean(),
    ).row(0, named=True)
    went_on, forecast_week = in_the_week(whole), in_the_week(resumed)
    for name in ("through_qc", "reported", "lab_turnaround"):
        values = forecast_week[name].to_numpy()
        figures |= {name: went_on[name][0], f"{name}_hot": values.mean(), f"{name}_sd": values.std(ddof=1)}
    turnarounds = truth.filter(col("collected").is_between(now - 2 * WEEK, now)).select(
        hours(actual - col("collected"))
    )
    ages = forecast.select(hours(now - col("collected")))
    return figures | {"width_by_age": width_by_age(turnarounds.to_numpy().ravel(), ages.to_numpy().ravel())}


def width_by_age(turnarounds: np.ndarray, ages: np.ndarray) -> float:
    """The mean 90% range of the turnarounds that are longer than each specimen's age."""
    return float(np.mean([np.ptp(np.quantile(turnarounds[turnarounds >= age], [0.05, 0.95])) for age in ages]))


def main(states: int = 6, replications: int = 19) -> None:
    for state in range(1, states + 1):
        with TemporaryDirectory() as folder:
            figures = compare(load_scenario("histopathology"), state, replications, folder)
        print(
            json.dumps({"state": state} | {name: round(float(value), 3) for name, value in figures.items()}), flush=True
        )


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
