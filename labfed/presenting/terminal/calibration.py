"""How well a calibration fits, in words."""

from labfed.fitting.calibration.file import CalibrationFile
from labfed.presenting.terminal.console import say, show_table
from labfed.results.figure_text import figure_text
from units.coarse.fit_parameters import Check

HEADINGS = ["specimens come", "runs", "mean", "coarse", "error", "p90", "coarse", "error", "rejected", "coarse"]


def _beside(detailed: float, coarse: float) -> list[str]:
    error = f"{coarse / detailed - 1:+.1%}" if detailed else "-"
    return [*(figure_text(time, None, None, "h") for time in (detailed, coarse)), error]


def check_row(check: Check) -> list[str]:
    rejected = (f"{count:,.1f}" for count in check.rejected)
    return [check.case, str(check.runs), *_beside(*check.mean), *_beside(*check.p90), *rejected]


def show_checks(file: CalibrationFile) -> None:
    least, most = file.fit.demand["all"]
    say(f"{file.lab}: fitted to {file.runs} detailed runs, with {least:,.0f} to {most:,.0f} specimens a week.")
    say("Time in the lab, on runs that the fit did not use:\n")
    show_table(HEADINGS, map(check_row, file.fit.checks))
