"""What holds in any clinic, tried on seeded random ones. Times are minutes, and all lie on a five-minute grid."""

from dataclasses import dataclass
from datetime import timedelta
from functools import cache
from random import Random

import pytest
from surgery import DAY, MONDAY, Surgery

from units.parameters.quantities import MINUTE

SEEDS = range(60)
END = 3 * DAY
ROLES = ("nurse", "aide")
SHOT, CHECK_IN = 25, 5


@dataclass
class Plan:
    """`hours` and `shifts` are daily, from midnight; `closure` is on the clock. An aide can do a nurse's work."""

    hours: list[tuple[int, int]]
    shifts: dict[str, list[tuple[int, int, int]]]
    closure: tuple[int, int]
    stay: int
    at: list[int]
    patience: int | None

    def run(self, moved=0, end=END, group=None, **keys):
        def daily(start, stop):
            return {"from": f"{date(start):%H:%M}", "to": f"{date(stop):%H:%M}"}

        def date(minute):
            return MONDAY + timedelta(minutes=minute + moved)

        staff = {
            role: {"shifts": [daily(*hours) | {"count": count} for *hours, count in shifts], "credentials": "shots"}
            for role, shifts in self.shifts.items()
        }
        return Surgery(
            {"at": self.at, "patience": self.patience and f"{self.patience} min"} | (group(daily) if group else {}),
            start=date(0),
            end=end,
            hours=[daily(*each) for each in self.hours],
            staff=staff,
            services={"shot": {"staff": "shots", "time": f"{SHOT} min"}},
            holidays=" to ".join(f"{date(each):%Y-%m-%d %H:%M}" for each in self.closure),
            stay_late=f"{self.stay} min",
            **keys,
        ).run()

    def _covers(self, start, stop, time):
        return (time - start) % DAY < stop - start and not self.closure[0] <= time < self.closure[1]

    def is_open(self, time):
        return any(self._covers(*each, time) for each in self.hours)

    def rostered(self, role, time):
        return sum(count for *hours, count in self.shifts[role] if self._covers(*hours, time))

    def could_call(self, role, arrived, time):
        """The most of a role who may be at work when one of them calls this visitor."""
        closings = [
            closing
            for closing in range(max(arrived, time - self.stay) + 5, time + 5, 5)
            if self.is_open(closing - 5) and not self.is_open(closing)
        ]
        return max([self.rostered(role, time), *(self.rostered(role, closing - 5) for closing in closings)])


def plan_for(seed, roles=ROLES):
    random = Random(seed)
    hours, opens = [], random.randrange(0, DAY, 30)
    for _ in range(random.randint(1, 3)):
        hours.append((opens, opens + random.choice([20, 60, 180])))
        opens = hours[-1][1] + random.choice([10, 30, 60, 120])
    shifts = {
        role: [
            (start + random.choice([0, 0, 5]), stop + random.choice([0, 0, -10, 20]), random.randint(not number, 3))
            for number, (start, stop) in enumerate(hours)
        ]
        for role in roles
    }
    closes = DAY + hours[0][0] + random.randrange(0, 120, 5)
    edges = [day + edge for day in (0, DAY) for each in hours for edge in each]
    at = [max(0, edge + random.randrange(-20, 15, 5)) for edge in edges for _ in range(random.randint(0, 9))]
    closure = (closes, closes + random.choice([15, 90]))
    stay, patience = random.choice([0, 15, 60, 150]), random.choice([None, None, 40])
    return Plan(hours, shifts, closure, stay, sorted([hours[0][0], *at]), patience)


def with_check_in(plan, **keys):
    return plan.run(check_in={"staff": "nurse", "time": f"{CHECK_IN} min"}, **keys)


@cache
def two_step_clinic(seed):
    return with_check_in(plan_for(seed))


@pytest.mark.parametrize("moved", [DAY // 2, 7 * DAY])
def test_moving_everything_moves_the_results(moved):
    for seed in SEEDS[:25]:
        plan = plan_for(seed)

        def group(daily, first=plan.hours[0]):
            return {"rate": daily(*first) | {"rate": "4/h"}, "booked": daily(*first) | {"every": "20 min"}}

        here, there = (with_check_in(plan, moved=each, group=group, booked_first=True) for each in (0, moved))
        for table in ("attendances", "resources", "observations"):
            assert here.rows(table) == there.rows(table), seed


def test_a_shorter_run_is_the_start_of_a_longer_one():
    for seed in SEEDS[:25]:
        plan = plan_for(seed)
        end = (plan.hours[0][1] // 60 + 1) * 60
        short, long = with_check_in(plan, end=end), two_step_clinic(seed)
        for table, time in (("attendances", "left"), ("resources", "hour")):
            early = [row for row in long.rows(table) if row[time] < end * MINUTE]
            assert [row for row in short.rows(table) if row[time] is not None] == early, seed


def test_busy_hours_equal_the_work_done():
    for seed in SEEDS:
        surgery = two_step_clinic(seed)
        inside = [row for row in surgery.rows("attendances") if row["wait"] is not None]
        worked = sum(row["left"] - row["arrived"] - row["wait"] for row in inside) / MINUTE
        assert surgery.minutes("busy") + surgery.minutes("overtime") == pytest.approx(worked), seed
        assert all(row["busy"] <= row["rostered"] + 1e-9 for row in surgery.rows("resources")), seed
        assert not surgery.unit.people.agents, seed


def test_nobody_waits_beside_an_idle_nurse_and_nobody_is_called_by_one_who_is_not_there():
    for seed in SEEDS:
        plan = plan_for(seed, ["nurse"])
        surgery = plan.run()
        visits = [
            (row["arrived"] // MINUTE, (row["arrived"] + row["wait"]) // MINUTE, row["outcome"] == "served")
            for row in surgery.rows("attendances")
            if row["wait"] is not None
        ]
        starts = [(arrived, called) for arrived, called, served in visits if served]
        for arrived, called, served in visits:
            for time in range(arrived, called, 5):
                at_work = sum(start <= time < start + SHOT for _, start in starts)
                assert at_work >= plan.could_call("nurse", arrived, time), (seed, arrived, time)
            if served:
                # Whoever came no sooner has no more nurses to draw on.
                at_work = sum(came >= arrived and start <= called < start + SHOT for came, start in starts)
                most = max(plan.could_call("nurse", arrived, time) for time in range(called - SHOT + 5, called + 5, 5))
                assert plan.could_call("nurse", arrived, called) and at_work <= most, (seed, arrived)
        assert surgery.minutes("queue") == pytest.approx(sum(called - arrived for arrived, called, _ in visits)), seed
