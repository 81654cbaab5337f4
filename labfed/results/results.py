"""A results folder, opened for reading."""

import json
from collections.abc import Iterator, Mapping
from functools import cached_property
from pathlib import Path
from typing import Any

import polars as pl

from labfed.errors import InputError
from units.parameters.base import unknown

FORMAT = 1
_SUMMARY: Any = {
    **dict.fromkeys(("federate", "subject", "metric", "unit"), pl.String),
    **dict.fromkeys(("mean", "ci_low", "ci_high"), pl.Float64),
    "replications": pl.Int64,
}
LEFT_OUT: Any = dict.fromkeys(("unfinished", "rejected"), pl.Float64)


class StoredTables(Mapping[str, pl.DataFrame]):
    """Each table is read when it is asked for."""

    def __init__(self, folder: Path, names: list[str]) -> None:
        self._folder = folder
        self._names = names

    def scan(self, name: str) -> pl.LazyFrame:
        """The table, lazily, for runs that are too large to read whole."""
        if name not in self._names:
            raise KeyError(unknown("table", name, self._names))
        file = self._folder / f"{name}.parquet"
        try:
            table = pl.scan_parquet(file, glob=False, hive_partitioning=False)
            table.collect_schema()
        except (OSError, pl.exceptions.PolarsError):
            raise InputError(f"{file}: missing or damaged. Run {self._folder / 'scenario.yaml'} again.") from None
        return table

    def __getitem__(self, name: str) -> pl.DataFrame:
        return self.scan(name).collect()

    def __contains__(self, name: object) -> bool:
        return name in self._names

    def __iter__(self) -> Iterator[str]:
        return iter(self._names)

    def __len__(self) -> int:
        return len(self._names)


class Results:
    """The stored results of a run."""

    def __init__(self, folder: str | Path) -> None:
        self.folder = Path(folder)
        self.manifest = read_manifest(self.folder)
        self.tables = StoredTables(self.folder, self.manifest.get("tables", []))

    @cached_property
    def summary(self) -> pl.DataFrame:
        return read_csv(self.folder / "summary.csv", _SUMMARY, LEFT_OUT | {"warning": pl.String})

    @property
    def warnings(self) -> list[str]:
        return self.manifest["warnings"]

    def value(self, federate: str, subject: str, metric: str) -> float | None:
        """One mean from the summary. None where it could not be measured."""
        return rows_named(self.summary, federate=federate, metric=metric, subject=subject)["mean"][0]

    def __repr__(self) -> str:
        return f"<Results {self.manifest.get('name')!r} in {self.folder}>"


def rows_named(rows: pl.DataFrame, **names: str) -> pl.DataFrame:
    """Narrows column by column, so that a KeyError offers only the names that are still possible."""
    for column, wanted in names.items():
        if wanted not in rows[column]:
            raise KeyError(unknown(column, wanted, rows[column].unique()))
        rows = rows.filter(pl.col(column) == wanted)
    return rows


def read_manifest(folder: Path) -> dict[str, Any]:
    """Refuses a folder that is unfinished, damaged or of a newer format."""
    file = folder / "manifest.json"
    try:
        manifest = json.loads(file.read_text(encoding="utf-8-sig"))
        version = manifest["format"]
        newer = version > FORMAT
    except (FileNotFoundError, NotADirectoryError):
        cause = "has no manifest.json, so it holds no finished run" if folder.is_dir() else "is not a folder"
        raise InputError(f"{folder}: this {cause}. Name the folder that a run or study wrote.") from None
    except (OSError, ValueError, KeyError, TypeError, RecursionError):
        raise InputError(f"{file}: damaged. Run {folder / 'scenario.yaml'} again.") from None
    if newer:
        raise InputError(
            f"{file}: these results have format {version}, and this labfed reads up to {FORMAT}. Upgrade labfed."
        )
    return manifest


# A spreadsheet would take text that starts with one of these for a formula; an apostrophe keeps it text.
_FORMULA = r"^('*[=+\-@\t\r])"


def as_text(column: pl.Expr) -> pl.Expr:
    """So that a spreadsheet does not take it for a formula."""
    return column.str.replace(_FORMULA, "'$1")


def write_csv(table: pl.DataFrame, file: Path) -> None:
    table.with_columns(as_text(pl.col(pl.String))).write_csv(file)


def read_csv(file: Path, types: Any, newer: Any = None) -> pl.DataFrame:
    """What `write_csv` wrote. The columns in `types` must all be there; `newer` ones are empty if they are not."""
    newer = newer or {}
    try:
        table = pl.read_csv(file.read_bytes(), schema_overrides=types | newer, infer_schema_length=None)
        table.select(list(types))
    except (OSError, pl.exceptions.PolarsError):
        raise InputError(f"{file}: missing, or changed since labfed wrote it. Run the scenario again.") from None
    table = table.with_columns(pl.lit(None, kind).alias(name) for name, kind in newer.items() if name not in table)
    return table.with_columns(pl.col(pl.String).str.replace("^'" + _FORMULA[1:], "$1").fill_null(""))
