from pathlib import Path
from typing import Annotated

import typer

from labfed.cli import options


def command(
    scenario: options.ScenarioName,
    bind: Annotated[
        str, typer.Option("--bind", metavar="ADDRESS", help="Where to listen, as HOST:PORT. 0.0.0.0 is any interface.")
    ],
    keys: Annotated[
        Path | None, typer.Option("--keys", metavar="FILE", help="coordinator.key. Needed beyond loopback.")
    ] = None,
    out: options.Out = None,
    seed: options.Seed = None,
    replications: options.Replications = None,
    use: options.Use = None,
    set_: options.Set = None,
    no_report: options.NoReport = False,
    force: options.Force = False,
    details: options.Details = False,
) -> None:
    """Run a scenario whose federates join from other hosts."""
    from contextlib import closing

    from labfed.cli.ending import present
    from labfed.fitting.preparing import swapped
    from labfed.presenting.terminal.console import show_notices
    from labfed.presenting.terminal.progress import progress_bar, tell
    from labfed.results.destination import default_stem
    from labfed.running.remote import RemoteSimulator
    from labfed.running.run import run_scenario
    from labfed.scenario.overrides import Overrides

    loaded = Overrides(seed, replications, "processes", use or (), set_ or ()).load(scenario)
    with progress_bar(loaded.name) as progress:
        loaded = swapped(loaded, progress)
    show_notices(loaded.document.notices)
    folder = out or default_stem(scenario)
    with closing(RemoteSimulator(loaded, bind, keys, tell)) as simulator, progress_bar(loaded.name) as progress:
        results = run_scenario(loaded, folder, force=force, or_next=out is None, progress=progress, simulator=simulator)
    present(results, loaded.document.notices, no_report, details)
