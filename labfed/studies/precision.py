"""How many replications a stated precision calls for. It looks only at whole stages, so --jobs cannot matter."""

from math import ceil, inf
from typing import Any

import polars as pl
from polars import col

from labfed.studies.headlines import in_unit, key_of
from labfed.studies.sentences import rows_of
from labfed.studies.study import Study
from labfed.studies.variant_runs import VariantRun


def precision_reached(
    study: Study, runs: list[VariantRun], figure: dict[str, Any], count: int
) -> dict[str, Any] | None:
    """The half-width `wanted`, the `widest` so far and whose it is, as the manifest holds them."""
    if not study.precision:
        return None
    key, first = key_of(figure), runs[0]
    baseline = first.estimates(count, key)
    wanted = wanted_half_width(study, figure, float(rows_of(baseline.summary, figure)["mean"].sum()))
    # An overloaded variant has no steady figure to be precise about, and would only drive the study to its cap.
    steady = [run for run in runs[1:] if not run.is_overloaded(count)] or runs[1:]
    intervals, certain = {}, []
    for run in steady:
        own = run.estimates(count, key)
        rows = rows_of(run.compared(own, first, baseline, chance_alone=True), figure)
        intervals[run.variant.name] = rows.with_columns(mean="difference")
        certain.append((baseline.exact and own.exact) or run.is_the_same_model(first))
    intervals = intervals or {first.variant.name: rows_of(baseline.summary, figure)}
    half = pl.max_horizontal(col("ci_high") - col("mean"), col("mean") - col("ci_low"))
    halves = {name: rows.select(half).item() for name, rows in intervals.items() if len(rows)}
    known = {name: half for name, half in sorted(halves.items()) if half is not None}
    whose = max(known, key=known.__getitem__, default=None)
    widest = known.get(whose or "")
    # A variant that has the figure but too few values for an interval has not reached the precision.
    lacking = [name for name, rows in intervals.items() if rows["replications"].sum() == 1]
    whose, widest = (min(lacking), None) if lacking and (widest or 0) <= wanted else (whose, widest)
    # Replications that all came out alike may not yet have met what is rare.
    met = widest is not None and widest <= wanted and (widest > 0 or all(certain or [baseline.exact]))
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
    shortfall = min(reached["widest"] / reached["wanted"], 2) if reached["wanted"] and reached["widest"] else 2
    return min(max(ceil(count * shortfall**2), ceil(count * 1.1)), 2 * count, reached["max_replications"])
