"""What a run says of its waits, its loads, its breaks and its follow-up."""

import polars as pl
import pytest

import labfed
from labfed.presenting.findings import findings_of
from labfed.scenario.loads import load as load_of
from labfed.scenario.loads import workloads_of

DAY_SHIFT = '{days: mon-fri, from: "09:00", to: "17:00"}'
LAB = f"""
    start: 2026-01-05
    warm_up: 1 week
    duration: 2 weeks
    follow_up: 1 week
    replications: 3
    federates:
      wards: {{unit: source, streams: {{blood: {{rate: 2/h, tests: [tsh]}}}}}}
      lab:
        unit: chemistry
        staff:
          clerk: [{{days: mon-fri, from: "09:00", to: "17:00", count: 3}}]
          tech: [{DAY_SHIFT}]
        stations:
          reception: {{type: manual, staff: clerk, hands_on: 1 min}}
          bench: {{type: manual, staff: tech, hands_on: exponential(6) min}}
        tests: {{tsh: {{route: [reception, bench], target: 48 h}}}}
    links: [{{from: wards, to: lab}}]
"""
BENCH, RATE = "federates.lab.stations.bench=", "federates.wards.streams.blood.rate="
ONLY_THE_BENCH = "federates.lab.tests.tsh.route=[bench]"


def sentences(results):
    return " ".join(sentence.text for sentence in findings_of(results).sentences)


def test_a_wait_through_nights_is_not_blamed_on_idle_clerks(run):
    results = run(LAB)
    # Four nights of 16 hours and a weekend of 64, each met at random.
    nights = (4 * 16**2 + 64**2) / 2 / 168
    assert results.value("lab", "reception", "wait_off_duty") == pytest.approx(nights, rel=0.1)
    assert "at reception, while nobody is on duty. The cure that fits is longer hours" in sentences(results)
    assert "More people are most likely to help in the busiest role: tech (" in sentences(results)
    assert "clerk" not in sentences(results)


def test_a_machine_that_is_out_of_service_is_not_off_duty(run):
    outage = "exceptions: [{dates: 2026-01-14, count: 0}]"
    out = run(LAB, ONLY_THE_BENCH, f"{BENCH}{{type: single, run: 1 min, count: 1, {outage}}}")
    assert out.value("lab", "bench", "wait_off_duty") == 0 < out.value("lab", "bench", "wait_machine")


@pytest.mark.parametrize("name", ["courier-histopathology", "cytology", "patient-transit"])
def test_the_time_off_duty_is_a_part_of_the_waits(run, name):
    results = run(name, "warm_up=0", "duration=1 week", "follow_up=1 week", "replications=1", "deploy=inline")
    stages = results.tables["stages"].drop_nulls("end")
    off_duty, waits = stages["wait_off_duty"], stages["wait_staff"] + stages["wait_machine"]
    assert (off_duty.to_physical() >= 0).all() and (off_duty <= waits).all()
    assert (waits + stages["wait_batch"] <= stages["end"] - stages["start"]).all()
    hours = results.tables["resources"]
    assert (hours["blocked"] <= hours["busy"] + 1e-9).all()


def test_a_histology_specimens_time_is_all_in_its_stages_and_its_stainer_mostly_waits(run):
    results = run("histopathology", "warm_up=1 week", "duration=1 week", "follow_up=auto", "replications=1")
    assert results.value("histology", "all", "stage_time") == pytest.approx(
        results.value("histology", "all", "time_in_lab")
    )
    delivery = {
        name: results.value("histology", "to_scanning", name) for name in ("wait_batch", "wait_off_duty", "work")
    }
    assert delivery["wait_batch"] > 0 and delivery["wait_off_duty"] > 0 and 0 < delivery["work"] < 0.1
    assert (
        results.value("histology", "stainer", "utilisation_running")
        < 0.25
        < 0.7
        < results.value("histology", "stainer", "utilisation")
    )


@pytest.mark.parametrize(
    ("time", "loads_a_day"),
    [("9 h", 1), ("5 h", 2), ("4 h", 2), ("3 h", 3), ("20 h", 1), ("exponential(4) h", 3)],
)
def test_check_counts_whole_loads_in_a_shift(load, time, loads_a_day):
    """With exponential runs, 8 / 4 end in a shift and one more has been started."""
    cycler = f"{BENCH}{{type: batch, staff: tech, run: {time}, batching: {{min: 20, max: 20}}}}"
    scenario = load(LAB, ONLY_THE_BENCH, cycler, f"{RATE}120/week")
    assert load_of(workloads_of(scenario)["lab", "bench"]) == pytest.approx(6 / (5 * loads_a_day), rel=0.06)


def test_a_run_of_more_loads_than_its_shifts_hold_names_the_machine(run):
    cycler = (
        f"{BENCH}{{type: batch, staff: tech, load: 5 min, run: 9 h, batching: {{min: 20, max: 20, max_wait: 1 day}}}}"
    )
    results = run(LAB, ONLY_THE_BENCH, cycler, f"{RATE}120/week", "duration=1 week", "follow_up=5 days")
    assert any(warning.startswith("lab: bench is") for warning in results.warnings)


@pytest.mark.parametrize(
    ("rate", "words"), [(0.97, "near saturation, at about 97%"), (0.9, "busy, at about 90%"), (0.6, None)]
)
def test_a_run_that_is_too_short_for_its_load_says_so(run, rate, words):
    results = run(LAB, ONLY_THE_BENCH, f"{BENCH}{{type: single, run: exponential(60) min}}", f"{RATE}{rate}/h")
    found = [warning for warning in results.warnings if "too short for that load" in warning]
    assert [f"lab: bench is {words}" in warning for warning in found] == [True] * bool(words)
    assert bool(results.summary.filter(subject="all", metric="within_target")["warning"].item()) == bool(words)


@pytest.mark.parametrize(("at_shift_end", "share"), [("finish", 0.75), ("pause", 0)])
def test_breaks_that_are_worked_through_are_counted_and_warned_of(run, at_shift_end, share):
    """The task runs from 11:45 to 12:45, and the break from 12:00 to 13:00."""
    shift = '{from: "09:00", to: "17:00", breaks: ["12:00-13:00"]}'
    results = run(
        LAB,
        ONLY_THE_BENCH,
        f"{BENCH}{{type: manual, staff: tech, hands_on: 1 h}}",
        f"federates.lab.staff.tech={{shifts: [{shift}], at_shift_end: {at_shift_end}}}",
        "federates.wards.streams.blood={at: [705 min], tests: [tsh]}",
        "warm_up=0",
        "duration=1 day",
    )
    assert results.value("lab", "tech", "breaks_worked") == share
    assert any("(tech 75%)" in warning for warning in results.warnings) == bool(share)


SLOW = (ONLY_THE_BENCH, f"{BENCH}{{type: manual, hands_off: 'uniform(1, 20) days'}}", "warm_up=0", "duration=1 week")


@pytest.mark.parametrize("deploy", ["inline", "processes"])
def test_an_automatic_follow_up_gives_what_a_long_one_does(run, deploy):
    automatic, long = run(LAB, *SLOW, "follow_up=auto", f"deploy={deploy}"), run(LAB, *SLOW, "follow_up=6 weeks")
    assert automatic.value("lab", "all", "unfinished") == 0
    assert automatic.summary.equals(long.summary)
    assert automatic.manifest["follow_ups_ms"] == [54 * 24 * 3_600_000] * 3
    assert labfed.run(automatic.folder / "scenario.yaml", jobs=1).manifest["digests"] == automatic.manifest["digests"]


def test_an_automatic_follow_up_stops_at_its_limit_and_says_so(run):
    results = run(LAB, *SLOW, "follow_up=Auto", "follow_up_limit=5 days")
    assert results.manifest["follow_ups_ms"] == [5 * 24 * 3_600_000] * 3
    assert any("stopped at its limit of 5 days" in warning for warning in results.warnings)
    turnaround = results.summary.filter(pl.col("metric") == "turnaround", subject="all").row(0, named=True)
    assert turnaround["unfinished"] > 0 and "unfinished" in turnaround["warning"]


def test_a_limit_without_an_automatic_follow_up_is_refused(refusal):
    assert "follow_up_limit: this has no effect" in refusal(LAB, "follow_up_limit=5 days")


def test_no_cure_is_named_where_nearly_all_the_time_is_work(run):
    found = sentences(run(LAB, ONLY_THE_BENCH, f"{BENCH}{{type: single, count: 50, run: exponential(18) h}}"))
    assert "Nearly all its time is work" in found and "cure" not in found
