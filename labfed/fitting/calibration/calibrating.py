"""Calibrates a lab: runs the trials, fits the coarse lab, and checks it on other runs."""

from importlib.metadata import version
from typing import Any

import polars as pl

from labfed.errors import InputError
from labfed.fitting.calibration.evidence import Evidence
from labfed.fitting.calibration.file import FORMAT, Calibration, made_for, parameters_of, wanted_by
from labfed.fitting.calibration.pathways import fit_lab
from labfed.fitting.calibration.substitution import check_has_coarse_form
from labfed.fitting.calibration.trials import Bench, plan
from labfed.running.progress import Progress
from labfed.running.runner import Runner
from labfed.running.simulating import refuse_external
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
    progress: Progress | None = None,
) -> Calibration:
    """`scenario` must have its replays written out."""
    if name not in scenario.members:
        raise InputError(f"{scenario.document.name}: {unknown('federate', name, scenario.members)}")
    check_has_coarse_form(scenario, name)
    refuse_external(scenario)
    fitted_to, held_out = plan(runs)
    total = 2 * len(fitted_to) + 3 * len(held_out) + _FITTING
    with Runner(total, jobs=jobs, progress=progress) as runner:
        bench = Bench(scenario, name, runner)
        bench.gather(fitted_to + held_out)
        evidence = Evidence(bench.scenario, name, bench.run(fitted_to))
        fit = fit_lab(evidence, wanted_by(scenario, name), lambda share: runner.tell(_FITTING * share))
        runner.done += _FITTING
        checks = _checks(bench.figures(held_out), bench.figures(held_out, fit))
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


def _checks(*levels: pl.DataFrame) -> list[dict[str, Any]]:
    """The detailed lab's figures and then the coarse one's, as the `checks` of a calibration."""
    checks = []
    for (case,), of_case in levels[0].group_by("case", maintain_order=True):
        check: dict[str, Any] = {"case": case, "runs": of_case["replication"].n_unique()}
        for key, metric in _CHECKED.items():
            means = (level.filter(case=case, metric=metric).select(pl.mean("value")).item() for level in levels)
            check[key] = [float(f"{mean or 0:.5g}") for mean in means]
        checks.append(check)
    return checks
