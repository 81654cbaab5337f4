from pathlib import Path
from typing import Annotated

import typer

from labfed.cli import options


def command(
    scenario: options.ScenarioName,
    out: Annotated[Path, typer.Option("--out", metavar="DIR", help="The folder for the key files.")] = Path("keys"),
    set_: options.Set = None,
    force: options.Force = False,
) -> None:
    """Make the keys for a run across hosts."""
    from labfed.presenting.terminal.console import say, show_table
    from labfed.running.key_files import COORDINATOR, write_keys
    from labfed.scenario.overrides import Overrides

    loaded = Overrides(settings=set_ or ()).load(scenario)
    files = write_keys(loaded.members, out, force=force)
    rows = [("the coordinator", str(out / COORDINATOR)), *((name, str(file)) for name, file in files.items())]
    show_table(["for", "file"], rows, labels=2)
    say("Each file holds a secret. Give each host its own file and no other, and name it there with --keys.")
