"""Each site's hourly rates, and its mix of priorities and tests."""

from dataclasses import dataclass

import numpy as np
import polars as pl

from labfed.fitting.lis.periods import DayRange
from units.parameters.dates import DAY_NAMES

MOST_SITES = 200
MOST_TEST_SETS = 10_000
OTHER_SITES = "other sites"


@dataclass(frozen=True)
class SiteDemand:
    """What one site sends: specimens an hour through the week, and the shares of priorities and sets of tests."""

    name: str
    rates: pl.DataFrame  # hour, mon ... sun
    priorities: dict[str, str]
    tests: pl.DataFrame | None  # share, tests


def fit_sites(specimens: pl.DataFrame, period: DayRange, notices: list[str]) -> list[SiteDemand]:
    """In order of name. Whatever is left out to keep the scenario small is told in `notices`."""
    specimens = period.of(specimens)
    sizes = specimens.group_by("site").len().sort("len", "site", descending=[True, False])
    if sizes.height > MOST_SITES:
        small = sizes["site"][MOST_SITES - 1 :]
        specimens = specimens.with_columns(pl.col("site").replace(small.to_list(), OTHER_SITES))
        notices.append(f'The {len(small):,} smallest sites were put together as "{OTHER_SITES}".')
    sets = specimens.n_unique(["site", "tests"])
    thinning = min(MOST_TEST_SETS / specimens.height, 1) if sets > MOST_TEST_SETS else 1
    if thinning < 1:
        notices.append(f"There are {sets:,} sets of tests, so the mixes come from an even sample of the specimens.")
    return [
        SiteDemand(str(name), _rates(own, period), _priorities(own), _tests(own, thinning))
        for (name,), own in sorted(specimens.partition_by("site", as_dict=True).items())
    ]


def _rates(specimens: pl.DataFrame, period: DayRange) -> pl.DataFrame:
    """The count in each hour of the week, over the number of times that hour came round."""
    times = specimens["collected"].dt
    counts = np.zeros((7, 24))
    np.add.at(counts, (times.weekday().to_numpy() - 1, times.hour().to_numpy()), 1)
    rates = (counts / np.maximum(period.weekdays(), 1)[:, None]).round(4)
    return pl.DataFrame({"hour": range(24), **dict(zip(DAY_NAMES, rates, strict=True))})


def _priorities(specimens: pl.DataFrame) -> dict[str, str]:
    counts = specimens.group_by("priority").len().sort("priority")
    return {name: f"{100 * count / specimens.height:.4g}%" for name, count in counts.iter_rows()}


def _tests(specimens: pl.DataFrame, thinning: float) -> pl.DataFrame | None:
    # In a table's cell a comma or a semicolon would part one test into two.
    tests = specimens["tests"].str.replace_all(" ?[,;] ?", " ").str.strip_chars().sort()
    tests = tests.filter(tests != "")
    if tests.is_empty():
        return None
    size = max(round(len(tests) * thinning), min(len(tests), 50))
    sample = tests.gather(((np.arange(size) + 0.5) * len(tests) / size).astype("int64"))
    counts = sample.value_counts().sort("count", "tests", descending=[True, False])
    return counts.select(share=(pl.col("count") / size).round_sig_figs(5), tests="tests")
