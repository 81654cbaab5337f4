"""Puts a report together, and writes it."""

from collections.abc import Sequence
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import jinja2
from markupsafe import Markup

from labfed.errors import InputError
from labfed.new_files import write_files
from labfed.presenting.report.additions import additions
from labfed.presenting.report.blocks import Chart, Page, Section, charts_in
from labfed.presenting.report.findings import findings
from labfed.presenting.report.flow import flow
from labfed.presenting.report.forecast import forecast
from labfed.presenting.report.journeys import journeys
from labfed.presenting.report.method import method
from labfed.presenting.report.replay import replay
from labfed.presenting.report.resources import resources
from labfed.presenting.report.run import Run
from labfed.presenting.report.time_spent import TimeSpent, time_spent
from labfed.presenting.report.turnaround import turnaround
from labfed.results.results import Results, read_manifest
from units.parameters.quantities import duration_text

PAGE = Path(__file__).with_name("page")


def draw_report(folder: str | Path) -> Path:
    """Write report.html into the results folder of a run or a study."""
    file = Path(folder) / "report.html"
    html = _html(page_of(Path(folder)))
    write_files({file: lambda draft: draft.write_text(html, encoding="utf-8")}, force=True)
    return file


def charts_of(folder: Path) -> dict[str, Chart]:
    return {chart.title: chart for section in page_of(folder).sections for chart in charts_in(section.blocks)}


def page_of(folder: Path) -> Page:
    try:
        if read_manifest(folder)["kind"] == "study":
            from labfed.presenting.report.study import study_page

            page = study_page(folder)
        else:
            page = _run_page(Run(Results(folder)))
    except FileNotFoundError as error:
        raise InputError(
            f"{error.filename}: missing from the results. Restore it, or run the scenario again."
        ) from None
    page.sections = [section for section in page.sections if section.blocks]
    return page


def _run_page(run: Run) -> Page:
    manifest, count = run.manifest, run.manifest["replications"]
    intervals = f"{count} replications; ± is a 95% confidence interval" if count > 1 else "one replication"
    subtitle = (
        f"{duration_text(manifest['periods_ms']['duration'])} measured from {run.measured_from:%Y-%m-%d}; {intervals}"
    )
    spent = TimeSpent(run) if run.pooled else None
    charts: Sequence[Section] = ()
    if spent:
        charts = [
            turnaround(run),
            time_spent(run, spent),
            flow(run),
            resources(run),
            replay(run, spent),
            journeys(run),
            additions(run),
        ]
    return Page(
        manifest["name"],
        subtitle,
        [findings(run, spent), forecast(run), *charts, method(run.results.folder, manifest, run.scenario)],
    )


def _html(page: Page) -> str:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(PAGE), autoescape=True, trim_blocks=True, lstrip_blocks=True
    )
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":"), "allow_nan": False}
    environment.filters["kind"] = lambda block: type(block).__name__
    # Read as a file, since importing Plotly would only cost time.
    plotly: Any = find_spec("plotly")
    files = {"plotly": Path(plotly.origin).with_name("package_data") / "plotly.min.js"}
    files |= {"style": PAGE / "page.css", "charts": PAGE / "charts.js", "replay": PAGE / "replay.js"}
    ours = {name: Markup(file.read_text(encoding="utf-8")) for name, file in files.items()}
    return environment.get_template("page.html").render(page=page, **ours)
