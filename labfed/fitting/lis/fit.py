"""From an export's specimens to a scenario, checked against days that were kept back."""

import math
from dataclasses import dataclass, field
from typing import Any

import polars as pl
from polars import col

from labfed.fitting.lis.comparison import compare, misfits
from labfed.fitting.lis.demand import SiteDemand, fit_sites
from labfed.fitting.lis.periods import DayRange, quiet_days, split, whole_period
from labfed.fitting.lis.turnaround import fit_turnaround
from labfed.reading.lis.specimens import USED, LisExport, at_midnight
from units.parameters.quantities import DAY, WEEK, duration_text

FEWEST_RESULTS = 5
LONGEST_FOLLOW_UP = 182  # days


@dataclass
class ExportFit:
    """The demand and the lab that were fitted to an export, with their check and their warnings."""

    export: LisExport
    period: DayRange  # of the rates
    sites: list[SiteDemand] = field(default_factory=list)
    # A scenario needs a lab to run. This one stands in where nothing can be fitted.
    lab: dict[str, Any] = field(default_factory=lambda: {"turnaround": "0 min"})
    fitted: DayRange | None = None  # of the lab
    follow_up: int = 0  # days
    kept_back: DayRange | None = None
    comparison: pl.DataFrame | None = None
    notices: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    def account(self) -> list[str]:
        export = self.export
        lines = export.account()
        if "resulted" in export.columns:
            untimed = export.count("timing")
            timed = export.count("fate")[USED] - sum(untimed.values())
            reasons = "".join(f"; {count:,} with {reason}" for reason, count in untimed.items())
            lines.append(
                f"{export.name}: every used row counts as demand. Turnaround: {timed:,} rows give one{reasons}."
            )
        return lines + export.method()

    def scenario(self, streams: dict[str, Any]) -> dict[str, Any]:
        """As a scenario's data. The `streams` may hold their tables or name files."""
        whole_weeks = self.period.days >= 7
        lab = f"Turnaround of {self.fitted}, transport included. It does not change with demand, staff or machines."
        notes = {
            "data": " ".join(self.account() + self.export.notices + self.notices),
            "fitted": f"Rates and mixes of {self.period}. " + lab * bool(self.fitted),
            "assumed": "Poisson collections in each hour; tests and priority independent within a site.",
        }
        if self.warnings:
            notes["warnings"] = " ".join(text[0].upper() + text[1:] for text in self.warnings)
        return {
            "format": 1,
            "name": f"Fitted to {self.export.name}",
            "notes": notes,
            "start": f"{self.period.start:%Y-%m-%d}",
            "warm_up": duration_text(WEEK * math.ceil(self.follow_up / 7) * whole_weeks),
            "duration": "4 weeks" if whole_weeks else duration_text(self.period.days * DAY),
            "follow_up": duration_text(self.follow_up * DAY),
            "seed": 1,
            "replications": 5,
            "federates": {"sites": {"unit": "source", "streams": streams}, "lab": {"unit": "coarse"} | self.lab},
            "links": [{"from": "sites", "to": "lab"}],
        }


def fit_export(export: LisExport) -> ExportFit:
    """Fit demand and, if there are result times, a coarse lab. Checking it runs the scenario."""
    specimens = export.specimens
    whole = whole_period(specimens)
    fit = ExportFit(export, whole)
    _fit_lab(fit, whole)
    if fit.fitted and fit.fitted.days >= 7:
        fit.period = fit.fitted
    fit.sites = fit_sites(specimens, fit.period, fit.notices)
    _warn_of_demand(fit)
    if fit.kept_back:
        inline = {site.name: stream(site, site.rates.to_dicts(), _rows(site.tests)) for site in fit.sites}
        fit.comparison = compare(fit.scenario(inline), specimens, fit.kept_back)
        fit.warnings += misfits(fit.comparison)
    return fit


def stream(site: SiteDemand, rates: Any, tests: Any) -> dict[str, Any]:
    """A source's stream for this site. `rates` and `tests` are rows, or the names of files."""
    return {"rate": rates, "priority": site.priorities} | ({"tests": tests} if site.tests is not None else {})


def _rows(table: pl.DataFrame | None) -> list[dict[str, Any]]:
    return [] if table is None else table.to_dicts()


def _fit_lab(fit: ExportFit, whole: DayRange) -> None:
    export, (fitted, kept_back) = fit.export, split(whole)
    timed = export.specimens.drop_nulls("resulted")
    if min(fitted.of(timed).height, kept_back.of(timed).height * FEWEST_RESULTS) < FEWEST_RESULTS:
        fitted, kept_back = whole, DayRange(whole.end, whole.end)
    if timed.height < FEWEST_RESULTS or at_midnight(timed["resulted"]) > 0.9:
        has_column = "resulted" in export.columns
        cause = "too few results have a date and a time" if has_column else "no column has result times"
        fit.warnings.append(
            f"{cause} (name one with --column resulted=NAME), so the lab is a placeholder that takes no time. "
            "Describe your lab there before you read any turnaround."
        )
        return
    fit.fitted = fitted
    fit.lab, longest = fit_turnaround(fitted.of(timed))
    fit.follow_up = min(math.ceil(longest / 1440), LONGEST_FOLLOW_UP)
    if kept_back.days:
        fit.kept_back = kept_back
    else:
        fit.warnings.append("there are too few days with results to keep some back, so the fit is unchecked.")
    if (share := at_midnight(timed["resulted"])) > 0.005 and timed.height > 200:
        fit.notices.append(f"{share:.1%} of specimens' results are at midnight exactly, and may be dates with no time.")
    if (missing := export.specimens.select(col("resulted").is_null().mean()).item()) > 0.1:
        fit.warnings.append(
            f"{missing:.0%} of specimens have no usable result time. The lab gives them the turnaround of the rest."
        )


def _warn_of_demand(fit: ExportFit) -> None:
    specimens = fit.export.specimens
    if fit.period.days < 7:
        fit.warnings.append(f"the export covers only {fit.period}. The other days of the week have a rate of zero.")
    if (share := at_midnight(specimens["collected"])) > 0.01 and specimens.height > 200:
        fit.warnings.append(f"{share:.1%} of specimens are timed at midnight exactly. They may be dates with no time.")
    if quiet := quiet_days(specimens, fit.period):
        listed = ", ".join(f"{day:%Y-%m-%d}" for day in quiet[:5]) + ", …" * (len(quiet) > 5)
        (fit.warnings if len(quiet) > fit.period.days / 20 else fit.notices).append(
            f"{len(quiet)} of {fit.period.days} days are unusually quiet ({listed}). They lower the rates."
        )
    if late := specimens["site"].n_unique() - fit.period.of(specimens)["site"].n_unique():
        fit.warnings.append(f"{late} of the sites appear only in the days kept back, and are not in the scenario.")
