"""The printed summary of a run."""

from collections.abc import Iterable

import polars as pl

from labfed.presenting.exports.files import outdated_exports
from labfed.presenting.terminal.console import say, show_table, show_warnings
from labfed.presenting.terminal.forecast import show_forecast
from labfed.results.figure_text import figure_text
from labfed.results.figures import within_metric
from labfed.results.own_metrics import own_metrics
from labfed.results.results import Results
from units.parameters.priorities import RANKS

# The text of each figure, by subject and metric.
Figures = dict[tuple[str, str], str]
_SPREAD = {"": "mean", "_median": "median", "_p90": "90th percentile"}
_MOST_TESTS = 25


def show_summary(results: Results) -> None:
    manifest = results.manifest
    count = manifest["replications"]
    say(manifest["name"], "bold")
    say(f"{count} replication{'s; ± is a 95% confidence interval' if count > 1 else ''}; seed {manifest['seed']}\n")
    stages = results.tables.scan("stages").filter(pl.col("replication") == 1)
    # A stage's place in the pathway is its usual place among a specimen's stages.
    places = stages.with_columns(place=pl.int_range(pl.len()).over("specimen", "federate"))
    order = places.group_by("federate", "stage").agg(pl.col("place").mean()).sort("place", "stage").collect()
    declared = own_metrics(results)
    by_federate = results.summary.partition_by("federate", as_dict=True)
    labs = set(results.summary.filter(metric="turnaround")["federate"])
    for name in sorted(manifest["federates"], key=lambda name: name in labs):
        if (name,) in by_federate:
            rows = by_federate[name,].select("subject", "metric", "mean", "ci_low", "ci_high", "unit").rows()
            figures = {(subject, metric): figure_text(*figure) for subject, metric, *figure in rows}
            say(f"{name} ({manifest['federates'][name]['unit']})", "bold cyan")
            _show_federate(results, name, figures, order.filter(federate=name)["stage"], declared)
    show_forecast(results)
    show_warnings([*results.warnings, *outdated_exports(results.folder)])
    say(f"Results: {results.folder}")
    if (results.folder / "report.html").exists():
        say(f"Report:  {results.folder / 'report.html'}")


def _show_federate(
    results: Results, name: str, figures: Figures, stages: Iterable[str], declared: set[tuple[str, str]]
) -> None:
    waits = {
        "stage_time": "time",
        "wait_staff": "wait: staff",
        "wait_machine": "wait: machine",
        "wait_batch": "wait: batch",
    }
    _show(figures, "stage", stages, waits)
    use = {"utilisation": "utilisation", "queue": "mean queue", "overtime": "overtime", "load_size": "load size"}
    _show(figures, "resource", _having(figures, "utilisation"), use)
    own = [metric for subject, metric in figures if subject == "all" and (name, metric) in declared]
    show_table(["figure", "all"], [(metric.replace("_", " "), figures["all", metric]) for metric in own])
    tests = {"turnaround": "turnaround", "turnaround_sd": "sd", "turnaround_p90": "90th percentile"}
    counts = results.summary.filter(federate=name, metric="tests").sort("mean", "subject", descending=True)
    busiest = sorted(counts["subject"].head(_MOST_TESTS), key=lambda subject: (": " in subject, subject))
    _show(figures, "test", busiest, tests | {"within_target": "in target", "rejected": "rejected"})
    if len(counts) > _MOST_TESTS:
        say(f"These are the {_MOST_TESTS} most common of {len(counts):,} tests; summary.csv has them all.\n")
    if ("all", "specimens") in figures:
        _show_turnaround(figures, results.manifest["federates"][name]["targets"])


def _show_turnaround(figures: Figures, targets: list[dict[str, float]]) -> None:
    priorities = [priority for priority in RANKS if (priority, "specimens") in figures]
    subjects = ["all", *priorities] if len(priorities) > 1 else ["all"]
    for metric in ("lab_turnaround", "turnaround"):
        _show(figures, metric.replace("_", " "), subjects, {metric + end: heading for end, heading in _SPREAD.items()})
    counts = (f"{metric} {figures['all', metric]}" for metric in ("specimens", "unfinished", "rejected", "throughput"))
    say("Measured " + "; ".join(counts))
    for target in targets:
        metric = within_metric(int(target["within_ms"]))
        say(
            f"Reported {metric.replace('_', ' ')} of reception: {figures['all', metric]} (target {target['share']:.0%})"
        )
    say()


def _having(figures: Figures, wanted: str) -> list[str]:
    return [subject for subject, metric in figures if metric == wanted]


def _show(figures: Figures, title: str, subjects: Iterable[str], headings: dict[str, str]) -> None:
    subjects = list(subjects)
    metrics = [metric for metric in headings if any((subject, metric) in figures for subject in subjects)]
    rows = [[subject, *(figures.get((subject, metric), "") for metric in metrics)] for subject in subjects]
    show_table([title, *(headings[metric] for metric in metrics)], rows if metrics else [])
