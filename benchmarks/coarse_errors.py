"""Prints the tables of docs/coarse.md: each coarse lab against the detailed one, on the scenarios' own seeds."""

import argparse
import tempfile
from pathlib import Path

import polars as pl

from labfed import Scenario, load_scenario
from labfed.api import store_run
from labfed.fitting.preparing import swapped

LABS = ("histology", "chemistry")
ONE_ROUND = {"federates.vans.policy": {"timetable": {"days": "mon-fri", "at": ["17:00"]}}}
CASES = {
    "as shipped": {},
    "15% less demand": {"federates.source.scale": 0.85, "federates.requests.scale": 0.85},
    "15% more demand": {"federates.source.scale": 1.15, "federates.requests.scale": 1.15},
    "one van round, at 17:00": ONE_ROUND,
}
METRICS = ("time_in_lab", "time_in_lab_p90", "lab_turnaround", "rejected")


def errors(name: str, cases: list[str], replications: int, jobs: int | None) -> None:
    base = load_scenario(name).changed({"replications": replications, "deploy": "inline"})
    labs = [lab for lab in LABS if lab in base.members]
    print(f"| `{name}` | lab | {' | '.join(METRICS)} | |\n{'| --- ' * (len(METRICS) + 3)}|")
    for case in cases:
        changes = {key: value for key, value in CASES[case].items() if key.split(".")[1] in base.members}
        if CASES[case] and not changes:
            continue
        scenario = base.changed(changes)
        coarse_labs = swapped(scenario.changed({f"federates.{lab}.use": "coarse" for lab in labs}))
        (detailed, overloaded), (coarse, _) = (_means(each, jobs) for each in (scenario, coarse_labs))
        for lab in labs:
            cells = [_cell(metric, detailed[lab, metric], coarse[lab, metric]) for metric in METRICS]
            note = "overloaded" * any(each.startswith(lab) for each in overloaded)
            print(f"| {case} | {lab} | {' | '.join(cells)} | {note} |", flush=True)


def _means(scenario: Scenario, jobs: int | None) -> tuple[dict[tuple[str, str], float], list[str]]:
    with tempfile.TemporaryDirectory() as folder:
        results = store_run(scenario, Path(folder, "run"), jobs=jobs)
        rows = results.summary.filter(subject="all").select("federate", "metric", "mean").iter_rows()
        return {(federate, metric): mean for federate, metric, mean in rows}, results.manifest["overloaded"]


def _cell(metric: str, detailed: float, coarse: float) -> str:
    if metric == "rejected":
        return f"{detailed:,.0f} and {coarse:,.0f}"
    return f"{detailed:.1f} h, {coarse / detailed - 1:+.1%}"


def signs(detailed: Path, coarse: Path) -> None:
    """From two folders of one study: each difference in a lab's turnaround that the detailed labs find significant."""
    key = ["variant", "federate"]
    one, other = (
        pl.read_csv(folder / "comparison.csv", infer_schema_length=None)
        .filter(pl.col("federate").is_in(LABS), subject="all", metric="turnaround")
        .select(*key, "difference", "ci_low", "ci_high")
        .drop_nulls()
        for folder in (detailed, coarse)
    )
    print("| variant | lab | detailed, h | coarse, h | sign |\n| --- | --- | --- | --- | --- |")
    for variant, lab, found, low, high, given, _, top in one.join(other, on=key).sort("federate", "variant").rows():
        verdict = "not significant" if low <= 0 <= high else "agrees" if found * given > 0 else "DISAGREES"
        print(
            f"| {variant} | {lab} | {found:+.2f} ± {high - found:.2f} | {given:+.2f} ± {top - given:.2f} | {verdict} |"
        )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--scenario", default="hospital")
    parser.add_argument("--case", action="append", choices=CASES)
    parser.add_argument("--replications", type=int, default=5)
    parser.add_argument("--jobs", type=int)
    parser.add_argument("--signs", nargs=2, type=Path, metavar=("DETAILED", "COARSE"), help="Compare two studies.")
    options = parser.parse_args()
    if options.signs:
        signs(*options.signs)
    else:
        errors(options.scenario, options.case or list(CASES), options.replications, options.jobs)
