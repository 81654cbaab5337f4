from pathlib import Path
from typing import Annotated

import typer


def command(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="The results folder of a run or a study.")],
) -> None:
    """Draw report.html again from stored results."""
    from labfed.presenting.findings import findings_of, open_results
    from labfed.presenting.report import draw_report
    from labfed.presenting.terminal.console import say

    say(f"Report: {draw_report(findings_of(open_results(folder)))}")
