"""How far a coarse lab may put a difference out, going by the checks of its calibration.

A coarse lab varies less than the lab that it stands for, so chance alone gives intervals that are far too narrow. Each
check has an error: the coarse figure less the detailed one. An error that all cases share drops out of a difference. So
the *margin* of a difference is the most by which a case's error departs from that of the scenario as it is. The margin
of a figure itself is the largest error.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import polars as pl
from polars import col

from labfed.results.figure_text import figure_text
from labfed.scenario.scenario import Scenario

_TIMES = r"^(turnaround(_in_lab|_median|_p90|_sd)?|(lab_turnaround|time_in_lab)(_median|_p90|_sd)?)$"
_OTHERS = r"^(within_|unfinished$|rejected$|(lab_)?throughput$)"
_MOST_TIMES_OVER = 10


@dataclass(frozen=True)
class CoarseError:
    """Hours, for the mean and for the 90th percentile of the time in the lab."""

    level: dict[str, float]
    of_a_difference: dict[str, float]
    of_a_figure: dict[str, float]

    @classmethod
    def of(cls, checks: list[dict[str, Any]]) -> "CoarseError":
        """The first check is of the scenario as it is."""
        errors = {kind: [check[kind][1] - check[kind][0] for check in checks] for kind in ("mean", "p90")}
        return cls(
            {kind: checks[0][kind][0] for kind in errors},
            {kind: max(abs(each - own[0]) for each in own) for kind, own in errors.items()},
            {kind: max(map(abs, own)) for kind, own in errors.items()},
        )


def coarse_errors(scenarios: Iterable[Scenario]) -> dict[str, CoarseError]:
    """For each lab that is coarse in any of them."""
    members = (member for scenario in scenarios for member in scenario.members.values())
    return {one.name: CoarseError.of(one.declared.known_errors) for one in members if one.declared.known_errors}


def margins(rows: pl.DataFrame, errors: dict[str, CoarseError], *, both_coarse: bool) -> pl.Series:
    """What to add to each side of the interval of each row's `difference`."""
    metric, gap = col("metric"), col("difference").abs()
    each = [pl.lit(0.0)]
    for lab, error in errors.items():
        hours = error.of_a_difference if both_coarse else error.of_a_figure
        # No check measures the other figures. They are taken to be out by the same share as the time in the lab.
        moved = rows.filter(federate=lab, subject="all", metric="time_in_lab").select(gap.max()).item() or 0
        times_over = min(hours["mean"] / moved, _MOST_TIMES_OVER) if moved else _MOST_TIMES_OVER
        of_a_time = pl.when(metric.str.contains(_TIMES)).then(_for_a_time(error, hours))
        margin = of_a_time.when(metric.str.contains(_OTHERS)).then(gap * times_over)
        each.append(pl.when(col("federate").is_in([lab, "all"]), ~col("identical")).then(margin))
    return rows.with_columns(margin=pl.max_horizontal(each))["margin"]


def margin_of_a_figure(row: dict[str, Any], errors: dict[str, CoarseError]) -> float:
    """For a row of the summary. A share is taken to be out by as many points as the mean time is in a hundred."""
    frame, found = pl.DataFrame([{key: row[key] for key in ("metric", "mean")}]), [0.0]
    for error in (error for lab, error in errors.items() if row["federate"] in (lab, "all")):
        relative = error.of_a_figure["mean"] / (error.level["mean"] or 1)
        of_a_time = pl.when(col("metric").str.contains(_TIMES)).then(_for_a_time(error, error.of_a_figure))
        margin = of_a_time.when(col("metric").str.contains(_OTHERS)).then(
            relative * (1 if row["unit"] == "share" else row["mean"])
        )
        found.append(frame.select(margin).item() or 0)
    return max(found)


def coarse_sentences(errors: dict[str, CoarseError]) -> list[str]:
    """For a study's findings."""
    return [
        f"{lab} is simulated coarsely. Each interval of a difference in its mean time includes ± "
        f"{figure_text(error.of_a_difference['mean'], None, None, 'h')} for the error of its calibration, which more "
        f"replications cannot reduce. For a smaller difference, run the study with --use {lab}=detailed."
        for lab, error in errors.items()
    ]


def _for_a_time(error: CoarseError, hours: dict[str, float]) -> pl.Expr:
    """A group that is slower than the lab as a whole is out by so much more."""
    mean, p90 = (hours[kind] * (col("mean") / (error.level[kind] or 1)).clip(1) for kind in ("mean", "p90"))
    return pl.when(col("metric").str.contains("_(p90|sd)$")).then(p90).otherwise(mean)
