from pathlib import Path
from typing import Annotated

import typer

from labfed.cli import options


def command(
    workbook: Annotated[Path, typer.Argument(metavar="WORKBOOK", help="A histopathology lab's parameter workbook.")],
    out: Annotated[
        Path | None,
        typer.Option("--out", metavar="FILE.yaml", help="The scenario. Default: the workbook's name, here."),
    ] = None,
    policies: Annotated[
        str, typer.Option("--policies", metavar="paper|full-loads", help="The preset of the lab's rules.")
    ] = "paper",
    force: options.Force = False,
) -> None:
    """Turn a histopathology parameter workbook into a scenario."""
    from labfed.fitting.workbook.importing import import_workbook, overloads
    from labfed.presenting.terminal.console import say, show_notices, show_warnings

    out = out or Path(f"{workbook.stem}.yaml")
    imported = import_workbook(workbook, out, policies, force=force)
    for line in imported.unused:
        say(f"Not used: {line}")
    show_notices(imported.notices)
    show_warnings(overloads(imported.scenario))
    say(f"Wrote {out}")
