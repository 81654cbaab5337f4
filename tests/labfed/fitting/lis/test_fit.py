from datetime import datetime, timedelta
from math import exp

import numpy as np
import polars as pl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from labfed.errors import InputError
from labfed.fitting.lis import demand, example
from labfed.fitting.lis.files import write_fit
from labfed.fitting.lis.fit import fit_export
from labfed.fitting.lis.periods import DayRange, split
from labfed.fitting.lis.turnaround import fit_turnaround
from labfed.reading.lis.specimens import read_export


@pytest.fixture
def fit(tmp_path):
    def fit(rows):
        file = tmp_path / "lis.csv"
        file.write_text(rows, encoding="utf-8") if isinstance(rows, str) else rows.write_csv(file)
        fitted = fit_export(read_export(file))
        write_fit(fitted, tmp_path / "lab.yaml")
        return fitted

    return fit


def figure(comparison, subject, metric):
    return comparison.filter(subject=subject, metric=metric).row(0, named=True)


def test_the_figures_that_made_an_export_come_back(fit, load, tmp_path):
    fitted = fit(example.example_export())
    offers = {offer.site: offer for offer in load(tmp_path / "lab.yaml").offers["sites"]}
    for site, (by_day, otherwise, urgent) in example.SITES.items():
        offer, weekly = offers[site.lower()], 45 * by_day + 123 * otherwise
        assert offer.weekly == pytest.approx(weekly, abs=4 * (weekly / 6) ** 0.5)
        assert offer.priorities.get("urgent", 0) == pytest.approx(urgent, abs=0.04)
        assert offer.tests["crea", "k", "na"] == pytest.approx(0.5, abs=0.05)
    assert figure(fitted.comparison, "urgent", "turnaround_median")["simulated"] == pytest.approx(0.75, rel=0.05)
    lognormal_mean = 2.5 * exp(0.5**2 / 2)
    assert figure(fitted.comparison, "routine", "turnaround")["simulated"] == pytest.approx(lognormal_mean, rel=0.03)
    assert (len(fitted.lab["rules"]), fitted.warnings) == (1, [])
    written = [file.read_text("utf-8").lower() for file in [tmp_path / "lab.yaml", *tmp_path.glob("lab-tables/*")]]
    assert not [text for text in written if "mrn1" in text or "s100" in text]


def test_the_days_kept_back_are_not_fitted_so_a_change_in_them_shows(fit):
    rows = ["test,collected,resulted"]
    for hour in range(4 * 168):
        collected = datetime(2026, 1, 5, 0, 30) + timedelta(hours=hour)
        rows.append(f"k,{collected},{collected + timedelta(hours=1 if hour < 3 * 168 else 4)}")
    fitted = fit("\n".join(rows))
    median = figure(fitted.comparison, "all", "turnaround_median")
    assert (median["observed"], median["simulated"]) == (4, 1)
    assert "median turnaround (all) -75%" in fitted.warnings[0]


def test_rates_by_hand_and_a_placeholder_lab(fit, run, tmp_path):
    # Two Mondays and one Tuesday. Every name is one that a spreadsheet or a table could mistake.
    times = ["2026-01-05 08:10", "2026-01-05 08:50", "2026-01-06 23:59", "2026-01-12 08:00"]
    tests = ["NA", "=1+1", '"T4, free"', "1234"]
    fitted = fit(
        "ward,test,collected\n" + "".join(f"../A|B,{test},{at}\n" for test, at in zip(tests, times, strict=True))
    )
    rates = fitted.sites[0].rates
    assert (rates["mon"][8], rates["tue"][23], sum(rates.drop("hour").sum().row(0))) == (1.5, 1, 2.5)
    assert "placeholder" in fitted.warnings[0]
    ran = run(tmp_path / "lab.yaml", "replications=1", "duration=52 weeks")
    assert set(ran.tables["tests"]["test"]) == {"na", "=1+1", "t4 free", "1234"}


def test_slow_tests_and_slow_hours_get_rules_of_their_own():
    rng = np.random.default_rng(1)
    collected = [datetime(2026, 1, 5) + timedelta(minutes=7 * n) for n in range(4000)]
    tests = rng.choice(["k", "culture + k"], 4000, p=[0.9, 0.1])
    minutes = np.where(tests == "k", [300 if time.weekday() > 4 else 60 for time in collected], 3000)
    rows = pl.DataFrame({"collected": collected, "tests": tests, "priority": "routine", "minutes": minutes})
    lab, longest = fit_turnaround(rows.with_columns(resulted=pl.col("collected") + pl.duration(minutes="minutes")))
    assert [rule | {"turnaround": rule["turnaround"]["50%"]} for rule in lab["rules"]] == [
        {"tests": ["culture"], "turnaround": "3000 min"},
        {"days": "sat-sun", "turnaround": "300 min"},
    ]
    assert (set(lab["turnaround"].values()), longest) == ({"60 min"}, 3000)


def test_many_sites_and_test_sets_keep_the_totals(monkeypatch):
    monkeypatch.setattr(demand, "MOST_SITES", 2)
    monkeypatch.setattr(demand, "MOST_TEST_SETS", 100)
    sites, tests = ["a"] * 800 + ["b", "c"] * 100, ["k"] * 400 + [f"t{n}" for n in range(600)]
    rows = pl.DataFrame({"site": sites, "tests": tests, "priority": "routine", "collected": datetime(2026, 1, 5, 9)})
    first, others = demand.fit_sites(rows, DayRange(datetime(2026, 1, 5), datetime(2026, 1, 12)), [])
    assert (first.rates["mon"][9], others.name, others.rates["mon"][9]) == (800, "other sites", 200)
    assert (first.tests.row(0), first.tests.height) == ((0.5, "k"), 41)


@given(st.integers(1, 4000))
@settings(derandomize=True, deadline=None)
def test_the_two_periods_cover_the_export_once(days):
    whole = DayRange(datetime(2026, 1, 7), datetime(2026, 1, 7) + timedelta(days))
    fitted, kept_back = split(whole)
    assert fitted.days >= max(kept_back.days, 1)
    assert np.add(fitted.weekdays(), kept_back.weekdays()).tolist() == whole.weekdays()
    assert sum(whole.weekdays()) == days


def test_dates_alone_give_no_hourly_rates(fit):
    with pytest.raises(InputError, match="dates with no time of day"):
        fit("test,collected\n" + "k,2026-01-05\n" * 20)


def test_a_scenario_is_never_overwritten_unasked(cli, tmp_path):
    (tmp_path / "lis.csv").write_text("test,collected\nk,2026-01-05 08:00\n", encoding="utf-8")
    (tmp_path / "lis.yaml").write_text("mine", encoding="utf-8")
    refused = cli("fit", "lis.csv")
    assert (refused.returncode, "--force" in refused.stderr) == (2, True)
    assert (tmp_path / "lis.yaml").read_text(encoding="utf-8") == "mine"


def test_a_real_untidy_export_goes_from_fit_to_a_finished_run(cli, run, shared, tmp_path):
    done = cli("fit", shared / "data/outpatient-orders/orders_data_set.xlsx", "--out", "lab.yaml")
    assert done.returncode == 0, done.stderr
    for words in (
        "45,002 rows: 45,002 used",
        "36,290 rows give one; 1,560 with a result before the order; 7,152 with no result time",
        "order_time stands in for the time of collection",
        "20 sites",
    ):
        assert words in done.stdout
    results = run(tmp_path / "lab.yaml", "replications=1", "warm_up=0", "follow_up=0")
    assert results.value("lab", "all", "specimens") == pytest.approx(18_538 * 4 / 13, rel=0.1)
