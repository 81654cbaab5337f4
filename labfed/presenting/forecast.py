"""A hot start's forecast, in the sentences that are printed and that open the report."""

from collections.abc import Iterator
from datetime import datetime

import polars as pl

from labfed.results.forecast import FEWEST_FOR_A_RANGE
from labfed.results.results import Results


def forecast_sentences(results: Results) -> Iterator[str]:
    """A paragraph for each lab that had a hot start."""
    for lab in results.tables["cleared"].rows(named=True) if "cleared" in results.tables else ():
        low, median, high = (lab[f"cleared_{point}"] for point in ("low", "median", "high"))
        spread = f"90% range: {range_text(low, high)}"
        if lab["replications"] < FEWEST_FOR_A_RANGE:
            spread = f"a range needs {FEWEST_FOR_A_RANGE} replications or more"
        specimens = results.tables["forecast"].filter(federate=lab["federate"])
        who = f"last of the {lab['specimens']:,} specimens" if lab["specimens"] > 1 else "one specimen"
        # Results of version 1.0 have no such column.
        rejected = specimens["rejected_chance"].sum() if "rejected_chance" in specimens.columns else 0
        yield (
            f"The {who} in {lab['federate']} at the start should be reported{' or rejected' * bool(rejected)} "
            f"{'on ' * bool(median)}{when_text(median)} ({spread}).{_misses(specimens)}"
            + f" Expected to be rejected as too old: {rejected:,.1f}."
            * bool(rejected)
        )


def _misses(specimens: pl.DataFrame) -> str:
    if (chances := specimens.drop_nulls("due")["miss_chance"]).is_empty():
        return ""
    untold = f"; for {chances.null_count():,} the run ends too soon to tell" if chances.null_count() else ""
    without = f" Without a target: {len(specimens) - len(chances):,}." * (len(specimens) > len(chances))
    return f" Expected to miss their target: {chances.sum():,.1f}{untold}.{without}"


def when_text(time: datetime | None) -> str:
    return f"{time:%a} {time.day} {time:%b %H:%M}" if time else "after the run's end"


def range_text(low: datetime | None, high: datetime | None) -> str:
    return f"{when_text(low)} to {when_text(high)}" if low else f"all {when_text(None)}"
