from labfed.commands import _options as options


def command(
    scenario: options.ScenarioName,
    out: options.Out = None,
    seed: options.Seed = None,
    replications: options.Replications = None,
    jobs: options.Jobs = None,
    deploy: options.Deploy = None,
    use: options.Use = None,
    set_: options.Set = None,
    no_report: options.NoReport = False,
    force: options.Force = False,
) -> None:
    """Run a scenario and print its turnaround times."""
    from labfed.printing.console import progress_bar, show_notices
    from labfed.printing.summary import show_summary
    from labfed.running.run import run_scenario
    from labfed.scenario.overrides import Overrides
    from labfed.scenario.scenario import Scenario, scenario_document

    overrides = Overrides(seed, replications, deploy and deploy.value, use or (), set_ or ())
    loaded = Scenario(overrides.applied(scenario_document(scenario)))
    show_notices(loaded.document.notices)
    folder = out or options.new_folder(scenario)
    with progress_bar(loaded.name) as progress:
        results = run_scenario(loaded, folder, jobs=jobs, report=not no_report, force=force, progress=progress)
    show_summary(results)
