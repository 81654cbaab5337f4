"""A study's report: what differs from the baseline, by how much, and at what cost."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import polars as pl
from polars import col

from labfed.presenting.report import variants as charts
from labfed.presenting.report.blocks import Block, Figure, Heading, Page, Section, Table, Text, choice
from labfed.presenting.report.coarse import known_error
from labfed.presenting.report.compared import Compared
from labfed.presenting.report.costs import costs
from labfed.presenting.report.grids import grids
from labfed.presenting.report.method import method
from labfed.reading.document import read_document
from labfed.results.figure_text import cost_text
from labfed.studies.results import StudyResults

_KEY = ["federate", "subject", "metric"]
# Rows of tables in the whole menu of metrics, which keeps the file small however many variants there are.
_MOST_ROWS = 1500
_EVERYDAY = [
    "turnaround",
    "turnaround_p90",
    "lab_turnaround",
    "time_in_lab",
    "within_target",
    "rejected",
    "unfinished",
    "throughput",
]


def study_page(folder: Path) -> Page:
    results = StudyResults(folder)
    manifest = results.manifest
    count = manifest["replications"]
    subtitle = f"{len(manifest['variants'])} variants, {count} replication{'s' * (count > 1)} of each"
    opening: list[Block] = [Text(manifest["question"])] if manifest["question"] else []
    for finding in manifest["findings"]:
        answer, stop, rest = finding.partition(". ")
        opening += [Text(answer + stop), *([Text(rest, "note")] if rest else [])]
    opening += [Text(warning, "warning") for warning in results.warnings]
    options: dict[str, list[Block]] = {}
    for figure in _figures(results):
        label = figure["label"]
        options[label if label not in options else f"{label} ({'/'.join(figure[key] for key in _KEY)})"] = list(
            _blocks(results, figure)
        )
    baseline = results.variant(manifest["baseline"])
    scenario = read_document(baseline.folder / "scenario.yaml").data
    coarse = {name: list(known_error(entry)) for name, entry in scenario["federates"].items()}
    errors = [block for name, blocks in coarse.items() if blocks for block in (Heading(name), *blocks)]
    sections = [
        Section("Findings", opening),
        Section("Comparison", choice("Metric", options)),
        Section("Coarse labs", errors),
        Section("Variants", [_variants(manifest)]),
        method(folder, baseline.manifest, scenario, manifest),
    ]
    return Page(manifest["name"], subtitle, sections)


def _figures(results: StudyResults) -> list[dict[str, Any]]:
    """The headline figures, those that the study names beside them, then the everyday ones."""
    headlines = results.manifest["headline"]
    figures = {tuple(figure[key] for key in _KEY): figure for figure in headlines}
    for other in (other for figure in headlines for other in (*figure["parts"], *figure["beside"])):
        figures.setdefault(
            tuple(other[key] for key in _KEY), other | {"label": f"{other['federate']}: {other['label']}"}
        )
    everyday = (
        (col("subject") == "all") & (col("metric").is_in(_EVERYDAY) | col("metric").str.starts_with("within_"))
    ) | (col("metric") == "utilisation")
    rows = results.comparison.filter(everyday, col("mean") > 0).select(*_KEY, "unit").unique()
    for row in rows.sort(col("metric") == "utilisation", *_KEY).rows(named=True):
        subject = "" if row["subject"] == "all" else f"{row['subject']} "
        figures.setdefault(
            tuple(row[key] for key in _KEY),
            row | {"label": f"{row['federate']}: {subject}{row['metric'].replace('_', ' ')}"},
        )
    return list(figures.values())[: max(len(headlines), _MOST_ROWS // len(results.manifest["variants"]))]


def _blocks(results: StudyResults, figure: dict[str, Any]) -> Iterator[Block]:
    compared = Compared(results, figure)
    if not compared.rows:
        yield Text(f"{figure['label']} could not be measured in any variant.")
        return
    yield from charts.differences(compared)
    yield _table(compared)
    yield from charts.parts(compared, [Compared(results, part) for part in figure.get("parts", [])])
    yield from charts.means(compared)
    yield from grids(compared)
    yield from costs(compared)
    if figure in results.manifest["headline"]:
        values = results.figures.filter(**{key: figure[key] for key in _KEY}).drop_nulls("value")
        yield from charts.histograms(compared, values.select("variant", pl.col("value") * compared.factor))


def _table(compared: Compared) -> Table:
    scale, key = compared.scale, [compared.figure[part] for part in _KEY]
    rows: list[list[str | Figure]] = [
        [
            row["variant"],
            Figure(scale.level(row["mean"]), [row["variant"], *key, "mean"]),
            Figure(scale.change(row), [row["variant"], *key, "difference"]),
            scale.interval(row),
            compared.verdict(row),
        ]
        for row in compared.rows
    ]
    return Table(["Variant", "Mean", "Difference", "95% interval", "Verdict"], rows)


def _variants(manifest: dict[str, Any]) -> Table:
    columns = {
        "Variant": [variant["name"] for variant in manifest["variants"]],
        "What changes": [variant["description"] for variant in manifest["variants"]],
        f"Cost ({manifest['cost_unit']})".removesuffix(" ()"): [
            cost_text(variant["cost"]) for variant in manifest["variants"]
        ],
        "Overloaded": [", ".join(variant["overloaded"]) for variant in manifest["variants"]],
        "Results folder": [variant["folder"] for variant in manifest["variants"]],
    }
    columns = {heading: cells for heading, cells in columns.items() if any(cells)}
    return Table(list(columns), list(zip(*columns.values(), strict=True)))
