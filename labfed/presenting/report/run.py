"""A stored run, as the report's sections ask about it."""

from datetime import datetime, timedelta
from functools import cached_property
from typing import Any

import polars as pl
from polars import col

from labfed.presenting.report.blocks import Figure, Table
from labfed.reading.document import read_document
from labfed.results.figure_text import figure_text
from labfed.results.own_metrics import own_metrics
from labfed.results.results import Results
from units.parameters.quantities import parse_duration

# Charts of distributions pool this many replications at most; figures always come from all of them.
MOST_POOLED = 10
# Past this many federates, labs or resources, charts show the first and say so.
MOST_CHARTED = 30


class Run:
    def __init__(self, results: Results) -> None:
        self.results = results
        self.manifest = manifest = results.manifest
        self.federates: dict[str, dict[str, Any]] = manifest["federates"]
        periods = {name: timedelta(milliseconds=length) for name, length in manifest["periods_ms"].items()}
        self.start = datetime.fromisoformat(manifest["start"])
        self.measured_from = self.start + periods["warm_up"]
        self.measured_to = self.measured_from + periods["duration"]
        self.end = self.measured_to + periods["follow_up"]
        self.pooled = min(len(manifest["table_replications"]), MOST_POOLED)
        self.rows = {
            (row["federate"], row["subject"], row["metric"]): row for row in results.summary.iter_rows(named=True)
        }
        labs = [name for name in self.federates if self.mean(name, "all", "specimens")]
        self.labs = labs[:MOST_CHARTED]
        self.own_metrics = own_metrics(results)
        self._tables: dict[str, pl.DataFrame] = {}

    def has(self, table: str) -> bool:
        return table in self.results.tables

    def table(self, name: str) -> pl.DataFrame:
        """The pooled replications' rows."""
        if name not in self._tables:
            self._tables[name] = self.results.tables.scan(name).filter(col("replication") <= self.pooled).collect()
        return self._tables[name]

    def first(self, name: str) -> pl.DataFrame:
        return self.table(name).filter(replication=1)

    def measured(self, column: str) -> pl.Expr:
        return col(column).is_between(self.measured_from, self.measured_to, closed="left")

    @cached_property
    def scenario(self) -> dict[str, Any]:
        """As plain data: drawing a report never runs a user's code."""
        return read_document(self.results.folder / "scenario.yaml").data

    @cached_property
    def week(self) -> tuple[datetime, datetime]:
        """The week that timelines and the replay show: the first that is measured."""
        return self.measured_from, min(self.measured_from + timedelta(weeks=1), self.end)

    def is_a(self, federate: str, unit: str) -> bool:
        return self.federates[federate]["unit"].lower() == unit

    def on_time_window(self, transit: str) -> int:
        """How early its patients may arrive, and still be on time."""
        from units.transit.parameters import Parameters

        written = self.scenario["federates"][transit].get("window")
        return Parameters.model_fields["window"].default if written is None else parse_duration(written)

    @property
    def pooled_text(self) -> str:
        if self.pooled == self.manifest["replications"]:
            return "All replications together." if self.pooled > 1 else ""
        return f"The first {self.pooled} replications together." if self.pooled > 1 else "The first replication."

    def mean(self, federate: str, subject: str, metric: str) -> float | None:
        return self.rows.get((federate, subject, metric), {}).get("mean")

    def text(self, federate: str, subject: str, metric: str) -> str:
        row = self.rows.get((federate, subject, metric))
        return figure_text(row["mean"], row["ci_low"], row["ci_high"], row["unit"]) if row else ""

    def cell(self, federate: str, subject: str, metric: str) -> Figure | str:
        key = (federate, subject, metric)
        return Figure(self.text(*key), key) if key in self.rows else ""

    def subjects(self, federate: str, metric: str) -> list[str]:
        return [key[1] for key in self.rows if key[0] == federate and key[2] == metric]

    def figures(self, federate: str, title: str, subjects: list[str], headings: dict[str, str]) -> Table:
        metrics = [
            metric for metric in headings if any((federate, subject, metric) in self.rows for subject in subjects)
        ]
        rows = [[subject, *(self.cell(federate, subject, metric) for metric in metrics)] for subject in subjects]
        return Table([title, *(headings[metric] for metric in metrics)], rows)


def number_inside(spans: pl.DataFrame, start: str, end: str, times: pl.Series) -> list[int]:
    """How many of the spans cover each time. One with no end is still open."""
    began = spans[start].sort().search_sorted(times, "right").cast(pl.Int64)
    ended = spans[end].drop_nulls().sort().search_sorted(times, "right").cast(pl.Int64)
    return (began - ended).to_list()
