"""What `labfed fit` tells its user."""

from labfed.fitting.lis.comparison import FEWEST, LABELS, REPLICATIONS
from labfed.fitting.lis.fit import ExportFit
from labfed.presenting.terminal.console import say, show_notices, show_table, show_warnings
from labfed.reading.lis.specimens import counted


def show_fit(fit: ExportFit) -> None:
    for line in fit.account():
        say(line)
    show_notices(fit.export.notices + fit.notices)
    say()
    say(f"Fitted the hourly rates and mixes of {counted(len(fit.sites), 'site')}, from {fit.period}.")
    if fit.fitted:
        say(f"Fitted a coarse lab, from {fit.fitted}. Its turnaround does not change with demand, staff or machines.")
    if fit.comparison is not None:
        say(f"Checked on {fit.kept_back}, which the lab was not fitted to ({REPLICATIONS} replications):")
        say()
        rows = [
            (
                row["subject"],
                LABELS[row["metric"]],
                _figure(row["observed"], row["unit"]),
                _figure(row["simulated"], row["unit"]),
                f"{_figure(row['ci_low'], row['unit'])} to {_figure(row['ci_high'], row['unit'])}",
                "" if row["gap"] is None else f"{row['gap']:+z.0%}",
            )
            for row in fit.comparison.to_dicts()
        ]
        show_table(("priority", "", "observed", "simulated", "95% interval", "gap"), rows, labels=2)
        if any(row["observed_specimens"] < FEWEST for row in fit.comparison.to_dicts()):
            say(f"Where fewer than {FEWEST} specimens were observed, a gap says little.")
    show_warnings(fit.warnings)


def _figure(value: float | None, unit: str) -> str:
    if value is None:
        return "-"
    return f"{value:,.{2 if value < 10 else 1}f} h" if unit == "h" else f"{value:,.0f}"
