"""What a run with a calibrated coarse lab must say."""

from collections.abc import Iterator
from math import sqrt
from typing import TYPE_CHECKING, Any

from labfed.fitting.calibration.file import CalibrationFile, some_of
from labfed.fitting.calibration.holidays import is_partly_open_on_holidays
from labfed.scenario.scenario import Scenario
from units.parameters.quantities import WEEK

if TYPE_CHECKING:
    import polars as pl

# A calibration whose own check is further out than this is called poor.
_POOR = 0.1


def standing_warnings(scenario: Scenario, name: str, file: CalibrationFile, changes: list[str]) -> Iterator[str]:
    """Those that are known before the run."""
    if changes:
        yield (
            f"its calibration is out of date, since this has changed: {some_of(changes)}. The results are those of "
            "the lab as it was. Run labfed calibrate again."
        )
    if dated := list(_dated(scenario.members[name].written)):
        yield f"a coarse lab repeats one week, so it does not feel the dates of {some_of(dated)}. Use the detailed lab."
    if is_partly_open_on_holidays(scenario.members[name].parameters):
        yield "a coarse lab closes on its holidays, although some of this lab's staff work then. Use the detailed lab."
    detailed, coarse = file.fit.checks[0].mean if file.fit.checks else (0, 0)
    if abs(coarse - detailed) > _POOR * detailed:
        yield (
            f"its calibration fits poorly: the mean time in the lab was {coarse:.3g} h against the detailed lab's "
            f"{detailed:.3g} h. Calibrate with more --runs, or use the detailed lab."
        )


def _dated(written: Any, path: str = "") -> Iterator[str]:
    for key, value in sorted(written.items()) if isinstance(written, dict) else ():
        if key == "exceptions" and value:
            yield path + key
        yield from _dated(value, f"{path}{key}.")


def coarse_warnings(scenario: Scenario, figures: "pl.DataFrame") -> list[str]:
    """`figures` is the summary, or the replications' figures."""
    warnings: list[str] = []
    for name, member in scenario.members.items():
        if member.unit.lower() == "coarse" and (fit := getattr(member.parameters, "fit", None)):
            found = [*fit.warnings, *_out_of_range(scenario, fit.demand, figures.filter(federate=name))]
            warnings += [f"{name}: {warning}" for warning in found]
    return warnings


def _out_of_range(scenario: Scenario, demand: dict[str, tuple[float, float]], figures: "pl.DataFrame") -> Iterator[str]:
    import polars as pl

    value = "mean" if "mean" in figures.columns else "value"
    counts = figures.filter(pl.col("metric").is_in(["specimens", "tests"])).group_by("metric", "subject")
    seen = {
        f"test: {subject.removeprefix('test: ')}" if metric == "tests" else subject: count
        for metric, subject, count in counts.agg(pl.mean(value)).iter_rows()
    }
    weeks, outside = scenario.file.duration / WEEK, {}
    for subject, (least, most) in demand.items():
        count = seen.get(subject) or 0
        # Part of a week may be only its busy days, or only its quiet ones.
        least_count, most_count = least * int(weeks), most * -(-weeks // 1)
        if not least_count - 2 * sqrt(least_count) <= count <= most_count + 2 * sqrt(most_count):
            outside[subject] = f"{count / weeks:,.0f} a week, against {least:,.0f} to {most:,.0f}"
    if outside:
        named = [outside["all"]] if "all" in outside else [f"{subject}, {text}" for subject, text in outside.items()]
        yield (
            f"its load lies outside the range that it was calibrated for ({'; '.join(named[:4])}), so its times may "
            "be far out. Run labfed calibrate on this scenario, or use the detailed lab."
        )
