from pathlib import Path
from typing import Annotated

import typer

from labfed.cli import options


def command(
    scenario: options.ScenarioName,
    federate: Annotated[str, typer.Argument(metavar="FEDERATE", help="The lab to calibrate.")],
    out: Annotated[
        Path | None, typer.Option("--out", metavar="FILE", help="The file to write. Default: FEDERATE-coarse.yaml.")
    ] = None,
    runs: Annotated[int, typer.Option("--runs", metavar="N", min=3, max=300, help="Detailed runs to fit to.")] = 18,
    jobs: options.Jobs = None,
    set_: options.Set = None,
    force: options.Force = False,
) -> None:
    """Fit a coarse lab to a detailed one, and report its errors on other runs."""
    from labfed.fitting.calibration.calibrating import calibrate
    from labfed.fitting.preparing import with_replays
    from labfed.new_files import check_free
    from labfed.presenting.known_errors import checks_table
    from labfed.presenting.terminal.console import say, show, show_notices
    from labfed.presenting.terminal.progress import progress_bar
    from labfed.scenario.overrides import Overrides

    loaded = with_replays(Overrides(settings=set_ or ()).load(scenario))
    show_notices(loaded.document.notices)
    out = out or Path("".join(letter if letter.isalnum() else "-" for letter in federate) + "-coarse.yaml")
    check_free([out], force)
    with progress_bar(f"Calibrating {federate}") as progress:
        calibration = calibrate(loaded, federate, runs=runs, jobs=jobs, progress=progress)
    least, most = calibration.file.fit.demand["all"]
    say(f"{federate}: fitted to {runs} detailed runs, with {least:,.0f} to {most:,.0f} specimens a week.")
    say("Time in the lab, on runs that the fit did not use:\n")
    show(checks_table(calibration.data["fit"]["checks"]))
    calibration.write(out, force=force)
    say(f"Wrote {out}. To use it, give {federate} the keys use: coarse and calibration: {out}")
