"""Where two of the courier's features meet, worked by hand. A round to `a` takes 20 minutes, and one to `b` 30."""

import pytest
from courier_service import DAY, Service, at

TUESDAY = """
    start: 2026-01-05
    warm_up: 1 day
    duration: 1 day
    federates:
      sites: {unit: source, streams: {isle: {at: [1 h, 2 h, 3 h]}}}
      vans:
        unit: courier
        depot: hospital
        roads:
          - {from: hospital, to: ferry, time: 4 h, distance: 200 km}
          - {from: ferry, to: isle, time: 2 h, distance: 20 km}
        staff: {driver: {from: "06:00", to: "20:00"}}
        vans: {van: {driver: driver, capacity: 1, cost_per_hour: 10, cost_per_km: 0.5, cost_per_round: 7}}
        rounds: {coast: {stops: [isle]}}
      lab: {unit: coarse, turnaround: 1 h}
    links: [{from: sites, to: vans}, {from: vans, to: lab}]
"""
DRIVEN = {"van": {"driver": "driver"}}
NIGHTS = {"from": "22:00", "to": "06:00"}


def hours(service):
    return [minute / 60 for minute in service.departures]


def rounds(north, south):
    return {"north": {"stops": ["a"], "policy": north}, "south": {"stops": ["b"], "policy": south}}


def two_vans_less_one(period):
    return {"van": {"count": {"count": 2, "exceptions": [{"dates": period, "change": -1}]}}}


# The measured period


@pytest.mark.parametrize(
    ("day", "follow_up", "away", "km", "cost", "departures", "left_behind"),
    [
        # Midnight falls half-way over the water. Tuesday has the other 10 km, the call at 01:00 and the way home.
        ("mon", "0", 7, 10 + 220, 70 + 115, 0, 2),
        # Tuesday has the departure, the road to the ferry and half the crossing, whether or not the run goes on.
        ("tue", "0", 5, 200 + 10, 50 + 105 + 7, 1, 0),
        ("tue", "1 day", 5, 200 + 10, 50 + 105 + 7, 1, 0),
    ],
)
def test_a_trip_counts_for_its_part_in_the_measured_period(
    run, day, follow_up, away, km, cost, departures, left_behind
):
    results = run(
        TUESDAY, f'federates.vans.policy={{timetable: {{days: {day}, at: "19:00"}}}}', f"follow_up={follow_up}"
    )
    metrics = ("driver_hours", "busy", "distance", "cost", "rounds", "left_behind")
    figures = [results.value("vans", "van", metric) for metric in metrics]
    assert figures == pytest.approx([away, away, km, cost, departures, left_behind])
    # One hour of it is in the driver's shift: from 06:00, or until 20:00.
    assert [results.value("vans", "driver", metric) for metric in ("busy", "overtime")] == [1, away - 1]


def test_standing_at_a_site_counts_as_hours_but_not_as_distance():
    # Out 60 to 70, standing until 100, home at 110. The measured period is 80 to 105.
    service = Service([], at("01:00"), pick_up="30 min", measured=(80, 105)).run()
    assert (service.total("driver_hours") * 60, service.total("distance")) == pytest.approx((25, 3))


def test_a_road_that_takes_no_time_still_has_its_length():
    roads = [{"from": "hospital", "to": "a", "time": "0 min", "distance": "1 km"}]
    assert Service([], at("01:00", "03:00"), roads=roads, measured=(0, 120)).run().total("distance") == 2


# Outages


def test_a_van_that_is_away_when_its_outage_begins_does_not_hold_up_its_twin():
    # Van 2 is out from 61 to 91, and off the road from 65. Van 1 is home at 80, so it can leave at 85.
    keys = {"rounds": rounds(at("01:00", "01:25"), at("01:01")), "vans": two_vans_less_one("65 min to 5 h")}
    service = Service([], None, **keys).run()
    assert service.trips == [(60, "north", "van 1"), (61, "south", "van 2"), (85, "north", "van 1")]
    assert (service.minutes("van", "busy"), service.minutes("van", "overtime")) == (20 + 4 + 20, 26)


def test_a_van_that_is_off_the_road_takes_no_round():
    keys = {"rounds": rounds(at("01:00"), at("01:10")), "vans": two_vans_less_one("65 min to 5 h")}
    assert Service([], None, **keys).run().trips == [(60, "north", "van 1"), (80, "south", "van 1")]


def test_a_van_that_is_still_away_when_its_outage_ends_is_not_free():
    keys = {"rounds": rounds(at("01:00", "01:12"), at("01:01")), "vans": two_vans_less_one("65 min to 70 min")}
    service = Service([], None, **keys).run()
    assert (service.departures, service.minutes("van", "overtime")) == ([60, 61, 80], 5)


def test_a_waiting_round_leaves_as_the_outage_ends():
    keys = {"rounds": rounds(at("01:00"), at("01:05")), "vans": two_vans_less_one("0 min to 70 min")}
    assert Service([], None, **keys).run().trips == [(60, "north", "van 1"), (70, "south", "van 2")]


# Queues


@pytest.mark.parametrize(
    ("vans", "drivers", "van_queue", "driver_queue"),
    [
        # The second round is due at 65, and the first is home at 80.
        (1, 2, 15, 0),
        (2, 1, 0, 15),
        (1, 1, 15, 15),
        # A second driver is idle until the shift ends at 70. The next shift begins at 120.
        (1, [{"from": "00:00", "to": "01:10", "count": 2}, {"from": "02:00", "to": "09:00"}], 15, 50),
    ],
)
def test_a_late_round_queues_for_what_it_lacks(vans, drivers, van_queue, driver_queue):
    keys = {"vans": {"van": {"count": vans, "driver": "driver"}}, "staff": {"driver": drivers}}
    service = Service([], at("01:00", "01:05"), **keys).run()
    assert (service.minutes("van", "queue"), service.minutes("driver", "queue")) == (van_queue, driver_queue)


def test_two_kinds_of_van_share_their_driver_and_the_urgent_trip_goes_first():
    # The driver comes at 120. The taxi, called at 90, is home at 140; then the round of 60 leaves.
    keys = {
        "rounds": {"north": {"stops": ["a"], "van": "van", "urgent_van": "taxi"}},
        "vans": {"van": {"driver": "driver"}, "taxi": {"driver": "driver"}},
        "staff": {"driver": {"from": "02:00", "to": "09:00"}},
    }
    service = Service([(90, "a", "urgent")], at("01:00") | {"on_urgent": True}, **keys).run()
    assert service.trips == [(120, "north", "taxi 1"), (140, "north", "van 1")]
    assert [service.minutes(name, "queue") for name in ("driver", "van", "taxi")] == [30 + 80, 0, 0]


def two_fleets(own, other):
    """Both call at `a`. The van of `own` is off the road until 300."""
    off = {"count": 1, "exceptions": [{"dates": "0 min to 300 min", "count": 0}]}
    return {
        "rounds": {
            "own": {"stops": ["a"], "van": "van", "policy": own},
            "spare": {"stops": ["a"], "van": "taxi", "policy": other},
        },
        "vans": {"van": {"count": off}, "taxi": {}},
    }


def test_a_call_leaves_the_queue_when_another_van_takes_its_specimens():
    # The first call waits from 10 until the taxi's pick-up at 70. The second is made at 280, and so is 20 minutes late.
    service = Service([10, 280], None, **two_fleets({"when_waiting": 1}, at("01:00"))).run()
    assert service.minutes("van", "queue") == 60 + 20
    assert service.observed("departure_delay") == pytest.approx([0, 20 / 60])


def test_a_set_time_keeps_a_dropped_call_and_is_late_from_its_own_time():
    service = Service([10], None, **two_fleets({"when_waiting": 1} | at("00:30"), at("01:00"))).run()
    assert (service.departures, service.observed("departure_delay")) == ([60, 300], [0, 4.5])


def test_an_urgent_call_leaves_the_queue_when_another_van_sets_out_for_its_site():
    service = Service([(10, "a", "urgent")], None, **two_fleets({"on_urgent": True}, at("01:00"))).run()
    assert (service.departures, service.minutes("van", "queue")) == ([60], 50)


def test_an_urgent_specimen_does_not_wait_for_one_rounds_van_while_anothers_is_idle():
    service = Service([(10, "a", "urgent")], None, **two_fleets({"on_urgent": True}, {"on_urgent": True})).run()
    assert (service.trips, service.delivered) == ([(10, "spare", "taxi 1")], {0: 30})


def test_one_urgent_trip_is_made_when_two_kinds_of_van_are_free():
    service = Service([(400, "a", "urgent")], None, **two_fleets({"on_urgent": True}, {"on_urgent": True})).run()
    assert (service.departures, service.minutes("taxi", "busy") + service.minutes("van", "busy")) == ([400], 20)


def test_a_full_van_on_its_way_does_not_put_off_an_urgent_trip():
    # Van 1 fills up at `a` at 70 and reaches `b` at 75. Van 2 leaves at 71, and is home half an hour later.
    keys = {"stops": ["a", "b"], "vans": {"van": {"count": 2, "capacity": 1}}}
    service = Service([0, (71, "b", "urgent")], at("01:00") | {"on_urgent": True}, **keys).run()
    assert service.delivered == {0: 90, 1: 101}


# The calendar. Hours count from Monday 00:00, so Tuesday is 24 to 48.


@pytest.mark.parametrize(
    ("policy", "holiday", "departures"),
    [
        # Sunday's night runs into the start. Monday's is left whole, and Tuesday's is taken whole.
        ({"every": "4 h", "hours": NIGHTS}, "2026-01-06", [2, 6, 22, 26, 30, 70]),
        ({"every": "4 h", "hours": NIGHTS}, "2026-01-06 00:00 to 2026-01-07 00:00", [2, 6, 22, 50, 54, 70]),
        # A set time belongs to the day on which it falls.
        (at("02:00", "22:00"), "2026-01-06", [2, 22, 50, 70]),
        # A closure includes its start and not its end.
        (at("12:00", "14:00"), "2026-01-06 12:00 to 2026-01-06 14:00", [12, 14, 38, 60, 62]),
        # The interval keeps its beat after a closure.
        ({"every": "2 h", "hours": {"days": "tue", "from": "08:00", "to": "16:00"}}, "33 h to 37 h", [32, 38, 40]),
        # An afternoon off takes the round at closing time with it.
        ({"every": "2 h", "hours": {"days": "tue", "from": "08:00", "to": "16:00"}}, "37 h to 40 h", [32, 34, 36]),
        ({"every": "10 h"}, "2026-01-06 05:00 to 2026-01-06 07:00", [0, 10, 20, 40, 50, 60, 70]),
    ],
)
def test_holidays_and_set_times(policy, holiday, departures):
    assert hours(Service([], policy, end=3 * DAY, holidays=[holiday]).run()) == departures


@pytest.mark.parametrize("rule", [{"when_waiting": 1}, {"max_wait": "0 min"}, {"on_urgent": True}])
@pytest.mark.parametrize(
    ("open_hours", "holiday", "departures"),
    [
        # Tuesday 03:00 is in Monday's night, and Wednesday 03:00 in Tuesday's.
        (NIGHTS, "2026-01-06", [27, 70]),
        (NIGHTS, "2026-01-06 02:00 to 2026-01-06 04:00", [28, 51]),
        ([], "2026-01-06", [27, 51]),
    ],
)
def test_holidays_and_calls(rule, open_hours, holiday, departures):
    ready = [(hour * 60, "a", "urgent") for hour in (27, 51)]
    service = Service(ready, rule | {"hours": open_hours}, end=3 * DAY, holidays=[holiday])
    assert hours(service.run(cuts=range(0, 3 * DAY, 55))) == departures


@pytest.mark.parametrize(
    ("roster", "departure"),
    [
        ({}, 46 + 24),
        ({"works_holidays": True}, 47),
        ({"exceptions": [{"dates": "2026-01-06", "count": 1}]}, 47),
        ({"exceptions": [{"dates": "2026-01-07", "shift": {"from": "09:00", "to": "12:00"}}]}, 57),
    ],
)
def test_a_single_departure_on_a_holiday_waits_for_a_driver(roster, departure):
    keys = {"vans": DRIVEN, "staff": {"driver": {"shifts": [NIGHTS]} | roster}, "holidays": ["2026-01-06"]}
    assert hours(Service([], {"at": "2026-01-06 23:00"}, end=3 * DAY, **keys).run()) == [departure]


def test_a_break_delays_a_round_that_is_due_and_is_overtime_for_one_that_is_away():
    staff = {"driver": {"from": "08:00", "to": "17:00", "breaks": ["12:00-12:30"]}}
    service = Service([], at("11:50", "12:20"), vans=DRIVEN, staff=staff).run()
    assert (service.departures, service.minutes("driver", "overtime")) == ([710, 750], 10)


def test_a_closure_that_begins_during_a_round_is_overtime():
    keys = {"vans": DRIVEN, "staff": {"driver": {"from": "08:00", "to": "17:00"}}, "holidays": ["12 h to 17 h"]}
    service = Service([0], at("11:55"), **keys).run()
    assert (service.delivered, service.minutes("driver", "overtime")) == ({0: 735}, 15)


@pytest.mark.parametrize("rule", [{"when_waiting": 1}, {"on_urgent": True}])
def test_a_call_made_in_hours_leaves_after_them_and_the_promise_allows_for_it(rule):
    policy = rule | {"hours": {"from": "01:00", "to": "02:00"}}
    service = Service([(90, "a", "urgent")], policy, vans=DRIVEN, staff={"driver": {"from": "03:00", "to": "09:00"}})
    assert service.run(cuts=[100, 150]).delivered == {0: 200}


@pytest.mark.parametrize(
    ("late_shift", "leaves", "roster", "warned"),
    [
        ("14:00", "13:50", {}, True),
        ("14:00", "13:40", {}, False),  # home as the shift ends
        ("13:00", "13:50", {}, False),  # the late driver can take it
        ("15:00", "13:50", {}, False),  # nobody takes over, so the overtime is counted
        ("14:00", "13:50", {"works_holidays": True}, True),
    ],
)
def test_a_round_across_a_change_of_shift_is_pointed_out(late_shift, leaves, roster, warned):
    staff = {"driver": {"shifts": [{"from": "06:00", "to": "14:00"}, {"from": late_shift, "to": "22:00"}]} | roster}
    keys = {"vans": DRIVEN, "staff": staff, "holidays": ["2026-01-05"] if roster else []}
    warnings = Service([], {"at": f"2026-01-05 {leaves}"}, **keys).run().records["warnings"]
    assert ["cannot hand over on the road" in warning for warning in warnings] == [True] * warned


@pytest.mark.parametrize(
    ("policy", "keys", "warned"),
    [
        ({"max_wait": "1 h"}, {}, True),
        ({"at": "1 h"}, {"vans": DRIVEN, "staff": {"driver": {"shifts": [NIGHTS], "works_holidays": True}}}, True),
        ({"max_wait": "1 h"}, {"vans": DRIVEN, "staff": {"driver": NIGHTS}}, False),
        ({"max_wait": "1 h"}, {"vans": {"van": {"count": NIGHTS}}}, False),
        ({"max_wait": "1 h", "hours": NIGHTS}, {}, False),
        ({"every": "1 h"}, {}, False),
        (at("12:00"), {}, False),
        ({"max_wait": "1 h"}, {"holidays": []}, False),
    ],
)
def test_holidays_that_stop_nothing_are_pointed_out(policy, keys, warned):
    parameters = Service([], policy, **{"holidays": ["2026-01-05"]} | keys).unit.parameters
    assert any("holidays change nothing" in doubt for doubt in parameters.doubts([])) == warned
