"""The summary against answers worked by hand."""

import polars as pl
import pytest

from labfed.results.samples import SCHEMA
from labfed.results.summary import estimate
from units.tables import STANDARD_METRIC


def bench(at, run="20 min", staff=1, **top):
    desk = {"type": "manual", "staff": "clerk", "hands_on": run}
    lab = {
        "unit": "chemistry",
        "staff": {"clerk": staff},
        "stations": {"desk": desk},
        "tests": {"a": {"route": ["desk"]}},
    }
    federates = {"wards": {"unit": "source", "streams": {"known": {"at": at, "tests": ["a"]}}}, "lab": lab}
    return {"start": "2026-01-05", "federates": federates, "links": [{"from": "wards", "to": "lab"}], **top}


def test_a_job_begun_in_the_warm_up_counts_for_utilisation_but_not_turnaround(run):
    results = run(bench(["90 min"], warm_up="100 min", duration="100 min"))
    assert results.value("lab", "clerk", "utilisation") == pytest.approx(0.1)
    assert results.value("lab", "all", "turnaround") is None
    assert results.minutes("specimens", "finished") == [110]


def test_an_open_specimen_misses_its_target(run):
    scenario = bench(["0 min"], run="5 min", staff=2, duration="10 min")
    lab, streams = scenario["federates"]["lab"], scenario["federates"]["wards"]["streams"]
    lab["stations"]["slow"] = lab["stations"]["desk"] | {"hands_on": "20 min"}
    lab["tests"] = {"a": {"route": ["desk"], "target": "8 min"}, "b": {"route": ["slow"], "target": "8 min"}}
    streams["long"] = {"at": ["0 min"], "tests": ["b"]}
    results = run(scenario)
    assert [results.value("lab", "all", metric) for metric in ("specimens", "unfinished", "within_target")] == [
        2,
        1,
        0.5,
    ]
    assert results.manifest["conservation"] == [{"created": 2, "finished": 1, "inside": 1, "in_transit": 0}]
    assert sorted(results.minutes("stages", "end"), key=str) == [5, None]
    # One that started less than a target before the end could not have missed yet, so it is not counted.
    streams["late"] = {"at": ["3 min"], "tests": ["b"]}
    assert run(scenario).value("lab", "all", "within_target") == 0.5


def test_utilisation_is_empty_with_no_rostered_time(run):
    results = run(bench(["0 min"], staff=[{"days": "fri"}], duration="1 day"))
    assert results.value("lab", "clerk", "utilisation") is None
    assert results.value("lab", "clerk", "queue") is not None


def test_turnaround_waits_and_throughput(run):
    results = run(bench(["0 min"] * 3, duration="12 h"), "links.0.delay=6 min")
    minutes = {
        "turnaround": 46,
        "turnaround_median": 46,
        "turnaround_p90": 62,
        "turnaround_sd": 20,
        "lab_turnaround": 40,
    }
    minutes |= {"time_to_lab": 6, "wait_staff": 20, "work": 20}
    assert {metric: results.value("lab", "all", metric) * 60 for metric in minutes} == pytest.approx(minutes)
    assert results.value("lab", "all", "throughput") == 6
    assert results.summary["ci_low"].null_count() == len(results.summary)
    assert any("confidence interval" in warning for warning in results.warnings)


def test_hand_offs_due_at_or_after_the_end_are_in_transit(run):
    results = run(bench(["94 min", "95 min", "96 min"], duration="100 min"), "links.0.delay=5 min")
    assert results.manifest["conservation"] == [{"created": 3, "finished": 0, "inside": 1, "in_transit": 2}]


def test_intervals_are_students_and_a_missing_count_is_zero():
    rows = [(1, "wait", 1.0, False), (2, "wait", 2.0, False), (3, "wait", 6.0, False), (2, "rejected", 3.0, True)]
    figures = pl.DataFrame(rows, ["replication", "metric", "value", "counted"], orient="row")
    figures = figures.with_columns(federate=pl.lit("lab"), subject=pl.lit("all"), unit=pl.lit(""))
    no_samples = pl.DataFrame(schema={"replication": pl.Int64, **SCHEMA})
    rejected, wait = estimate(figures, no_samples, 3, 1, exact=False).summary.rows(named=True)
    assert (rejected["mean"], rejected["replications"]) == (1, 3)
    assert (wait["mean"], wait["ci_high"]) == pytest.approx((3, 3 + 4.302653 * (7 / 3) ** 0.5))


def test_a_name_that_looks_like_a_formula_stays_text(run):
    scenario = bench(["0 min"], duration="1 h")
    lab = scenario["federates"]["lab"]
    lab["staff"], lab["stations"]["desk"]["staff"] = {"=1+1": 1}, "=1+1"
    results = run(scenario)
    assert "lab,'=1+1,utilisation" in (results.folder / "summary.csv").read_text()
    assert results.value("lab", "=1+1", "utilisation") == pytest.approx(1 / 3)


def test_no_unit_can_take_the_name_of_a_standard_figure(run):
    scenario = bench(["0 min"], duration="1 day")
    scenario["federates"]["lab"]["tests"]["a"]["target"] = "1 h"
    results = run(scenario)
    standard = set(results.tables["figures"]["metric"]) - set(results.tables["metrics"]["metric"])
    assert len(standard) > 20
    assert [name for name in standard if not STANDARD_METRIC.fullmatch(name)] == []


BY_VAN = """
    start: 2026-01-05
    duration: 1 day
    replications: 1
    federates:
      clinic:
        unit: clinic
        staff: {nurse: 1}
        services: {draw: {staff: nurse, time: 10 min, tests: [t]}}
        visitors: {workers: {services: [draw], at: [470 min, 650 min]}}
        dispatch: {at: "11:30"}
      vans:
        unit: courier
        depot: hub
        roads: [{from: hub, to: clinic, time: 20 min}]
        rounds: {north: {stops: [clinic]}}
        policy: {timetable: {at: "12:00"}}
      lab: {unit: chemistry, stations: {bench: {type: batch, run: 30 min}}, tests: {t: {route: [bench]}}}
    links: [{from: clinic, to: vans}, {from: vans, to: lab}]
"""


def test_the_wait_for_a_clinic_s_dispatch_is_not_travel(run):
    """Tubes drawn at 08:00 and 11:00 are picked up at 12:20."""
    results = run(BY_VAN)
    parts = [60 * results.value("lab", "all", f"turnaround_{part}") for part in ("van_wait", "travel", "in_lab")]
    assert parts == pytest.approx([(260 + 80) / 2, 20, 30])


def test_a_tube_that_spoils_on_the_way_still_counts_in_the_time_to_the_lab(run):
    results = run(BY_VAN, "federates.lab.tests.t.stability=3 h")
    assert results.value("lab", "all", "rejected") == 1
    assert 60 * results.value("lab", "all", "time_to_lab") == pytest.approx((280 + 100) / 2)
