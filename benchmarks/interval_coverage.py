"""How often the 95% intervals hold the truth, on a queue whose figures are known from theory.

    python benchmarks/interval_coverage.py [--trials N]

One analyser with exponential times takes random arrivals (M/M/1), so a turnaround is exponential too, with a mean of
1 / (service rate - arrival rate). A common test and a rare one share the analyser, and so have the same turnaround.
A trial is a group of replications of its own, which is summarised and compared just as a run or a study is.
"""

import argparse
import math
from collections import Counter

import polars as pl

from labfed import load_scenario
from labfed.results.summary import Estimates, estimate
from labfed.results.tables import SAMPLES
from labfed.running.runner import Runner
from labfed.running.tasks import Order, Parcel, Task
from labfed.studies.comparison import differences, with_left_out

ARRIVALS, RARE = 4, 5 / 168  # an hour
# For each load, the target in hours. About 95% and 98% meet it.
TARGETS = {0.5: 0.75, 0.8: 4.0}
COUNTS = (5, 20)
TESTS = ("common", "rare")


def scenario_at(load: float) -> dict[str, object]:
    streams = {
        name: {"rate": f"{rate}/h", "tests": name} for name, rate in zip(TESTS, (ARRIVALS - RARE, RARE), strict=True)
    }
    lab = {
        "unit": "chemistry",
        "stations": {"analyser": {"type": "single", "run": f"exponential({60 * load / ARRIVALS}) min"}},
        "tests": {name: {"route": ["analyser"], "target": f"{TARGETS[load]} h"} for name in TESTS},
    }
    periods = {"start": "2026-01-05", "warm_up": "2 days", "duration": "1 week", "follow_up": "2 days"}
    federates = {"wards": {"unit": "source", "streams": streams}, "lab": lab}
    return periods | {"federates": federates, "links": [{"from": "wards", "to": "lab"}]}


def truths(load: float) -> dict[str, float]:
    mean = load / ARRIVALS / (1 - load)
    return {
        "turnaround": mean,
        "turnaround_p90": mean * math.log(10),
        "within_target": 1 - math.exp(-TARGETS[load] / mean),
    }


def replications(load: float, count: int) -> list[pl.DataFrame]:
    """The figures and the samples of both tests."""
    parcel, wanted = Parcel(load_scenario(scenario_at(load))), pl.col("subject").is_in(TESTS)
    with Runner(count) as runner:
        parts = runner.run(Task(parcel, Order(number, whole=False)) for number in range(1, count + 1))
        tables = [[part.table(name).filter(wanted) for name in ("figures", SAMPLES)] for _, part in parts]
    return [pl.concat(each).sort("replication") for each in zip(*tables, strict=True)]


def trial_of(tables: list[pl.DataFrame], first: int, count: int) -> Estimates:
    renumbered = (each.with_columns(pl.col("replication") - first) for each in tables)
    figures, samples = (each.filter(pl.col("replication").is_between(1, count)) for each in renumbered)
    return estimate(figures, samples, count, 7, exact=False)


def tally(found: Counter[tuple[str, ...]], case: str, rows: pl.DataFrame, truth: dict[str, float]) -> None:
    for row in rows.filter(pl.col("metric").is_in(list(truth))).iter_rows(named=True):
        true, key = truth[row["metric"]], (case, row["subject"], row["metric"])
        found[*key, "covered"] += row["ci_low"] is not None and row["ci_low"] <= true <= row["ci_high"]
        found[*key, "warned"] += bool(row["warning"])
        found[*key, "sum"] += row.get("difference", row["mean"]) / true


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--trials", type=int, default=200, help="with 20 replications; there are more with 5")
    total = parser.parse_args().trials * max(COUNTS)
    tables = {load: replications(load, total) for load in TARGETS}
    light, heavy = TARGETS
    gaps = {metric: truths(light)[metric] - truth for metric, truth in truths(heavy).items()}
    cases = [*(f"{load:.0%} busy" for load in TARGETS), "their difference"]
    print("| queue | test | replications | mean | 90th percentile | share within target |\n|" + " --- |" * 6)
    for count in COUNTS:
        found: Counter[tuple[str, ...]] = Counter()
        for first in range(0, total, count):
            trials = {load: trial_of(tables[load], first, count) for load in TARGETS}
            for case, load in zip(cases, TARGETS, strict=False):
                tally(found, case, trials[load].summary, truths(load))
            one, other = trials[light], trials[heavy]
            rows = with_left_out(differences(one.values, other.values), one.summary, other.summary)
            tally(found, cases[-1], rows, gaps)
        for case in cases:
            for test in TESTS:
                cells = []
                for metric in gaps:
                    covered, warned, mean = (
                        found[case, test, metric, name] * count / total for name in ("covered", "warned", "sum")
                    )
                    cells.append(f"{covered:.0%}" + f", {warned:.0%} warned" * (warned >= 0.01) + f" ({mean - 1:+.1%})")
                print(f"| {case} | {test} | {count} | {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main()
