"""Running from Python. The commands `run` and `study` call the same functions, and print."""

import atexit
import json
import shutil
import tempfile
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, TypeVar

from labfed.errors import InputError
from labfed.results.results import Results, read_manifest
from labfed.running.run import run_scenario
from labfed.scenario.overrides import Overrides
from labfed.scenario.scenario import Scenario, load_scenario
from labfed.studies import running
from labfed.studies.results import StudyResults
from labfed.studies.study import load_study

if TYPE_CHECKING:
    from plotly.graph_objects import Figure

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
) -> Results:
    """Run a scenario. Without `out`, its results last until Python exits, and have no report."""
    _check_jobs(jobs)
    loaded = scenario if isinstance(scenario, Scenario) else load_scenario(scenario)
    given = {"seed": seed, "replications": replications, "deploy": deploy}
    loaded = loaded.changed({**(changes or {}), **{key: value for key, value in given.items() if value is not None}})
    return _stored(
        out,
        lambda folder: run_scenario(
            loaded, folder, jobs=jobs, cluster=cluster, report=report and out is not None, force=force
        ),
    )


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
) -> StudyResults:
    """Run a study, or resume it in `out`. `changes` apply to every variant."""
    _check_jobs(jobs)
    settings = [f"{key}={json.dumps(value, default=_plain)}" for key, value in (changes or {}).items()]
    loaded = load_study(study, Overrides(seed, replications, deploy, (), settings))
    return _stored(
        out,
        lambda folder: running.run_study(
            loaded, folder, jobs=jobs, cluster=cluster, report=report and out is not None, force=force
        ),
    )


def open_results(folder: str | Path) -> Results | StudyResults:
    """The results that a run or a study stored."""
    return StudyResults(folder) if read_manifest(Path(folder)).get("kind") == "study" else Results(folder)


def charts(results: Results | StudyResults) -> dict[str, "Figure"]:
    """The report's charts as Plotly figures, by title."""
    from plotly.graph_objects import Figure

    from labfed.presenting.report import charts_of

    return {title: Figure(chart.data, chart.layout) for title, chart in charts_of(results.folder).items()}


def _plain(value: Any) -> Any:
    return value.tolist() if hasattr(value, "tolist") else str(value)


def _check_jobs(jobs: int | None) -> None:
    if jobs is not None and jobs < 1:
        raise InputError(f"jobs: expected 1 or more, not {jobs}. Leave it out to use every core.")


def _stored(out: str | Path | None, write: Callable[[Path], Stored]) -> Stored:
    if out is not None:
        return write(Path(out))
    folder = Path(tempfile.mkdtemp(prefix="labfed-"))
    try:
        results = write(folder)
    except BaseException:
        shutil.rmtree(folder, ignore_errors=True)
        raise
    # A table or a variant taken from the results reads the folder later, so it is kept until Python exits.
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    return results
