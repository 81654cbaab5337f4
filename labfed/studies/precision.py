"""How many replications a stated precision calls for. It looks only at whole stages, so --jobs cannot matter."""

from math import ceil, inf
from typing import Any

import polars as pl

from labfed.results.figures import KEY
from labfed.results.summary import with_intervals
from labfed.studies.headlines import in_unit, key_of
from labfed.studies.study import Study
from labfed.studies.variant_runs import VariantRun


def precision_reached(
    study: Study, runs: list[VariantRun], figure: dict[str, Any], count: int
) -> dict[str, Any] | None:
    """The half-width `wanted`, the `widest` so far and whose it is, as the manifest holds them."""
    if not study.precision:
        return None
    baseline = runs[0].figures(count, key_of(figure))
    wanted = wanted_half_width(study, figure, baseline.select(pl.col("value").mean()).item() or 0)
    # An overloaded variant has no steady figure to be precise about, and would only drive the study to its cap.
    steady = [run for run in runs[1:] if not run.is_overloaded(count)] or runs[1:]
    intervals = {one.variant.name: one.compared(one.figures(count, key_of(figure)), baseline) for one in steady}
    intervals = intervals or {runs[0].variant.name: with_intervals(baseline, KEY)}
    halves = {
        name: rows.select((pl.col("ci_high") - pl.col("ci_low")) / 2).item()
        for name, rows in intervals.items()
        if len(rows)
    }
    known = {name: half for name, half in sorted(halves.items()) if half is not None}
    whose = max(known, key=known.__getitem__, default=None)
    widest = known.get(whose or "")
    # A variant that has the figure but too few values for an interval has not reached the precision.
    lacking = [name for name, rows in intervals.items() if rows["replications"].sum() == 1]
    whose, widest = (min(lacking), None) if lacking and (widest or 0) <= wanted else (whose, widest)
    met = widest is not None and widest <= wanted
    cap = study.precision.max_replications
    return {"wanted": wanted, "widest": widest, "variant": whose, "met": met, "max_replications": cap}


def wanted_half_width(study: Study, figure: dict[str, Any], baseline_mean: float) -> float:
    """In the figure's unit. A percentage is of the baseline's mean."""
    if not study.precision:
        return inf
    within = study.precision.within
    if within.kind == "%":
        return within.size * abs(baseline_mean)
    return in_unit(within, figure, study, ("precision", "within"))


def next_stage(reached: dict[str, Any] | None, count: int) -> int:
    """`count` again when the study is done."""
    if not reached or reached["met"] or reached["widest"] is None:
        return count
    # An interval narrows with the root of the count, but a few replications judge that poorly: at most double.
    shortfall = min(reached["widest"] / reached["wanted"], 2) if reached["wanted"] else 2
    return min(max(ceil(count * shortfall**2), ceil(count * 1.1)), 2 * count, reached["max_replications"])
