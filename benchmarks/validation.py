"""Sets labfed beside the model of the workbook's authors. Exits with 1 if a tolerance is missed.

python benchmarks/validation.py FOLDER [REPLICATIONS], where FOLDER holds config_base.xlsx and reference.json.
"""

import json
import sys
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import polars as pl
from polars import col
from scipy.stats import t

from labfed.api import store_run
from labfed.fitting.workbook.importing import read_workbook
from labfed.fitting.workbook.lab import STAFF
from labfed.results.figures import hours
from labfed.results.results import Results
from labfed.scenario.scenario import Scenario


def reference_scenario(workbook: Path, replications: int) -> Scenario:
    """The set-up that reference.json states."""
    imported = read_workbook(workbook, "full-loads").scenario
    return imported.changed(
        {
            "warm_up": 0,
            "duration": "4 weeks",
            "follow_up": 0,
            "replications": replications,
            "federates.histology.machines.processor": 8,
            "federates.source.streams.cancer.priority": imported.document.data["federates"]["source"]["streams"][
                "non_cancer"
            ]["priority"],
        }
    )


def measure(results: Results) -> dict[str, pl.Series]:
    """Each figure's value in each replication. Times are over the specimens that are through QC."""
    tables, key = results.tables, ["replication", "specimen"]
    lab = tables["visits"].filter(col("federate") == "histology")
    lab = lab.join(tables["specimens"].select(*key, "priority"), on=key).join(tables["cases"], on=key)
    through = col("lab_done").is_not_null()
    days = (hours(col("lab_done") - col("entered")) / 24).filter(through)
    overall = lab.group_by("replication").agg(
        specimens=pl.len(),
        through_qc=through.sum(),
        blocks_per_specimen=col("blocks").mean(),
        slides_per_specimen=col("slides").mean(),
        lab_turnaround_days=days.mean(),
        urgent_lab_turnaround_days=days.filter((col("priority") == "urgent").filter(through)).mean(),
        lab_turnaround_within_7_days=(days <= 7).mean(),
    )
    stages = tables["stages"].join(lab.filter(through), on=key, how="semi")
    stages = stages.group_by("replication", name="stage").agg(value=hours(col("end") - col("start")).mean())
    # The reference counts work past the end of a shift as busy.
    busy = (col("busy") + col("overtime")).sum() / col("rostered").sum()
    staff = tables["resources"].group_by("replication", name=col("resource").replace(STAFF)).agg(value=busy)
    named = pl.concat([stages, staff]).partition_by("name")
    return {**overall.to_dict(), **{rows["name"][0]: rows["value"] for rows in named}}


def comparisons(reference: dict[str, Any]) -> Iterator[tuple[str, str, float, float | None, float | None]]:
    """Each figure's name, label, reference mean, its half-width, and the tolerance that reference.json states."""
    for name, value in reference.items():
        if isinstance(value, list):
            yield name, name.replace("_", " "), *value, 0.04 * value[0] if name == "lab_turnaround_days" else None
    for name, (mean, half_width) in reference["stage_hours"].items():
        yield name, f"{name}, hours", mean, half_width, max(3.5, 0.05 * mean)
    for name, mean in reference["busy_over_rostered"].items():
        yield name, f"{name}, busy over rostered", mean, None, 0.03


def main(folder: Path, replications: int) -> int:
    reference = json.loads((folder / "reference.json").read_text(encoding="utf-8"))["results"]
    scenario = reference_scenario(folder / "config_base.xlsx", replications)
    with TemporaryDirectory() as out:
        ours = measure(store_run(scenario, out))
    print("| figure | authors' model | labfed | tolerance | met |\n| --- | --- | --- | --- | --- |")
    missed = False
    for name, label, mean, half_width, tolerance in comparisons(reference):
        values = ours[name].to_numpy()
        spread = t.ppf(0.975, len(values) - 1) * values.std(ddof=1) / len(values) ** 0.5
        places = 0 if mean > 100 else 3 if mean < 1 else 2
        theirs = f"{mean:.{places}f}" + (f" ± {half_width:.{places}f}" if half_width else "")
        met = tolerance is None or abs(values.mean() - mean) <= tolerance
        verdict = " | " if tolerance is None else f"{tolerance:.2f} | {'yes' if met else 'NO'}"
        print(f"| {label} | {theirs} | {values.mean():.{places}f} ± {spread:.{places}f} | {verdict} |")
        missed |= not met
    return missed


if __name__ == "__main__":
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    sys.exit(main(Path(sys.argv[1]), int(sys.argv[2]) if len(sys.argv) > 2 else 24))
