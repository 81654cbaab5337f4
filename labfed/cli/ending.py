"""The last step of every command that runs something."""

from collections.abc import Collection

from labfed.api import add_report
from labfed.presenting.findings import RunFindings, StudyFindings, findings_of
from labfed.presenting.terminal.comparison import show_study
from labfed.presenting.terminal.console import show_notices
from labfed.presenting.terminal.summary import show_run
from labfed.results.results import Results
from labfed.studies.results import StudyResults


def present(results: Results | StudyResults, told: Collection[str], no_report: bool, details: bool = False) -> None:
    """Work out the findings once, for the report and the terminal. `told` are the notices already shown."""
    findings = findings_of(results)
    if not no_report:
        add_report(findings)
    show_notices(notice for notice in results.manifest["notices"] if notice not in told)
    if isinstance(findings, RunFindings):
        show_run(findings, details=details)
    elif isinstance(findings, StudyFindings):
        show_study(findings)
