"""A study's results folder, opened for reading."""

from functools import cached_property
from pathlib import Path
from typing import Any

import polars as pl

from labfed.errors import InputError
from labfed.results.results import LEFT_OUT, Results, StoredTables, read_csv, read_manifest, rows_named
from units.parameters.base import unknown

_SUMMARY: Any = {
    **dict.fromkeys(("variant", "federate", "subject", "metric", "unit"), pl.String),
    **dict.fromkeys(("mean", "ci_low", "ci_high"), pl.Float64),
    "replications": pl.Int64,
}
_COMPARISON: Any = _SUMMARY | dict.fromkeys(("difference", "p_value", "p_adjusted"), pl.Float64)
_COMPARISON |= {"rank": pl.Int64, "verdict": pl.String, "paired": pl.Boolean}


class StudyResults:
    """The stored results of a study."""

    def __init__(self, folder: str | Path) -> None:
        self.folder = Path(folder)
        self.manifest = read_manifest(self.folder)
        if self.manifest.get("kind") != "study":
            raise InputError(f"{self.folder}: these are the results of a run, not of a study.")

    @cached_property
    def comparison(self) -> pl.DataFrame:
        return read_csv(
            self.folder / "comparison.csv", _COMPARISON, LEFT_OUT | dict.fromkeys(("reason", "warning"), pl.String)
        )

    @cached_property
    def summary(self) -> pl.DataFrame:
        return read_csv(self.folder / "summary.csv", _SUMMARY, LEFT_OUT | {"warning": pl.String})

    @property
    def figures(self) -> pl.DataFrame:
        """Every figure of every replication of every variant."""
        return StoredTables(self.folder, ["figures"])["figures"]

    @property
    def warnings(self) -> list[str]:
        return self.manifest["warnings"]

    def variant(self, name: str) -> Results:
        folders = {variant["name"]: variant["folder"] for variant in self.manifest["variants"]}
        if name not in folders:
            raise KeyError(unknown("variant", name, folders))
        return Results(self.folder / "variants" / Path(folders[name]).name)

    def difference(self, variant: str, federate: str, subject: str, metric: str) -> tuple[float | None, ...]:
        """The difference from the baseline, and the two ends of its 95% interval."""
        rows = rows_named(self.comparison, variant=variant, federate=federate, metric=metric, subject=subject)
        return rows.select("difference", "ci_low", "ci_high").row(0)

    def __repr__(self) -> str:
        return f"<StudyResults {self.manifest.get('name')!r} in {self.folder}>"
