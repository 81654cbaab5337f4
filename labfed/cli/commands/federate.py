from pathlib import Path
from typing import Annotated

import typer

from labfed.cli import options


def command(
    scenario: options.ScenarioName,
    name: Annotated[str, typer.Argument(metavar="NAME", help="The federate that this host plays.")],
    connect: Annotated[str, typer.Option("--connect", metavar="ADDRESS", help="The coordinator, as HOST:PORT.")],
    keys: Annotated[
        Path | None, typer.Option("--keys", metavar="FILE", help="This federate's key file. Needed beyond loopback.")
    ] = None,
    use: options.Use = None,
    set_: options.Set = None,
) -> None:
    """Play one federate of a scenario for a coordinator."""
    from labfed.fitting.preparing import as_played_by
    from labfed.presenting.terminal.console import show_notices
    from labfed.presenting.terminal.progress import progress_bar, tell, tell_and_exit
    from labfed.running.remote import serve_federate
    from labfed.scenario.overrides import Overrides

    loaded = Overrides(use=use or (), settings=set_ or ()).load(scenario)
    with progress_bar(loaded.name) as progress:
        loaded = as_played_by(loaded, name, progress)
    show_notices(loaded.document.notices)
    serve_federate(loaded, name, connect, keys, tell, lambda why: tell_and_exit(f'federate "{name}" stopped: {why}'))
