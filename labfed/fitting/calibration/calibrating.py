"""Calibrates a lab: runs the trials, fits the coarse lab, and checks it on other runs."""

from collections.abc import Callable, Iterable, Iterator
from importlib.metadata import version
from typing import Any

import polars as pl

from labfed.errors import InputError
from labfed.fitting.calibration.evidence import Evidence
from labfed.fitting.calibration.file import FORMAT, Calibration, made_for, parameters_of, wanted_by
from labfed.fitting.calibration.fitting import fit_lab
from labfed.fitting.calibration.substitution import check_has_coarse_form
from labfed.fitting.calibration.trials import Bench, Trial, plan, table
from labfed.results.parts import Part
from labfed.running.simulating import refuse_external
from labfed.running.workers import workers_for
from labfed.scenario.scenario import Scenario
from units.parameters.base import unknown

USUAL_RUNS = 18
# The fit takes about as long as this many runs.
_FITTING = 4
_CHECKED = {"mean": "time_in_lab", "p90": "time_in_lab_p90", "rejected": "rejected"}


def calibrate(
    scenario: Scenario,
    name: str,
    *,
    runs: int = USUAL_RUNS,
    jobs: int | None = None,
    progress: Callable[[float, int, list[str]], None] | None = None,
) -> Calibration:
    """`scenario` must have its replays written out."""
    if name not in scenario.members:
        raise InputError(f"{scenario.document.name}: {unknown('federate', name, scenario.members)}")
    check_has_coarse_form(scenario, name)
    refuse_external(scenario)
    fitted_to, held_out = plan(runs)
    done, total = 0, 2 * len(fitted_to) + 3 * len(held_out) + _FITTING

    def step(fitted: float | None = None) -> None:
        nonlocal done
        done += fitted is None
        if progress:
            progress(done + _FITTING * (fitted or 0), total, [])

    step(0)
    with workers_for(runs, jobs, None, "inline") as workers:
        bench = Bench(scenario, name, workers, step)
        bench.gather(fitted_to + held_out)
        fit = fit_lab(Evidence(bench.scenario, name, bench.run(fitted_to)), wanted_by(scenario, name), step)
        done += _FITTING
        checks = compared(name, bench.run(held_out), bench.run(held_out, fit))
    return Calibration.of(
        {
            "format": FORMAT,
            "lab": name,
            "unit": scenario.members[name].unit,
            "scenario": scenario.name,
            "runs": runs,
            "labfed": version("labfed"),
            "made_for": made_for(scenario, name).model_dump(),
            "fit": {"checks": checks} | fit,
            "parameters": parameters_of(scenario, name),
        }
    )


def compared(name: str, *levels: Iterable[tuple[Trial, Part]]) -> list[dict[str, Any]]:
    """The detailed runs and then the coarse ones, as the `checks` of a calibration."""
    rows = [(level, *row) for level, parts in enumerate(levels) for row in _figures(name, parts)]
    figures = pl.DataFrame(sorted(rows), ["level", "number", "case", "metric", "value"], orient="row")
    checks = []
    for (case,), of_case in figures.group_by("case", maintain_order=True):
        check: dict[str, Any] = {"case": case, "runs": of_case["number"].n_unique()}
        for key, metric in _CHECKED.items():
            means = (of_case.filter(level=level, metric=metric).select(pl.mean("value")).item() for level in (0, 1))
            check[key] = [float(f"{mean or 0:.5g}") for mean in means]
        checks.append(check)
    return checks


def _figures(name: str, parts: Iterable[tuple[Trial, Part]]) -> Iterator[tuple[int, str, str, float]]:
    for trial, part in parts:
        figures = table(part, "figures").filter(federate=name, subject="all").select("metric", "value")
        yield from ((trial.number, trial.label, metric, value) for metric, value in figures.iter_rows())
