"""The printed forecast of a hot start."""

from datetime import datetime

from labfed.printing.console import say
from labfed.results.forecast import FEWEST_FOR_A_RANGE
from labfed.results.results import Results


def show_forecast(results: Results) -> None:
    if "cleared" not in results.tables:
        return
    forecast = results.tables["forecast"]
    for lab in results.tables["cleared"].iter_rows(named=True):
        chances = forecast.filter(forecast["federate"] == lab["federate"])["miss_chance"]
        low, median, high = (_when(lab[f"cleared_{point}"]) for point in ("low", "median", "high"))
        spread = f"90% range: {low} to {high}"
        if lab["replications"] < FEWEST_FOR_A_RANGE:
            spread = f"a range needs --replications {FEWEST_FOR_A_RANGE} or more"
        untold = f"; for {chances.null_count():,} the run ends too soon to tell" if chances.null_count() else ""
        say(f"Forecast for the {lab['specimens']:,} specimens in {lab['federate']} at the start", "bold")
        say(f"The last is reported: {median} ({spread}).")
        say(f"Expected to miss their target: {chances.sum():,.1f}{untold}.")
        say(f"Each specimen's forecast is in {results.folder / 'forecast.csv'}.")
        say()


def _when(time: datetime | None) -> str:
    return f"{time:%a %Y-%m-%d %H:%M}" if time else "after the run's end"
