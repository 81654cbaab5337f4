from pathlib import Path
from typing import Annotated

import typer

from labfed.cli import options


def command(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="The results folder of a run or a study.")],
    to: Annotated[
        str,
        typer.Option(
            "--to", metavar="FORMAT", help="xlsx (the figures), csv (every table), or an event log: pm4py, xes, vidigi."
        ),
    ] = "xlsx",
    out: Annotated[
        Path | None, typer.Option("--out", metavar="PATH", help="A folder or a file. Default: DIR/export.")
    ] = None,
    replication: Annotated[
        int | None, typer.Option("--replication", metavar="N", help="Only this replication's rows.")
    ] = None,
    force: options.Force = False,
) -> None:
    """Write results for Excel, process mining or animation."""
    from labfed.presenting.exports.export import export_results
    from labfed.presenting.terminal.console import say, show_notices

    files, notices = export_results(folder, to, out, replication=replication, force=force)
    show_notices(notices)
    for file in files:
        say(f"Wrote {file}")
