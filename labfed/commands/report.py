from pathlib import Path
from typing import Annotated

import typer


def command(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="The results folder of a run or a study.")],
) -> None:
    """Draw report.html again from stored results."""
    from labfed.printing.console import say
    from labfed.report import draw_report

    say(f"Report: {draw_report(folder)}")
