from datetime import datetime, timedelta

import numpy as np
import polars as pl
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from labfed.results.replication import conserved, digest_of
from labfed.running.simulating import Simulator
from labfed.scenario.scenario import load_scenario
from labfed.scenario.suspect_values import doubts_of

OFFICE = {"days": "mon-fri", "from": "09:00", "to": "17:00"}
NIGHTS = {"days": "mon-fri", "from": "20:00", "to": "06:00"}


def scenario(streams, duration="2 weeks", back=False, **lab):
    links = [{"from": "wards", "to": "lab"}] + [{"from": "lab", "to": "wards", "delay": "5 min"}] * back
    federates = {"wards": {"unit": "source", "streams": streams}, "lab": {"unit": "coarse", **lab}}
    return {"start": "2026-01-05", "duration": duration, "federates": federates, "links": links}


def at(*hours, **stream):
    return {"at": [f"{hour} h" for hour in hours], **stream}


def hours_finished(results):
    return [time and time / 60 for time in results.minutes(results.tables["specimens"].sort("specimen"), "finished")]


@pytest.mark.parametrize(
    ("lab", "arrivals", "finished"),
    [
        ({}, [1, 30], [3, 32]),
        ({"hours": OFFICE}, [1, 15, 16, 17], [11, 17, 33, 35]),
        ({"hours": OFFICE, "open_hours_only": True}, [15, 16], [17, 34]),
        ({"hours": OFFICE, "cut_off": "12:00"}, [11.5, 12.5, 4 * 24 + 13], [13.5, 35, 7 * 24 + 11]),
        ({"hours": OFFICE, "holidays": ["2026-01-05"]}, [10], [35]),
        ({"cut_off": "12:00"}, [11, 13], [13, 26]),
        ({"hours": {"from": "20:00", "to": "06:00"}, "cut_off": "02:00"}, [25, 27], [27, 46]),
        ({"capacity": "2/h"}, [1, 1, 1, 5], [3, 3.5, 4, 7]),
        ({"hours": OFFICE, "cut_off": "12:00", "capacity": "3/day"}, [1] * 4, [11, 12, 13, 35]),
        ({"rules": [{"days": "mon", "from": "22:00", "to": "02:00", "turnaround": "5 h"}]}, [1, 25, 26], [3, 30, 28]),
    ],
)
def test_times_worked_by_hand(run, lab, arrivals, finished):
    assert hours_finished(run(scenario({"a": at(*arrivals)}, turnaround="2 h", **lab))) == finished


# Hours count from Monday 00:00, so Tuesday is 24 to 48.
@pytest.mark.parametrize(
    ("lab", "arrivals", "finished"),
    [
        # Tuesday's holiday leaves Monday's night whole, and takes Tuesday's up to Wednesday 06:00.
        ({"hours": NIGHTS, "holidays": ["2026-01-06"]}, [25, 29, 45, 49], [27, 68, 70, 70]),
        # A result that is ready during a closure comes at its end. In open hours, half of the work is still to do.
        ({"hours": OFFICE, "holidays": ["12 h to 15 h"]}, [11, 13], [15, 17]),
        ({"hours": OFFICE, "holidays": ["12 h to 15 h"], "open_hours_only": True}, [11], [16]),
        # A morning off that ends after the cut-off leaves no intake that day.
        ({"hours": OFFICE, "holidays": ["9 h to 13 h"], "cut_off": "12:00"}, [14], [35]),
        # One starts every two hours, and the closure gives no turns: 09:00, 11:00 and 16:00.
        ({"hours": OFFICE, "holidays": ["12 h to 15 h"], "capacity": "4/day"}, [9] * 3, [11, 15, 33]),
        # With no hours, Monday's specimen gets its result on the holiday, but Tuesday's starts on Wednesday.
        ({"cut_off": "23:30", "holidays": ["2026-01-06"]}, [23, 30], [25, 50]),
        # A cut-off in the night leaves the day's intake alone, and one in the day closes the night's.
        ({"hours": [OFFICE, NIGHTS], "cut_off": "02:00"}, [10, 25, 27], [12, 27, 35]),
        ({"hours": [OFFICE, NIGHTS], "cut_off": "14:00"}, [10, 15, 21], [12, 35, 35]),
    ],
)
def test_hours_holidays_and_cut_offs_together(run, lab, arrivals, finished):
    assert hours_finished(run(scenario({"a": at(*arrivals)}, "4 days", turnaround="2 h", **lab))) == finished


@pytest.mark.parametrize("moved", [12, 7 * 24])
def test_moving_everything_moves_the_results(run, moved):
    def finished(by):
        def clock(hour):
            return f"{(hour + by) % 24:02}:00"

        def date(hour):
            return f"{datetime(2026, 1, 5) + timedelta(hours=hour + by):%Y-%m-%d %H:%M}"

        lab = {
            "hours": {"from": clock(8), "to": clock(18)},
            "cut_off": clock(15),
            "holidays": [f"{date(34)} to {date(58)}"],
            "capacity": "20/day",
            "turnaround": {"50%": "2 h", "90%": "6 h"},
            "rules": [{"from": clock(10), "to": clock(13), "turnaround": "1 h"}],
        }
        stream = {"rate": {"from": clock(6), "to": clock(16), "rate": "2/h"}, "priority": {"urgent": "30%"}}
        return hours_finished(run(scenario({"a": stream}, "5 days", **lab) | {"start": date(0)}))

    first = finished(0)
    assert len(set(first)) > 30
    assert finished(moved) == first


@pytest.mark.parametrize(("lab", "warned"), [({}, True), ({"hours": OFFICE}, False), ({"cut_off": "12:00"}, False)])
def test_holidays_that_stop_nothing_are_pointed_out(load, lab, warned):
    doubts = doubts_of(load(scenario({"a": at(1)}, turnaround="2 h", holidays=["2026-01-06"], **lab)))
    assert [doubt.startswith("lab: its holidays change nothing") for doubt in doubts] == [True] * warned


def test_urgent_overtakes_those_that_wait(run):
    streams = {"a": at(1, 1, 1), "b": at(1.5, priority="urgent")}
    assert hours_finished(run(scenario(streams, turnaround="0 h", capacity="1/h"))) == [1, 3, 4, 2]


def test_each_test_follows_its_first_rule_and_the_specimen_its_last_test(run):
    rules = [{"priority": "urgent", "turnaround": "1 h"}, {"tests": "tsh", "turnaround": "8 h"}]
    streams = {"a": at(0, tests=["k", "tsh"]), "b": at(0, tests=["tsh"], priority="urgent")}
    results = run(scenario(streams, turnaround="2 h", rules=rules, tests={"k": {"target": "3 h"}, "tsh": None}))
    assert hours_finished(results) == [8, 1]
    assert results.value("lab", "k", "turnaround") == 2
    assert results.value("lab", "k", "within_target") == 1


def test_the_queue_is_that_of_queueing_theory(run):
    """M/D/1 at a load of a half waits half a service time."""
    results = run(scenario({"a": {"rate": "30/h"}}, "4 weeks", turnaround="0 h", capacity="60/h"))
    assert results.value("lab", "all", "time_in_lab") * 60 == pytest.approx(0.5, rel=0.06)


def test_two_quantiles_give_the_lognormal_through_them(run):
    results = run(scenario({"a": {"rate": "60/h"}}, turnaround={"median": "20 min", "90%": "50 min"}, rejected="10%"))
    sigma = np.log(2.5) / 1.2816
    assert results.value("lab", "all", "turnaround_median") * 60 == pytest.approx(20, rel=0.03)
    assert results.value("lab", "all", "turnaround_p90") * 60 == pytest.approx(50, rel=0.03)
    assert results.value("lab", "all", "turnaround") * 60 == pytest.approx(20 * np.exp(sigma**2 / 2), rel=0.05)
    assert results.value("lab", "all", "rejected") == pytest.approx(0.1 * 60 * 24 * 14, rel=0.07)


def test_results_go_back_and_the_unfinished_are_counted(run):
    results = run(scenario({"a": at(0, 0, 0, 0)}, "150 min", back=True, turnaround="1 h", capacity="1/h"))
    sent_back = results.tables["handoffs"].filter(pl.col("kind") == "result")
    assert results.minutes(sent_back, "due") == [65, 125]
    assert results.value("lab", "all", "unfinished") == 2


@settings(derandomize=True, deadline=None, max_examples=12, suppress_health_check=list(HealthCheck))
@given(st.integers(7, 3000), st.integers(5, 90), st.booleans())
def test_windows_change_nothing(minutes, capacity, back):
    streams = {"a": {"rate": "2/h", "priority": {"urgent": "30%"}, "tests": {"k": "50%", "k + na": "50%"}}}
    lab = {"hours": OFFICE, "capacity": f"{capacity}/day", "turnaround": "exponential(3) h", "rejected": "20%"}
    whole = load_scenario(scenario(streams, "3 days", back, **lab))
    outcomes = [Simulator(each).outcome(1) for each in (whole, whole.changed({"run_ahead": f"{minutes} min"}))]
    assert digest_of(outcomes[0]) == digest_of(outcomes[1])
    assert conserved(outcomes[1], 1)["finished"] > 0


@pytest.mark.parametrize(
    ("lab", "message"),
    [
        ({}, '"turnaround" is missing'),
        ({"turnaround": {"50%": "2 h"}}, "give two quantiles"),
        ({"turnaround": {"50%": "2 h", "90%": "1 h"}}, "90% is shorter"),
        ({"turnaround": {"50%": "2", "90%": "3 h"}}, "turnaround.50%: 2 has no unit"),
        ({"turnaround": "1 h", "capacity": "0/day"}, "no capacity"),
        ({"turnaround": "1 h", "hours": OFFICE, "cut_off": "08:00"}, "never open before this"),
        ({"turnaround": "1 h", "tests": ["tsh"], "rules": [{"tests": "ths", "rejected": "1%"}]}, 'mean "tsh"'),
    ],
)
def test_mistakes(refusal, lab, message):
    assert message in refusal(scenario({"a": at(0)}, **lab))
