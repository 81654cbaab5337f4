"""What holds for any courier. Each seed gives three days of shifts, breaks, leave, outages and closures."""

from datetime import timedelta
from functools import cache
from random import Random

import pytest
from courier_service import DAY, MONDAY, ROADS, Service

from units.parameters.quantities import MINUTE

END = 3 * DAY
SEEDS = range(25)
STOPS = {"north": ["a", "b"], "south": ["b"]}
# On these roads, either round reaches its last stop after 75 minutes and is home after 150.
SLOW_ROADS = [ROADS[0] | {"time": "50 min"}, ROADS[1] | {"time": "25 min"}]
TO_LAST_STOP, ROUND_TRIP = 75, 150


class Plan:
    """Times are minutes from the start. A span is (first, length), and shifts and hours come round every day."""

    def __init__(self, seed):
        random = Random(seed)

        def span(within, shortest, longest):
            return random.randrange(0, within, 5), random.randrange(shortest, longest, 5)

        self.shifts = [span(DAY, 300, 900) for _ in range(random.randint(1, 3))]
        self.hours = span(DAY, 480, 1200)
        self.closure, self.leave = span(END, 60, 900), span(END, 60, 900)
        self.vans = random.randint(1, 3)
        self.outages = [span(END, 30, 600) for _ in range(4)]
        self.timetable = {name: sorted(random.sample(range(0, DAY, 5), 4)) for name in STOPS}
        self.capacity = random.randint(2, 6)
        self.ready = [
            (random.randrange(END), random.choice("ab"), random.choice(["urgent", "routine", "routine"]))
            for _ in range(40)
        ]
        self.measured = (random.randrange(DAY), END - random.randrange(DAY))
        self.cuts = random.sample(range(END), 60)

    def service(self, rules, moved=0, roads=SLOW_ROADS, **keys):
        """The courier, in a run that starts `moved` minutes later."""
        start = MONDAY + timedelta(minutes=moved)

        def clock(minute):
            return f"{start + timedelta(minutes=minute):%H:%M}"

        def daily(first, length):
            return {"from": clock(first), "to": clock(first + length)}

        def dates(first, length):
            return " to ".join(f"{start + timedelta(minutes=end):%Y-%m-%d %H:%M}" for end in (first, first + length))

        def less_one(*periods):
            return {"exceptions": [{"dates": dates(*period), "change": -1} for period in periods]}

        def policy(name):
            return rules | {"hours": daily(*self.hours), "timetable": {"at": list(map(clock, self.timetable[name]))}}

        shifts = [daily(*each) | {"breaks": [f"{clock(each[0] + 180)}-{clock(each[0] + 210)}"]} for each in self.shifts]
        count = {"count": self.vans} | less_one(*self.outages)
        keys = {
            "roads": roads,
            "rounds": {name: {"stops": stops, "policy": policy(name)} for name, stops in STOPS.items()},
            "staff": {"driver": {"shifts": shifts} | less_one(self.leave)},
            "vans": {"van": {"count": count, "driver": "driver", "capacity": self.capacity, "cost_per_hour": 6}},
            "holidays": [dates(*self.closure), *keys.pop("holidays", [])],
        } | keys
        return Service(self.ready, None, start=start, end=END, measured=self.measured, **keys)

    def drivers_on(self, minute):
        since = [((minute - first) % DAY, length) for first, length in self.shifts]
        on = sum(worked < length and not 180 <= worked < 210 for worked, length in since)
        return 0 if during(self.closure, minute) else max(0, on - during(self.leave, minute))

    def vans_in_service(self, minute):
        return max(0, self.vans - sum(during(outage, minute) for outage in self.outages))

    def takes_calls(self, minute):
        return (minute - self.hours[0]) % DAY < self.hours[1] and not during(self.closure, minute)


def during(span, minute):
    return 0 <= minute - span[0] < span[1]


ON_CALL = {"when_waiting": 4, "max_wait": "3 h", "on_urgent": True}
EVERY_RULE = ON_CALL | {"every": "5 h"}
UNEVEN = {
    "roads": [road | {"time": "uniform(10, 90) min"} for road in ROADS],
    "pick_up": "uniform(1, 9) min",
    "drop_off": "uniform(1, 9) min",
}


@cache
def with_every_rule(seed):
    return Plan(seed).service(EVERY_RULE, **UNEVEN).run()


def minute_by_minute(plan):
    """A timetable's trips, and the minutes of each kind in the measured period."""
    home_at, waiting, trips = [0] * plan.vans, [], []
    figures = dict.fromkeys([(name, kind) for name in ("van", "driver") for kind in ("busy", "overtime", "queue")], 0)
    for minute in range(END):
        due = [name for name, times in plan.timetable.items() if minute % DAY in times]
        waiting += [name for name in due if name not in waiting and not during(plan.closure, minute)]
        drivers, in_service = plan.drivers_on(minute), plan.vans_in_service(minute)
        for van in range(in_service):
            if waiting and home_at[van] <= minute and sum(time > minute for time in home_at) < drivers:
                home_at[van] = minute + ROUND_TRIP
                trips.append((minute, f"van {van + 1}"))
                waiting.pop(0)
        if plan.measured[0] <= minute < plan.measured[1]:
            away = [time > minute for time in home_at]
            figures["van", "busy"] += sum(away[:in_service])
            figures["van", "overtime"] += sum(away[in_service:])
            figures["van", "queue"] += len(waiting) * all(away[:in_service])
            figures["driver", "busy"] += min(sum(away), drivers)
            figures["driver", "overtime"] += max(sum(away) - drivers, 0)
            figures["driver", "queue"] += len(waiting) * (sum(away) >= drivers)
    return trips, figures


@pytest.mark.parametrize("seed", SEEDS)
def test_a_timetable_agrees_with_a_count_of_each_minute(seed):
    plan = Plan(seed)
    service = plan.service({}).run()
    trips, figures = minute_by_minute(plan)
    assert [(minute, van) for minute, _, van in service.trips] == trips
    assert {key: service.minutes(*key) for key in figures} == figures


@pytest.mark.parametrize("seed", SEEDS)
def test_no_call_waits_while_a_van_and_a_driver_stand_idle(seed):
    plan = Plan(seed)
    service = plan.service(ON_CALL).run()

    def ends(row):
        return row["start"] // MINUTE, END if row["end"] is None else row["end"] // MINUTE

    # A wait's row is named by its specimen, whose number is its place in `ready`.
    waits = [row for row in service.rows("stages") if row["stage"] == "van_wait"]
    shelves = [(*ends(row), *plan.ready[int(row["specimen"].split("/")[-1])][1:]) for row in waits]
    legs = [(*ends(leg), leg["van"], leg["to"], leg["on_board"]) for leg in service.rows("legs")]
    departures = [(row["start"] // MINUTE, row["label"]) for row in service.rows("loads")]
    for minute in filter(plan.takes_calls, range(END)):
        away = {van: (to, on_board) for start, end, van, to, on_board in legs if start <= minute < end}
        in_service = {f"van {number + 1}" for number in range(plan.vans_in_service(minute))}
        if in_service <= away.keys() or len(away) >= plan.drivers_on(minute):
            continue
        waiting = [(since, site, priority) for since, until, site, priority in shelves if since <= minute < until]
        expecting = {to for to, on_board in away.values() if on_board < plan.capacity}
        assert {site for _, site, priority in waiting if priority == "urgent"} <= expecting, minute
        for name, stops in STOPS.items():
            ages = [minute - since for since, site, _ in waiting if site in stops]
            if len(ages) >= 4 or max(ages, default=0) >= 180:
                assert any(label == name and during((left, TO_LAST_STOP), minute) for left, label in departures), minute


@pytest.mark.parametrize("seed", SEEDS)
def test_hours_and_cost_equal_the_time_away_in_the_measured_period(seed):
    service = with_every_rule(seed)
    first, last = service.measured
    trips = [(row["start"], row["end"] or service.end) for row in service.rows("loads")]
    away = sum(max(0, min(end, last) - max(start, first)) for start, end in trips) / MINUTE
    worked = [service.minutes(name, "busy") + service.minutes(name, "overtime") for name in ("van", "driver")]
    assert away > 0
    assert [*worked, service.total("driver_hours") * 60, service.total("cost") * 10] == pytest.approx([away] * 4)


@pytest.mark.parametrize("seed", SEEDS)
def test_moving_everything_by_12_hours_moves_the_results_and_every_promise_is_kept(seed):
    plan, whole = Plan(seed), with_every_rule(seed)
    moved = plan.service(EVERY_RULE, DAY // 2, **UNEVEN).run(plan.cuts)
    assert (moved.sent, moved.records) == (whole.sent, whole.records)


@pytest.mark.parametrize("seed", SEEDS[:8])
def test_moving_everything_by_a_week_moves_a_holiday_too(seed):
    plan = Plan(seed)
    first = plan.service(EVERY_RULE, holidays=["2026-01-06"], **UNEVEN).run()
    moved = plan.service(EVERY_RULE, 7 * DAY, holidays=["2026-01-13"], **UNEVEN).run(plan.cuts)
    assert (moved.sent, moved.records) == (first.sent, first.records)
