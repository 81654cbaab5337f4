from labfed.cli import options


def command(
    scenario: options.ScenarioName,
    out: options.Out = None,
    seed: options.Seed = None,
    replications: options.Replications = None,
    jobs: options.Jobs = None,
    cluster: options.Cluster = None,
    deploy: options.Deploy = None,
    use: options.Use = None,
    set_: options.Set = None,
    no_report: options.NoReport = False,
    force: options.Force = False,
    details: options.Details = False,
) -> None:
    """Run a scenario and print what it found."""
    from labfed.api import store_run
    from labfed.cli.ending import present
    from labfed.presenting.terminal.console import show_notices
    from labfed.presenting.terminal.progress import progress_bar
    from labfed.results.destination import default_stem
    from labfed.scenario.overrides import Overrides

    options.check_cluster(cluster, deploy)
    overrides = Overrides(seed, replications, deploy and deploy.value, use or (), set_ or ())
    loaded = overrides.load(scenario)
    show_notices(loaded.document.notices)
    folder, or_next = out or default_stem(scenario), out is None and not force
    with progress_bar(loaded.name) as progress:
        results = store_run(loaded, folder, jobs=jobs, cluster=cluster, force=force, or_next=or_next, progress=progress)
    present(results, loaded.document.notices, no_report, details)
