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
) -> None:
    """Run a scenario and print its turnaround times."""
    from labfed.presenting.terminal.console import progress_bar, show_notices
    from labfed.presenting.terminal.summary import show_summary
    from labfed.results.destination import default_stem
    from labfed.running.run import run_scenario
    from labfed.scenario.overrides import Overrides
    from labfed.scenario.scenario import Scenario, scenario_document

    options.check_cluster(cluster, deploy)
    overrides = Overrides(seed, replications, deploy and deploy.value, use or (), set_ or ())
    loaded = Scenario(overrides.applied(scenario_document(scenario)))
    show_notices(loaded.document.notices)
    with progress_bar(loaded.name) as progress:
        results = run_scenario(
            loaded,
            out or default_stem(scenario),
            jobs=jobs,
            cluster=cluster,
            report=not no_report,
            force=force,
            or_next=out is None and not force,
            progress=progress,
        )
    show_notices(notice for notice in results.manifest["notices"] if notice not in loaded.document.notices)
    show_summary(results)
