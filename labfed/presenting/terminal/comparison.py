"""The printed results of a study."""

from typing import Any

from labfed.presenting.compared import Compared
from labfed.presenting.findings import StudyFindings
from labfed.presenting.terminal.console import say, show, show_ending, show_table
from labfed.studies.results import StudyResults
from labfed.studies.scale import Scale
from labfed.studies.sentences import rows_of

Row = dict[str, Any]


def show_study(findings: StudyFindings) -> None:
    """For each headline figure, its tables and then its sentence."""
    results, manifest = findings.results, findings.results.manifest
    say(findings.title, "bold")
    if manifest["question"]:
        say(manifest["question"])
    say(f"{findings.basis}; seed {manifest['seed']}")
    say(f"Differences are from {manifest['baseline']}, and paired by replication unless marked.\n")
    for figure, sentence in zip(manifest["headline"], findings.sentences, strict=False):
        say(figure["label"] + (f" ({figure['better']} is better)" if figure["better"] else ""), "bold cyan")
        show(Compared(results, figure).ranking(numbered=True))
        _show_others(results, figure, "parts", "of which")
        _show_others(results, figure, "beside", "beside it")
        say(sentence.text + "\n")
    for sentence in findings.sentences[len(manifest["headline"]) :]:
        show(sentence)
    show_ending(findings.warnings, results.folder)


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
