"""Pooled figures against NumPy on the specimens themselves, and their intervals against SciPy."""

import numpy as np
import polars as pl
import pytest
from scipy import stats

from labfed.results import samples
from labfed.results.figure_text import figure_text
from labfed.results.summary import NO_SPREAD, TOO_FEW, estimate
from labfed.studies.comparison import differences

TARGET = 3


def estimates_of(runs, **others):
    """`runs` holds each replication's turnarounds. `others` are (unit, each replication's value), by metric."""
    figures, kept = [], []
    for number, times in enumerate(map(np.asarray, runs), 1):
        own = {metric: (unit, values[number - 1]) for metric, (unit, values) in others.items()}
        group = {"federate": ["lab"], "subject": ["all"]}
        if len(times):
            own |= {"turnaround_p90": ("h", np.quantile(times, 0.9)), "turnaround_sd": ("h", times.std())}
            own["within_target"] = ("share", (times <= TARGET).mean())
            lists = pl.DataFrame(group | {"metric": ["turnaround"], "values": [times.astype(float).tolist()]})
            judged = pl.DataFrame(group | {"metric": ["within_target"], "count": [len(times)]})
            kept.append(pl.concat([samples.samples_of(lists), judged], how="diagonal").with_columns(replication=number))
        figures += [(number, "lab", "all", metric, unit, float(value), False) for metric, (unit, value) in own.items()]
    names = ["replication", "federate", "subject", "metric", "unit", "value", "counted"]
    return estimate(pl.DataFrame(figures, names, orient="row"), pl.concat(kept), len(runs), 7, exact=False)


def row(estimates, metric):
    return estimates.summary.filter(metric=metric).row(0, named=True)


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize("size", [4, 3000])
def test_pooled_figures_are_those_of_all_the_specimens(seed, size):
    dice = np.random.default_rng(seed)
    runs = [dice.exponential(dice.uniform(0.5, 2), dice.poisson(size)) for _ in range(9)] + [[]]
    found, whole = estimates_of(runs), np.concatenate(runs)
    p90 = np.quantile(whole, 0.9, method="hazen")
    assert row(found, "turnaround_p90")["mean"] == pytest.approx(p90, rel=1e-6 if size < 250 else 0.01)
    assert row(found, "turnaround_sd")["mean"] == pytest.approx(whole.std(ddof=1))
    assert row(found, "within_target")["mean"] == pytest.approx((whole <= TARGET).mean())
    for each in found.summary.iter_rows(named=True):
        assert 0 <= each["ci_low"] <= each["mean"] <= each["ci_high"] and each["ci_low"] < each["ci_high"]
        assert found.values.filter(metric=each["metric"])["value"].mean() == pytest.approx(each["mean"])


def test_a_sample_stays_small_however_many_specimens_there_are():
    lists = pl.DataFrame(
        {"federate": ["lab"], "subject": ["all"], "metric": ["x"], "values": [np.arange(1e5).tolist()]}
    )
    (kept,) = samples.samples_of(lists).to_dicts()
    assert (kept["count"], kept["max"], len(kept["points"])) == (100_000, 99_999, samples.MOST_POINTS)


def test_a_share_with_no_miss_has_clopper_and_pearsons_interval_for_what_its_specimens_are_worth():
    found = row(estimates_of([[1] * 20] * 30), "within_target")
    worth = 600 * (stats.norm.ppf(0.975) / stats.t.ppf(0.975, 29)) ** 2
    assert (found["ci_low"], found["mean"], found["ci_high"]) == pytest.approx((0.025 ** (1 / worth), 1, 1))


def test_misses_that_come_in_spells_widen_a_share():
    even, spells = [[1] * 90 + [9] * 10] * 10, [[1] * 100] * 9 + [[9] * 100]
    assert (
        row(estimates_of(even), "within_target")["ci_low"]
        > 0.85
        > 0.6
        > row(estimates_of(spells), "within_target")["ci_low"]
    )


def test_a_percentile_of_a_few_specimens_has_a_warning():
    dice = np.random.default_rng(1)
    few, many = ([dice.exponential(1, size) for _ in range(5)] for size in (5, 200))
    assert [row(estimates_of(runs), "turnaround_p90")["warning"] for runs in (few, many)] == [TOO_FEW, ""]


@pytest.mark.parametrize("counts", [[0] * 5, [1] * 5, [0, 0, 0, 0, 2]])
def test_a_rare_count_has_at_least_poissons_interval(counts):
    found, total = row(estimates_of([[1]] * 5, rejected=("count", counts)), "rejected"), sum(counts)
    assert 0 <= found["ci_low"] <= (stats.chi2.ppf(0.025, 2 * total) / 10 if total else 0) + 1e-9
    assert found["ci_high"] >= stats.chi2.ppf(0.975, 2 * total + 2) / 10 - 1e-9


def test_a_count_that_a_timetable_fixes_stays_exact_and_a_share_of_time_that_did_not_vary_has_no_interval():
    found = estimates_of([[1]] * 5, loads=("count", [40] * 5), utilisation=("share", [0] * 5))
    assert (row(found, "loads")["ci_low"], row(found, "loads")["ci_high"]) == (40, 40)
    assert (row(found, "utilisation")["ci_low"], row(found, "utilisation")["warning"]) == (None, NO_SPREAD)


def test_one_event_fewer_in_each_of_five_replications_is_no_clear_difference():
    one, none = (estimates_of([[1] * 9] * 5, rejected=("count", [count] * 5)) for count in (1, 0))
    for each in differences(none.values, one.values).filter(pl.col("unit") != "h").iter_rows(named=True):
        assert each["ci_low"] < 0 < each["ci_high"]


@pytest.mark.parametrize(
    ("figure", "text"),
    [
        ((1, 0.863, 1, "share"), "100.0% (86.3 to 100.0)"),
        ((0.5, 0.4, 0.61, "share"), "50.0 ± 11.0%"),
        ((0.4, 0, 1.4, "count"), "0.40 (0.00 to 1.40)"),
        ((0, 0, 0.7, "count"), "0"),
    ],
)
def test_no_text_of_an_interval_reaches_what_is_impossible(figure, text):
    assert figure_text(*figure) == text
