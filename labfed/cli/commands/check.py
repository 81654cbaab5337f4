from typing import Annotated

import typer

from labfed.cli import options


def command(
    scenario: Annotated[str, typer.Argument(metavar="SCENARIO", help="A scenario or study file, or a shipped name.")],
    use: options.Use = None,
    set_: options.Set = None,
) -> None:
    """Validate a scenario or study, and estimate each resource's load, without running."""
    from labfed.fitting.preparing import with_replays
    from labfed.presenting.terminal.check import show_check, show_study_check
    from labfed.presenting.terminal.console import show_notices
    from labfed.reading import shipped
    from labfed.reading.document import read_named
    from labfed.scenario.overrides import Overrides
    from labfed.scenario.scenario import Scenario

    overrides = Overrides(use=use or (), settings=set_ or ())
    document = read_named(scenario, "study" if scenario in shipped.names("study") else "scenario")
    if document.is_study:
        from labfed.studies.study import Study

        study = Study(document, overrides)
        show_notices(study.notices)
        show_study_check(study)
    else:
        loaded = with_replays(Scenario(overrides.applied(document)))
        show_notices(loaded.document.notices)
        show_check(loaded)
