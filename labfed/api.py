"""labfed from Python, and the one place where the steps are put together for it and for the commands:

file → scenario → coarse labs swapped in → run → results → findings → report
"""

import atexit
import json
import shutil
import tempfile
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, TypeVar

from labfed.errors import InputError
from labfed.fitting.preparing import swapped_variants
from labfed.presenting.findings import Findings, findings_of, open_results
from labfed.results.results import Results
from labfed.running.checking_units import check_ready_units
from labfed.running.progress import Progress
from labfed.running.run import run_scenario
from labfed.running.simulating import refuse_external
from labfed.scenario.overrides import Overrides
from labfed.scenario.scenario import Scenario, load_scenario
from labfed.studies import running
from labfed.studies.results import StudyResults
from labfed.studies.study import Study, load_study

if TYPE_CHECKING:
    from plotly.graph_objects import Figure

__all__ = ["charts", "check_units", "open_results", "run", "run_study"]

Stored = TypeVar("Stored", Results, StudyResults)


def run(
    scenario: Scenario | str | Path | Mapping[str, Any],
    *,
    out: str | Path | None = None,
    changes: Mapping[str, Any] | None = None,
    seed: int | None = None,
    replications: int | None = None,
    deploy: Literal["inline", "processes"] | None = None,
    jobs: int | None = None,
    cluster: str | None = None,
    report: bool = True,
    force: bool = False,
    progress: Callable[[float, int], object] | None = None,
) -> Results:
    """Run a scenario. Without `out`, its results last until Python exits, and have no report.

    `progress(done, total)` is called as replications go by. An exception raised in it cancels the run.
    """
    options = _options(jobs, cluster, force, progress)
    given = {"seed": seed, "replications": replications, "deploy": deploy}
    given = {key: value for key, value in given.items() if value is not None}
    loaded = _loaded(scenario).changed({**(changes or {}), **given})
    return _stored(out, report, lambda folder: store_run(loaded, folder, **options))


def run_study(
    study: str | Path | Mapping[str, Any],
    *,
    out: str | Path | None = None,
    changes: Mapping[str, Any] | None = None,
    seed: int | None = None,
    replications: int | None = None,
    deploy: Literal["inline", "processes"] | None = None,
    jobs: int | None = None,
    cluster: str | None = None,
    report: bool = True,
    force: bool = False,
    progress: Callable[[float, int], object] | None = None,
) -> StudyResults:
    """Run a study, or resume it in `out`. `changes` apply to every variant, and `progress` is as for `run`."""
    options = _options(jobs, cluster, force, progress)
    settings = [f"{key}={json.dumps(value, default=_plain)}" for key, value in (changes or {}).items()]
    loaded = load_study(study, Overrides(seed, replications, deploy, (), settings))
    return _stored(out, report, lambda folder: store_study(loaded, folder, **options))


def charts(results: Results | StudyResults) -> dict[str, "Figure"]:
    """The report's charts as Plotly figures, by title."""
    from plotly.graph_objects import Figure

    from labfed.presenting.report import charts_of

    return {title: Figure(chart.data, chart.layout) for title, chart in charts_of(findings_of(results)).items()}


def check_units(scenario: Scenario | str | Path | Mapping[str, Any]) -> None:
    """Run a short scenario five ways. Raises AssertionError, naming the unit, unless each of its units
    repeats itself, conserves specimens, and depends neither on where windows end nor on its process."""
    check_ready_units(_ready({"": _loaded(scenario)}, {})[""])


def store_run(scenario: Scenario, out: Path, **options: Any) -> Results:
    """Swap in any coarse labs, and run. `options` are those of `run_scenario`."""
    return run_scenario(_ready({"": scenario}, options)[""], out, **options)


def store_study(study: Study, out: Path, **options: Any) -> StudyResults:
    """As `store_run`. The variants share their calibrations."""
    ready = _ready({variant.name: variant.scenario for variant in study.variants}, options)
    return running.run_study(study, ready, out, **options)


def add_report(findings: Findings) -> None:
    """New results have no report. A study that was done already keeps the one that it has."""
    from labfed.presenting.report import draw_report

    if not (findings.results.folder / "report.html").exists():
        draw_report(findings)


def _loaded(scenario: Scenario | str | Path | Mapping[str, Any]) -> Scenario:
    return scenario if isinstance(scenario, Scenario) else load_scenario(scenario)


def _ready(scenarios: dict[str, Scenario], options: dict[str, Any]) -> dict[str, Scenario]:
    for scenario in scenarios.values():
        refuse_external(scenario)
    return swapped_variants(scenarios, options.get("progress"), options.get("jobs"))


def _plain(value: Any) -> Any:
    return value.tolist() if hasattr(value, "tolist") else str(value)


def _options(
    jobs: int | None, cluster: str | None, force: bool, progress: Callable[[float, int], object] | None
) -> dict[str, Any]:
    if jobs is not None and jobs < 1:
        raise InputError(f"jobs: expected 1 or more, not {jobs}. Leave it out to use every core.")
    tell: Progress | None = None if progress is None else lambda done, total, _: progress(done, total)
    return {"jobs": jobs, "cluster": cluster, "force": force, "progress": tell}


def _stored(out: str | Path | None, report: bool, write: Callable[[Path], Stored]) -> Stored:
    if out is not None:
        results = write(Path(out))
        if report:
            add_report(findings_of(results))
        return results
    folder = Path(tempfile.mkdtemp(prefix="labfed-"))
    try:
        results = write(folder)
    except BaseException:
        shutil.rmtree(folder, ignore_errors=True)
        raise
    # A table or a variant taken from the results reads the folder later, so it is kept until Python exits.
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    return results
