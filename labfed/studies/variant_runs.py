"""A variant on its way through a study: its scenario as run, and its stored replications."""

from dataclasses import dataclass

import polars as pl

from labfed.results.parts import Parts
from labfed.results.summary import completed
from labfed.results.warnings import Diagnosis
from labfed.running.tasks import Parcel
from labfed.studies.comparison import FigureKey, differences
from labfed.studies.poisson import FROM_COLLECTION, TIME_IN_LAB
from labfed.studies.study import Variant


@dataclass(frozen=True)
class VariantRun:
    variant: Variant
    parcel: Parcel
    fingerprint: str
    parts: Parts

    def figures(self, count: int, only: FigureKey | None = None) -> pl.DataFrame:
        """Those of the first `count` replications."""
        numbers = list(range(1, count + 1))
        figures = self.meaningful(self.parts.read("figures", numbers))
        if only:
            figures = figures.filter(federate=only[0], subject=only[1], metric=only[2])
        return completed(figures, numbers)

    def is_overloaded(self, count: int) -> bool:
        trends = self.parts.read("trends", list(range(1, count + 1)))
        return bool(Diagnosis(self.parcel.scenario, trends, count).overloaded)

    def meaningful(self, rows: pl.DataFrame) -> pl.DataFrame:
        """Poisson arrivals begin at reception, so a time from collection would mislead."""
        return rows.filter(~pl.col("metric").str.contains(FROM_COLLECTION)) if self.variant.poisson else rows

    def compared(self, figures: pl.DataFrame, baseline: pl.DataFrame | None) -> pl.DataFrame:
        if self.variant.poisson:
            figures = figures.filter(pl.col("metric").str.contains(TIME_IN_LAB))
        rows = differences(figures, baseline, paired=self.variant.paired)
        return rows.with_columns(variant=pl.lit(self.variant.name), paired=pl.lit(self.variant.paired))
