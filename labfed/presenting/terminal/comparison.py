"""The printed results of a study."""

from typing import Any

from labfed.presenting.exports.files import outdated_exports
from labfed.presenting.terminal.console import say, show_table, show_warnings
from labfed.results.figure_text import cost_text
from labfed.studies.results import StudyResults
from labfed.studies.scale import Scale, verdict_text
from labfed.studies.sentences import rows_of, standing

Row = dict[str, Any]


def show_comparison(results: StudyResults) -> None:
    manifest = results.manifest
    count, variants = manifest["replications"], len(manifest["variants"])
    say(manifest["name"], "bold")
    if manifest["question"]:
        say(manifest["question"])
    say(f"Variants: {variants}. Replications of each: {count}. Seed: {manifest['seed']}.")
    say(f"Differences are from {manifest['baseline']}, and paired by replication unless marked.\n")
    for figure, finding in zip(manifest["headline"], manifest["findings"], strict=False):
        say(figure["label"] + (f" ({figure['better']} is better)" if figure["better"] else ""), "bold cyan")
        _show_ranking(results, figure)
        _show_others(results, figure, "parts", "of which")
        _show_others(results, figure, "beside", "beside it")
        say(finding + "\n")
    for sentence in manifest["findings"][len(manifest["headline"]) :]:
        say(sentence)
    show_warnings([*results.warnings, *outdated_exports(results.folder)])
    say(f"Results: {results.folder}")
    if (results.folder / "report.html").exists():
        say(f"Report:  {results.folder / 'report.html'}")


def _show_ranking(results: StudyResults, figure: Row) -> None:
    rows = rows_of(results.comparison, figure)
    scale = Scale(figure["unit"], rows)
    variants = {variant["name"]: variant for variant in results.manifest["variants"]}
    means = {row["variant"]: row for row in rows_of(results.summary, figure).iter_rows(named=True)}
    table = [
        {
            "rank": str(row["rank"] or ""),
            "variant": (name := row["variant"]),
            "mean": scale.level(row["mean"]),
            "difference": scale.change(row),
            "95% interval": scale.interval(row),
            f"cost {results.manifest['cost_unit']}".strip(): cost_text(variants[name]["cost"]),
            "target": "" if figure["target"] is None else standing(figure, means[name]),
            "verdict": verdict_text(row, variants[name]),
        }
        for row in rows.iter_rows(named=True)
    ]
    headings = [heading for heading in (table[0] if table else ()) if any(row[heading] for row in table)]
    show_table(headings, [[row[heading] for heading in headings] for row in table], labels=2)


def _show_others(results: StudyResults, figure: Row, kind: str, title: str) -> None:
    """The baseline's means, and each variant's differences from them."""
    baseline = results.manifest["baseline"]
    names = sorted(rows_of(results.comparison, figure)["variant"], key=lambda name: name != baseline)
    columns = []
    for other in figure[kind]:
        rows = rows_of(results.comparison, other)
        scale = Scale(other["unit"], rows)
        columns.append({row["variant"]: scale.brief(row) for row in rows.iter_rows(named=True)})
    if columns:
        headings = [title, *(other["label"] for other in figure[kind])]
        show_table(headings, [[name, *(column.get(name, "") for column in columns)] for name in names])
