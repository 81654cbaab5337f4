from enum import StrEnum
from typing import Annotated

import typer

from labfed.cli import options


class Tables(StrEnum):
    first = "first"
    all = "all"
    none = "none"


def command(
    study: Annotated[str, typer.Argument(metavar="STUDY", help="A study file, or a shipped study's name.")],
    out: options.Out = None,
    seed: options.Seed = None,
    replications: options.Replications = None,
    jobs: options.Jobs = None,
    cluster: options.Cluster = None,
    deploy: options.Deploy = None,
    use: options.Use = None,
    set_: options.Set = None,
    tables: Annotated[
        Tables | None, typer.Option("--tables", help="Which replications keep their big tables. Default: first.")
    ] = None,
    no_report: options.NoReport = False,
    force: options.Force = False,
) -> None:
    """Compare variants of a scenario. Repeat the command to resume it."""
    from labfed.api import store_study
    from labfed.cli.ending import present
    from labfed.presenting.terminal.console import show_notices
    from labfed.presenting.terminal.progress import progress_bar
    from labfed.results.destination import default_stem
    from labfed.scenario.overrides import Overrides
    from labfed.studies.study import load_study

    options.check_cluster(cluster, deploy)
    settings = [*(set_ or ()), *([f"tables={tables.value}"] if tables else ())]
    loaded = load_study(study, Overrides(seed, replications, deploy and deploy.value, use or (), settings))
    show_notices(loaded.notices)
    folder, or_next = out or default_stem(study), out is None and not force
    with progress_bar(loaded.name) as progress:
        results = store_study(
            loaded, folder, jobs=jobs, cluster=cluster, force=force, or_next=or_next, progress=progress
        )
    present(results, loaded.notices, no_report)
