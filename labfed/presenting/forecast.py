"""A hot start's forecast, in the sentences that are printed and that open the report."""

from collections.abc import Iterator
from datetime import datetime

from labfed.results.forecast import FEWEST_FOR_A_RANGE
from labfed.results.results import Results


def forecast_sentences(results: Results) -> Iterator[str]:
    """A paragraph for each lab that had a hot start."""
    for lab in results.tables["cleared"].rows(named=True) if "cleared" in results.tables else ():
        low, median, high = (lab[f"cleared_{point}"] for point in ("low", "median", "high"))
        spread = f"90% range: {range_text(low, high)}"
        if lab["replications"] < FEWEST_FOR_A_RANGE:
            spread = f"a range needs {FEWEST_FOR_A_RANGE} replications or more"
        chances = results.tables["forecast"].filter(federate=lab["federate"])["miss_chance"]
        untold = f"; for {chances.null_count():,} the run ends too soon to tell" if chances.null_count() else ""
        yield (
            f"The last of the {lab['specimens']:,} specimens in {lab['federate']} at the start should be reported "
            f"{'on ' * bool(median)}{when_text(median)} ({spread}). "
            f"Expected to miss their target: {chances.sum():,.1f}{untold}."
        )


def when_text(time: datetime | None) -> str:
    return f"{time:%a} {time.day} {time:%b %H:%M}" if time else "after the run's end"


def range_text(low: datetime | None, high: datetime | None) -> str:
    return f"{when_text(low)} to {when_text(high)}" if low else f"all {when_text(None)}"
