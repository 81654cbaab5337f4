"""The clinic alone. Times are minutes from a Monday 00:00."""

from datetime import datetime
from itertools import pairwise
from statistics import mean

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from surgery import DAY, OFFICE_HOURS, SERVICES, Surgery

from units.clinic.parameters import Parameters
from units.parameters.quantities import MINUTE


def test_a_visit_by_hand():
    keys = {"staff": {"nurse": 1, "clerk": 1}, "check_in": {"staff": "clerk", "time": "2 min"}}
    surgery = Surgery({"at": [0, 0], "services": ["draw", "shot"]}, **keys).run()
    # Checked in at 2 and 4; drawn at 7 and 12; shots end at 22 and 32.
    assert surgery.visits == [(22, "served"), (32, "served")]
    assert surgery.observed("visitor_wait") == pytest.approx([5 / 60, 15 / 60])
    assert [row["collected"] / MINUTE for row in surgery.rows("specimens")] == [7, 12]


def test_people_give_up_and_stop_counting_in_the_queue():
    surgery = Surgery({"at": [0, 0, 0, 15], "patience": "10 min"}).run()
    assert surgery.visits == [(10, "served"), (20, "served"), (10, "walked out"), (30, "served")]
    assert sum(row["queue"] * row["length"] for row in surgery.rows("resources")) == pytest.approx(25 / 60)
    assert mean(surgery.observed("walk_out_share")) == 0.25


def test_patience_is_spent_over_the_whole_visit():
    surgery = Surgery({"at": [0, 0], "services": ["draw", "shot"], "patience": "12 min"}).run()
    assert surgery.visits == [(20, "served"), (17, "walked out")]
    assert len(surgery.sent) == 2


def test_staff_stay_after_closing_as_overtime_and_then_send_the_rest_home():
    keys = {"hours": OFFICE_HOURS, "staff": {"nurse": OFFICE_HOURS}, "stay_late": "20 min"}
    surgery = Surgery({"at": [955] * 4 + [965]}, **keys).run()
    served = [(965, "served"), (975, "served"), (985, "served")]
    assert surgery.visits == [*served, (980, "turned away"), (965, "turned away")]
    assert [surgery.hours(name) for name in ("rostered", "busy", "overtime")] == pytest.approx([8, 5 / 60, 25 / 60])


@pytest.mark.parametrize(("booked_first", "order"), [(True, "booked"), (False, "walk-in")])
def test_the_booked_may_go_first(booked_first, order):
    group = {"at": [9], "rate": {"rate": "600/h", "from": "00:00", "to": "00:05"}}
    assert Surgery(group, booked_first=booked_first).run().rows("attendances")[1]["kind"] == order


def test_sessions_keep_to_the_campaign_and_to_working_days():
    session = {"days": "mon-fri", "from": "08:00", "to": "09:00", "every": "30 min", "count": 2}
    group = {"booked": session, "dates": "2026-01-06 to 2026-01-08", "early": "5 min"}
    surgery = Surgery(group, end=7 * DAY, hours=OFFICE_HOURS, holidays="2026-01-07").run()
    arrivals = [row["arrived"] / MINUTE for row in surgery.rows("attendances")]
    assert arrivals == [day * DAY + minute for day in (1, 3) for minute in (480, 480, 505, 505)]


def test_no_shows():
    surgery = Surgery({"booked": {"every": "1 min"}, "no_show": "25%"}, staff={"nurse": 20}).run()
    missed = len(surgery.observed("no_shows"))
    assert missed + len(surgery.visits) == DAY
    assert missed == pytest.approx(360, abs=50)  # Three standard deviations of the binomial.


def test_tubes_leave_in_batches_at_the_promised_times():
    surgery = Surgery({"at": [0, 715, 800, 1100], "services": "draw"})
    assert surgery.unit.advance([], 0).promise == 720 * MINUTE
    surgery.run()
    assert [each.sent / MINUTE for each in surgery.sent] == [720, 720, 1020]
    assert ([row["size"] for row in surgery.rows("loads")], surgery.records["held"]) == ([2, 1], 1)


@pytest.mark.parametrize(
    ("outcome", "limit", "tubes"), [("reported", 1, 1), ("rejected", 1, 2), ("indeterminate", 2, 3), ("rejected", 0, 1)]
)
def test_a_failed_tube_recalls_its_owner_for_the_draw_alone(outcome, limit, tubes):
    surgery = Surgery({"at": [0], "services": ["draw", "shot"]}, end=5 * DAY, recall={"after": "1 h", "max": limit})
    surgery.run([day * DAY for day in range(1, 5)], outcome)
    assert surgery.visits == [(15, "served"), *((day * DAY + 65, "served") for day in range(1, tubes))]
    assert len({row["specimen"] for row in surgery.rows("specimens")}) == tubes
    assert len(surgery.observed("recalls")) == tubes - 1
    assert len(surgery.observed("unresolved")) == (outcome != "reported")


@pytest.mark.parametrize(("outcome", "warned"), [(None, True), ("reported", False)])
def test_a_lab_that_never_answers_is_pointed_out(outcome, warned):
    surgery = Surgery({"at": [0], "services": "draw"}).run([800], outcome)
    assert ("no result came back" in str(surgery.records["warnings"])) == warned


def test_those_recalled_at_the_weekend_come_throughout_monday():
    keys = {"hours": OFFICE_HOURS, "staff": {"nurse": 5}, "end": 8 * DAY}
    surgery = Surgery({"at": [480] * 120, "services": "draw"}, **keys).run([5 * DAY], "rejected")
    hours = [(row["arrived"] / MINUTE - 7 * DAY) // 60 for row in surgery.rows("attendances") if row["recall"]]
    assert len(hours) == 120
    assert set(hours) == set(range(8, 16))


def test_staffing_variants_meet_the_same_people():
    services = {"shot": {"staff": "nurse", "time": "exponential(10) min"}}

    def people(nurses):
        rows = Surgery({"rate": "10/h"}, staff={"nurse": nurses}, services=services).run().rows("attendances")
        done = [row for row in rows if row["left"]]
        return {r["person"]: (r["arrived"], r["left"] - r["arrived"] - r["wait"]) for r in done}

    few, many = people(1), people(4)
    assert 100 < len(few) < len(many)
    assert few.items() <= many.items()


def test_walk_outs_agree_with_erlang_a():
    # With patience and service both exponential of one mean, the number inside is Poisson, here of mean 2.
    # Two nurses leave E[(N - 2)+] = 4 / e**2 waiting, so a share 2 / e**2 of arrivals give up.
    services = {"shot": {"staff": "nurse", "time": "exponential(10) min"}}
    group = {"rate": "12/h", "patience": "exponential(10) min"}
    surgery = Surgery(group, end=70 * DAY, staff={"nurse": 2}, services=services).run()
    assert mean(surgery.observed("walk_out_share")) == pytest.approx(0.2707, abs=0.015)
    assert mean(surgery.observed("visitor_wait")) * 60 == pytest.approx(2.707, rel=0.06)


def test_the_load_estimate_by_hand():
    group = {"booked": OFFICE_HOURS | {"every": "30 min"}, "no_show": "10%", "services": ["draw", "shot"]}
    parameters = Surgery(group, staff={"nurse": OFFICE_HOURS}).unit.parameters
    assert parameters.workloads([])["nurse"] == pytest.approx((72 * 15 / 60, 40))


@settings(derandomize=True, deadline=None, max_examples=100)
@given(
    at=st.lists(st.integers(0, 200), min_size=1, max_size=30),
    patience=st.sampled_from([None, "0 min", "10 min", "exponential(15) min"]),
    stay=st.sampled_from(["0 min", "10 min", "2 h"]),
    cuts=st.lists(st.integers(0, 800), max_size=10),
)
def test_everyone_leaves_and_windows_change_nothing(at, patience, stay, cuts):
    hours = [{"from": "00:30", "to": "01:30"}, {"from": "02:00", "to": "03:00"}]
    keys = {"hours": hours, "staff": {"nurse": hours}, "stay_late": stay}
    group = {"at": at, "services": ["draw", "shot"], "patience": patience}
    whole, windowed = (Surgery(group, **keys).run(each) for each in ((), cuts))
    assert (whole.sent, whole.records) == (windowed.sent, windowed.records)
    assert len(whole.visits) == len(at)
    assert not whole.unit.people.agents
    drawn = [row["collected"] / MINUTE for row in whole.rows("specimens")]
    assert all(later - earlier >= 5 for earlier, later in pairwise(drawn))
    worked = 5 * len(drawn) + 10 * len(whole.observed("served"))
    assert (whole.hours("busy") + whole.hours("overtime")) * 60 == pytest.approx(worked)


def test_scale_multiplies_walk_ins_and_leaves_appointments():
    group = {"services": "draw", "booked": {"every": "1 h"}, "no_show": "25%"}
    scaled = Surgery(group | {"rate": "1/h", "scale": 2}, scale=2)
    assert [offer.weekly for offer in scaled.unit.parameters.offers()] == [168 * (4 + 0.75), 0]
    assert scaled.run().rows("attendances") == Surgery(group | {"rate": "4/h"}).run().rows("attendances")


def test_a_run_that_would_hold_too_many_visitors_is_refused():
    parameters = {
        "staff": {"nurse": 1},
        "services": SERVICES,
        "visitors": {"crowd": {"services": "shot", "rate": "10/min"}},
    }
    with pytest.raises(ValueError, match="1,008,000 visitors"):
        Parameters.model_validate(parameters).check_period(datetime(2026, 1, 5), datetime(2026, 3, 16))
