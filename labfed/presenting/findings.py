"""What a run or a study found, ready for the terminal, the report or Excel to draw."""

from dataclasses import dataclass
from pathlib import Path

from labfed.presenting.blocks import Text
from labfed.presenting.run_sentences import run_sentences
from labfed.presenting.stored_run import StoredRun
from labfed.presenting.time_spent import TimeSpent
from labfed.results.results import Results, read_manifest
from labfed.studies.results import StudyResults
from units.parameters.quantities import duration_text


@dataclass
class Findings:
    """`basis` says what the figures rest on. Whatever shows the `sentences` must show the `warnings` too."""

    results: Results | StudyResults
    title: str
    basis: str
    sentences: list[Text]

    @property
    def warnings(self) -> list[str]:
        return self.results.warnings


@dataclass
class RunFindings(Findings):
    """`time_spent` is None for a study's variant that kept no tables."""

    results: Results
    run: StoredRun
    time_spent: TimeSpent | None


@dataclass
class StudyFindings(Findings):
    """The sentences are those that the study stored: one for each headline figure, then any others."""

    results: StudyResults


def open_results(folder: str | Path) -> Results | StudyResults:
    """The results that a run or a study stored."""
    return StudyResults(folder) if read_manifest(Path(folder)).get("kind") == "study" else Results(folder)


def findings_of(results: Results | StudyResults) -> Findings:
    """For a run this reads its big tables, so keep the answer for all that shows it."""
    manifest, count = results.manifest, results.manifest["replications"]
    if isinstance(results, StudyResults):
        variants = len(manifest["variants"])
        basis = f"{variants} variant{'s' * (variants > 1)}, {count} replication{'s' * (count > 1)} of each"
        return StudyFindings(results, manifest["name"], basis, list(map(Text, manifest["findings"])))
    run = StoredRun(results)
    spent = TimeSpent(run) if run.pooled else None
    intervals = f"{count} replications; ± is a 95% confidence interval" if count > 1 else "1 replication"
    measured = f"{duration_text(manifest['periods_ms']['duration'])} measured from {run.measured_from:%Y-%m-%d}"
    return RunFindings(
        results, manifest["name"], f"{measured}; {intervals}", list(run_sentences(run, spent)), run, spent
    )
