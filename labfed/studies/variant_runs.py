"""A variant on its way through a study: its scenario as run, and its stored replications."""

from dataclasses import dataclass

import polars as pl

from labfed.results.parts import Parts
from labfed.results.summary import Estimates, completed
from labfed.results.warnings import Diagnosis
from labfed.running.tasks import Parcel
from labfed.studies.coarse_error import coarse_errors, margins
from labfed.studies.comparison import FigureKey, differences, with_intervals_of_differences, with_left_out
from labfed.studies.poisson import FROM_COLLECTION, TIME_IN_LAB
from labfed.studies.study import Variant


@dataclass(frozen=True)
class VariantRun:
    variant: Variant
    parcel: Parcel
    fingerprint: str
    parts: Parts

    def figures(self, count: int) -> pl.DataFrame:
        """Those of the first `count` replications."""
        numbers = list(range(1, count + 1))
        return completed(self.meaningful(self.parts.read("figures", numbers)), numbers)

    def estimates(self, count: int, near: FigureKey | None = None) -> Estimates:
        """Of every figure, or only of those that are needed to compare the one that they are `near`."""
        only = (pl.col("federate") == near[0]) & pl.col("subject").is_in([near[1], "all"]) if near else None
        return self.parts.estimates(self.parcel.scenario, count, only)

    def is_overloaded(self, count: int) -> bool:
        trends = self.parts.read("trends", list(range(1, count + 1)))
        return bool(Diagnosis(self.parcel.scenario, trends, count).overloaded)

    def meaningful(self, rows: pl.DataFrame) -> pl.DataFrame:
        """Poisson arrivals begin at reception, so a time from collection would mislead."""
        return rows.filter(~pl.col("metric").str.contains(FROM_COLLECTION)) if self.variant.poisson else rows

    def is_the_same_model(self, other: "VariantRun") -> bool:
        """However it is written. Replications that merely came out alike may not have met what differs."""
        ours, theirs = (
            (
                {name: (member.unit, member.parameters) for name, member in run.parcel.scenario.members.items()},
                run.parts.facts(1)["digest"],
            )
            for run in (self, other)
        )
        return self.fingerprint == other.fingerprint or ours == theirs

    def compared(
        self, own: Estimates, other: "VariantRun", theirs: Estimates, *, chance_alone: bool = False
    ) -> pl.DataFrame:
        """Each figure's difference from the other variant's. An interval takes in the error of any coarse lab."""
        values = self.meaningful(own.values)
        if self.variant.poisson:
            values = values.filter(pl.col("metric").str.contains(TIME_IN_LAB))
        paired, same = self.variant.paired and other.variant.paired, self.is_the_same_model(other)
        rows = differences(values, None if other is self else theirs.values, paired=paired, same_model=same and paired)
        scenarios = self.parcel.scenario, other.parcel.scenario
        if not chance_alone and (errors := coarse_errors(scenarios)):
            both = all(coarse_errors([one]) == errors for one in scenarios)
            rows = with_intervals_of_differences(rows, margins(rows, errors, both_coarse=both))
        rows = with_left_out(rows, own.summary, theirs.summary)
        return rows.with_columns(variant=pl.lit(self.variant.name), paired=pl.lit(self.variant.paired))
