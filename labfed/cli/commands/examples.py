from pathlib import Path
from typing import Annotated

import typer

from labfed.cli import options


def command(
    name: Annotated[str | None, typer.Argument(metavar="[NAME]", help="The scenario or study to copy.")] = None,
    out: Annotated[Path, typer.Option("--out", metavar="DIR", help="The folder to copy it into.")] = Path(),
    force: options.Force = False,
) -> None:
    """List the shipped scenarios and studies, or copy one out to edit."""
    from labfed.presenting.terminal.console import say, show_table
    from labfed.scenario.examples import copy_example, titles

    if name is None:
        show_table(["scenario", "title"], titles("scenario").items(), labels=2)
        show_table(["study", "title"], titles("study").items(), labels=2)
        say("Run one with: labfed run SCENARIO, or labfed study STUDY. Copy one to edit with: labfed examples NAME")
        return
    first, *others = copy_example(name, out, force=force)
    say(
        f"Copied {first}"
        + (f", with {', '.join(file.relative_to(out).as_posix() for file in others)}" if others else "")
    )
    say(f"Edit it, then: labfed {'run' if name.removesuffix('.yaml') in titles('scenario') else 'study'} {first}")
