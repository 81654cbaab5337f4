from pathlib import Path
from typing import Annotated

import typer

from labfed.cli import options


def command(
    out: Annotated[Path | None, typer.Option("--out", metavar="FILE", help="Write it here, not to the screen.")] = None,
    force: options.Force = False,
) -> None:
    """Write the JSON Schema with which editors complete and check scenario files."""
    import json

    from labfed.new_files import write_files
    from labfed.presenting.terminal.console import say
    from labfed.scenario.schema import scenario_schema

    text = json.dumps(scenario_schema(), indent=1) + "\n"
    if out is None:
        print(text, end="")
    else:
        write_files({out: text}, force)
        say(f"Wrote {out}. For an editor that uses the YAML language server, put this line in a scenario beside it:")
        say(f"# yaml-language-server: $schema={out.name}")
