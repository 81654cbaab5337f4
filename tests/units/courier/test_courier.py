"""The courier alone, fed by hand. Times are minutes from a Monday 00:00."""

import gc
import weakref
from itertools import pairwise
from statistics import mean

import msgpack
import pytest
from courier_service import DAY, ROADS, Service, at
from hypothesis import given, settings
from hypothesis import strategies as st

from units.parameters.quantities import MINUTE
from units.parameters.unit import Offer


# The van reaches the site ten minutes after it leaves.
@pytest.mark.parametrize(
    ("policy", "hours"),
    [(at("16:50"), 4), (at("12:50", "16:50"), 2), ({"every": "2 h", "hours": {"from": "10:50", "to": "16:50"}}, 1)],
)
def test_mean_wait_of_an_even_days_collections(policy, hours):
    service = Service([540.5 + minute for minute in range(480)], policy).run()
    waits = [row["wait_batch"] / MINUTE for row in service.rows("stages") if row["stage"] == "van_wait"]
    assert (len(waits), mean(waits)) == (480, hours * 60)
    assert mean(service.observed("van_wait")) == pytest.approx(hours)


def test_a_specimen_ready_in_the_instant_of_the_pick_up_is_taken():
    assert Service([70, 70.001], at("01:00")).run(cuts=[70]).delivered == {0: 80}


def test_a_full_van_takes_the_urgent_and_then_the_oldest():
    service = Service([*range(11), (11, "a", "urgent")], at("01:00"), vans={"van": {"capacity": 10}}).run()
    assert set(service.delivered) == {*range(9), 11}
    assert (service.records["held"], service.observed("left_behind")) == (2, [2])


def test_a_round_leaves_late_while_its_van_is_out():
    late = Service([], at("01:00", "01:15")).run()
    assert (late.departures, late.observed("late_departures")) == ([60, 80], [1])
    assert Service([], at("01:00", "01:15"), vans={"van": {"count": 2}}).run().departures == [60, 75]


def test_a_round_due_while_the_last_still_waits_is_counted_as_missed():
    service = Service([], at("01:00", "01:05", "01:10")).run()
    assert (service.departures, service.observed("missed_rounds")) == ([60, 80], [1])


def test_a_round_by_hand():
    prices = {"van": {"cost_per_km": 0.5, "cost_per_hour": 30, "cost_per_round": 2}}
    keys = {"stops": ["a", "b"], "pick_up": "3 min", "drop_off": "4 min", "vans": prices}
    service = Service([(0, "a"), (0, "b")], at("01:00"), **keys).run()
    # The quickest way home from b is through a.
    legs = [(r["from"], r["to"], r["start"] / MINUTE, r["end"] / MINUTE, r["on_board"]) for r in service.rows("legs")]
    assert legs == [("hospital", "a", 60, 70, 0), ("a", "b", 73, 78, 1), ("b", "hospital", 81, 96, 2)]
    assert service.delivered == {0: 100, 1: 100}
    assert [(row["kind"], row["size"], row["end"] / MINUTE) for row in service.rows("loads")] == [("round", 2, 100)]
    totals = [sum(service.observed(metric)) for metric in ("distance", "driver_hours", "cost")]
    assert totals == pytest.approx([16, 40 / 60, 8 + 20 + 2])
    assert service.observed("travel") == pytest.approx([27 / 60, 19 / 60])


def test_the_way_back_may_take_another_time():
    roads = [{"from": "hospital", "to": "a", "time": "10 min"}, {"from": "a", "to": "hospital", "time": "25 min"}]
    service = Service([0], at("01:00"), roads=roads).run()
    assert service.delivered == {0: 95}
    assert not {"distance", "cost"} & {row["metric"] for row in service.rows("metrics")}


@pytest.mark.parametrize(("priority", "times"), [("routine", {0: 104, 1: 82}), ("urgent", {0: 90, 1: 112})])
def test_each_specimen_reaches_its_own_lab_nearest_first_unless_urgent(priority, times):
    ready = [(0, "b", priority, "lab"), (0, "b", "routine", "other")]
    service = Service(ready, at("01:00"), stops=["b"], labs={"lab": "hospital", "other": "annex"}).run()
    assert service.delivered == times
    assert {msgpack.unpackb(each.payload)["number"]: each.receiver for each in service.sent} == {0: "lab", 1: "other"}


def test_a_van_that_passes_a_lab_hands_in_what_it_has():
    service = Service([(0, "a"), (0, "b")], at("01:00"), stops=["a", "hospital", "b"]).run()
    assert service.delivered == {0: 80, 1: 110}


@pytest.mark.parametrize(
    ("policy", "ready", "departures"),
    [
        ({"when_waiting": 3}, [0, 5, 9, 12, 40, 41], [9]),
        ({"when_waiting": "full"}, [0] * 9, [0, 20]),
        ({"max_wait": "30 min"}, [0, 35, 41], [30, 71]),
        ({"when_waiting": 3, "max_wait": "30 min"}, [0, 1, 2, 100], [2, 130]),
        ({"max_wait": "30 min"} | at("00:10"), [0, 25], [10, 55]),
        ({"max_wait": "30 min", "hours": {"from": "08:00", "to": "17:00"}}, [0, 1000], [480]),
        ({"on_urgent": True} | at("05:00"), [0, (50, "a", "urgent"), (55, "a", "urgent")], [50, 300]),
        ({"on_urgent": True} | at("01:00"), [(65, "a", "urgent")], [60]),
        ({"every": "10 h"}, [], [0, 600, 1200]),
    ],
)
def test_policies(policy, ready, departures):
    assert Service(ready, policy, vans={"van": {"capacity": 4}}).run().departures == departures


def test_an_urgent_trip_goes_to_its_site_alone_and_takes_all_there():
    rounds = {"north": {"stops": ["a", "b"], "van": "van", "urgent_van": "taxi"}}
    ready = [(0, "a"), (0, "b"), (30, "a", "urgent")]
    service = Service(ready, {"on_urgent": True}, rounds=rounds, vans={"van": {}, "taxi": {}}).run()
    assert service.delivered == {0: 50, 2: 50}
    assert [(row["resource"], row["label"]) for row in service.rows("loads")] == [("taxi", "north (urgent)")]


def test_a_call_is_dropped_if_another_round_has_taken_its_specimens():
    rounds = {"first": {"stops": ["b", "a"], "policy": at("00:00")}, "second": {"stops": ["a"]}}
    assert Service([1], {"max_wait": "5 min"}, rounds=rounds).run().departures == [0]


def test_a_round_waits_for_its_driver_who_finishes_it_in_overtime():
    staff = {"driver": {"from": "08:00", "to": "08:15"}}
    service = Service([0], at("07:30"), staff=staff, vans={"van": {"driver": "driver"}}).run()
    assert service.delivered == {0: 500}
    overtime = sum(row["overtime"] for row in service.rows("resources") if row["resource"] == "driver")
    assert overtime == pytest.approx(5 / 60)


def test_holidays_single_departures_and_a_van_off_the_road():
    vans = {
        "van": {"count": {"count": 1, "exceptions": [{"dates": "2026-01-07 00:00 to 2026-01-07 14:00", "count": 0}]}}
    }
    policy = at("12:00") | {"at": "2026-01-06 10:00"}
    service = Service([], policy, end=3 * DAY, holidays=["2026-01-06"], vans=vans).run()
    assert service.departures == [720, DAY + 600, 2 * DAY + 840]
    assert Service([], {"every": "1 day"}, end=3 * DAY, holidays=["2026-01-06"]).run().departures == [0, 2 * DAY]


def test_the_promise_is_the_next_possible_delivery():
    unit = Service([], at("01:00", "05:00"), pick_up="3 min", drop_off="4 min").unit
    assert [unit.advance([], minute * MINUTE).promise / MINUTE for minute in (0, 65, 90)] == [87, 87, 327]
    on_call = Service([], {"on_urgent": True, "hours": {"from": "08:00", "to": "17:00"}}).unit
    assert [on_call.advance([], minute * MINUTE).promise / MINUTE for minute in (0, 600)] == [500, 620]


def test_the_load_estimate_by_hand():
    parameters = Service([], at("09:00", "15:00"), vans={"van": {"capacity": 10}}).unit.parameters
    loads = parameters.workloads([Offer("a", "a", (), 210, {}, {})])
    assert loads["van"] == pytest.approx((14 / 3, 168))
    assert loads["room on round north"] == pytest.approx((210, 140))


def test_a_finished_courier_is_not_kept_alive_by_mesa():
    model = weakref.ref(Service([0], at("01:00")).run().unit.vans)
    gc.collect()
    assert model() is None


def test_a_thousand_sites():
    sites = [f"site {number}" for number in range(1000)]
    loops = [sites[first : first + 20] for first in range(0, 1000, 20)]
    roads = [{"from": a, "to": b, "time": "2 min"} for loop in loops for a, b in pairwise(["hospital", *loop])]
    rounds = {loop[0]: {"stops": loop} for loop in loops}
    keys = {"roads": roads, "rounds": rounds, "vans": {"van": {"count": 50}}}
    service = Service([(0, site) for site in sites], at("01:00"), **keys).run()
    assert list(service.delivered.values()) == [140] * 1000


MINUTES = st.integers(0, 299)
POLICIES = st.fixed_dictionaries(
    {},
    optional={
        "timetable": st.just({"at": ["00:30", "00:40", "03:00"]}),
        "every": st.sampled_from(["25 min", "2 h"]),
        "when_waiting": st.sampled_from([1, 3, "full"]),
        "max_wait": st.sampled_from(["0 min", "40 min"]),
        "on_urgent": st.just(True),
    },
).filter(bool)
READY = st.tuples(
    MINUTES, st.sampled_from("ab"), st.sampled_from(["urgent", "routine"]), st.sampled_from(["lab", "other"])
)


@settings(derandomize=True, deadline=None, max_examples=150)
@given(
    ready=st.lists(READY, max_size=25),
    policy=POLICIES,
    hours=st.sampled_from([[], [{"from": "01:00", "to": "04:00"}]]),
    stops=st.lists(st.sampled_from(["a", "b", "annex", "hospital"]), max_size=3),
    count=st.integers(1, 3),
    capacity=st.integers(1, 6),
    time=st.sampled_from(["0 min", "10 min", "uniform(2, 30) min"]),
    cuts=st.lists(MINUTES, max_size=30),
)
def test_any_service_keeps_its_promises_and_limits(ready, policy, hours, stops, count, capacity, time, cuts):
    keys = {
        "roads": [road | {"time": time} for road in ROADS],
        "rounds": {"north": {"stops": [*stops, "a"]}, "south": {"stops": ["b", "a"]}},
        "vans": {"van": {"count": count, "capacity": capacity}},
        "labs": {"lab": "hospital", "other": "annex"},
        "drop_off": time,
        "end": 400,
    }
    whole, windowed = (Service(ready, policy | {"hours": hours}, **keys).run(each) for each in ((), cuts))
    assert (whole.sent, whole.records) == (windowed.sent, windowed.records)
    assert len(whole.sent) + whole.records["held"] == len(ready)
    last = {}
    for leg in whole.rows("legs"):
        place, time = last.get(leg["van"], ("hospital", 0))
        assert leg["from"] == place
        assert leg["start"] >= time
        assert leg["on_board"] <= capacity
        last[leg["van"]] = (leg["to"], leg["end"])
    assert len(last) <= count
