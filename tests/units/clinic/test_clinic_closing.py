"""Closing, staying late and reopening, worked by hand. Unless a test says otherwise, a shot takes 30 minutes."""

import pytest
from surgery import DAY, OFFICE_HOURS, Surgery

MORNING, AFTERNOON = {"from": "08:00", "to": "12:00"}, {"from": "12:30", "to": "16:00"}


def minute(time):
    return 60 * int(time[:2]) + int(time[3:])


def clinic(times, *, group=None, **keys):
    usual = {"hours": [MORNING, AFTERNOON], "services": {"shot": {"staff": "nurse", "time": "30 min"}}}
    return Surgery({"at": [minute(time) for time in times]} | (group or {}), **usual | keys).run()


def nurses(morning, afternoon):
    return {"nurse": [MORNING | {"count": morning}, AFTERNOON | {"count": afternoon}]}


def leaving(surgery):
    """When each left, with the outcome of any who was not served."""
    return [f"{left // 60:02.0f}:{left % 60:02.0f} {how}".removesuffix(" served") for left, how in surgery.visits]


def test_the_mornings_staff_do_not_stay_for_those_who_come_after_lunch():
    surgery = clinic(["12:30"] * 5, staff=nurses(4, 2))
    assert surgery.observed("visitor_wait") == [0, 0, 0.5, 0.5, 1]
    assert surgery.minutes("overtime") == 0


def test_a_nurse_on_both_sessions_finishes_the_mornings_visitor_first():
    # Both nurses work from 11:50 to 12:50. One of them is the afternoon's, so the other's overtime alone goes on.
    surgery = clinic(["11:50"] * 4 + ["12:30"], staff=nurses(2, 1))
    assert leaving(surgery) == ["12:20", "12:20", "12:50", "12:50", "13:20"]
    assert surgery.minutes("overtime") == 30 + 50


@pytest.mark.parametrize(
    ("inside", "newcomers", "last", "overtime"),
    [
        (5, 0, ["13:20"], 80),  # The afternoon's nurse takes the fifth, and the other goes home.
        (5, 1, ["13:20", "13:20"], 110),  # Only the afternoon's nurse may see the newcomer, so the other stays.
        (6, 1, ["13:20", "13:20", "13:50"], 110),  # The sixth came before the newcomer.
    ],
)
def test_who_calls_whom_after_reopening(inside, newcomers, last, overtime):
    surgery = clinic(["11:50"] * inside + ["12:30"] * newcomers, staff=nurses(2, 1))
    assert (leaving(surgery)[4:], surgery.minutes("overtime")) == (last, overtime)


def test_a_stayers_work_is_overtime_though_the_afternoons_nurse_is_idle():
    # The visits end at 12:40 and 12:55. Whoever is free first has the afternoon, and is then idle.
    services = {"shot": {"staff": "nurse", "time": "1 h"}}
    surgery = clinic(["11:40", "11:55"], staff=nurses(2, 1), services=services)
    assert (surgery.minutes("busy"), surgery.minutes("overtime")) == (20 + 5 + 10, 30 + 55)


@pytest.mark.parametrize("stay", ["0 min", "10 min", "1 h"])
def test_the_first_to_finish_takes_up_the_afternoon_however_short_the_stay(stay):
    services = {"shot": {"staff": "nurse", "time": "1 h"}}
    surgery = clinic(["11:40", "11:55", "12:30"], staff=nurses(2, 1), services=services, stay_late=stay)
    assert leaving(surgery) == ["12:40", "12:55", "13:40"]


@pytest.mark.parametrize(
    ("stay", "left", "overtime"),
    [
        ("1 h", ["12:20", "12:50", "13:20", "13:50"], 30),  # At 13:00 the clinic is open, so nobody is sent home.
        ("30 min", ["12:20", "12:50", "13:20", "13:50"], 30),
        ("25 min", ["12:20", "12:50", "12:25 turned away", "12:25 turned away"], 30),
    ],
)
def test_people_keep_their_places_if_the_clinic_reopens_within_the_stay(stay, left, overtime):
    surgery = clinic(["11:50"] * 4, staff=nurses(1, 1), stay_late=stay)
    assert (leaving(surgery), surgery.minutes("overtime")) == (left, overtime)


def test_a_second_closing_does_not_lengthen_the_stay_of_the_first():
    # The morning's second nurse starts nobody from 13:00; the one who was on at 12:45 goes on until 13:45.
    short = AFTERNOON | {"to": "12:45"}
    surgery = clinic(["11:50"] * 9, hours=[MORNING, short], staff={"nurse": [MORNING | {"count": 2}, short]})
    assert leaving(surgery)[4:] == ["13:20", "13:20", "13:50", "13:45 turned away", "13:45 turned away"]


def test_the_booked_go_ahead_of_those_left_from_the_morning():
    group = {"rate": {"from": "11:50", "to": "11:51", "rate": "600/h"}}
    surgery = clinic(["12:30"], group=group, staff=nurses(1, 1), booked_first=True)
    assert len(surgery.arrivals("walk-in")) > 2
    assert [row["kind"] for row in surgery.rows("attendances")[:4]] == ["walk-in", "walk-in", "booked", "walk-in"]


def test_patience_runs_on_through_a_closing():
    surgery = clinic(["11:50"] * 3, group={"patience": "45 min"}, staff=nurses(1, 1))
    assert leaving(surgery) == ["12:20", "12:50", "12:35 walked out"]


def test_a_nurse_on_a_break_at_closing_comes_back_and_stays():
    staff = {"nurse": {"from": "08:00", "to": "16:20", "breaks": "15:45-16:15"}}
    surgery = clinic(["15:50"] * 2, hours=OFFICE_HOURS, staff=staff)
    assert (leaving(surgery), surgery.minutes("overtime")) == (["16:45", "17:15"], 55)


def test_leave_takes_a_nurse_from_the_stay_too():
    staff = {"nurse": {"shifts": [OFFICE_HOURS | {"count": 2}], "exceptions": [{"dates": "2026-01-05", "change": -1}]}}
    assert leaving(clinic(["15:50"] * 2, hours=OFFICE_HOURS, staff=staff)) == ["16:20", "16:50"]


@pytest.mark.parametrize(
    ("late_shift", "left"),
    [([], ["16:00 turned away"] * 2), ([{"from": "16:10", "to": "16:15"}], ["16:40", "16:15 turned away"])],
)
def test_after_closing_nobody_waits_for_staff_who_have_gone(late_shift, left):
    staff = {"nurse": [OFFICE_HOURS | {"to": "15:00"}, *late_shift]}
    assert leaving(clinic(["15:30"] * 2, hours=OFFICE_HOURS, staff=staff)) == left


def test_someone_checked_in_as_the_stay_ends_has_not_queued_for_the_shot():
    keys = {"check_in": {"staff": "nurse", "time": "20 min"}, "stay_late": "10 min"}
    surgery = clinic(["15:55"], staff=nurses(1, 1), **keys)
    assert leaving(surgery) == ["16:15 turned away"]
    assert [row["subject"] for row in surgery.rows("observations") if row["metric"] == "service_wait"] == ["check_in"]


def test_someone_who_finds_the_doors_shut_does_not_shorten_the_mean_wait():
    surgery = clinic(["09:00", "09:00", "12:10"], staff=nurses(1, 1))
    assert leaving(surgery)[2] == "12:10 turned away"
    assert surgery.observed("visitor_wait") == [0, 0.5]


def test_a_part_day_closure_is_a_closing_like_any_other():
    # Three come at each half hour, except 10:00 and 10:30. The nurse stays until 10:20, and finishes at 10:30.
    group = {"booked": {"days": "mon", "from": "09:30", "to": "11:30", "every": "30 min", "count": 3}}
    keys = {"holidays": "2026-01-05 10:00 to 2026-01-05 11:00", "stay_late": "20 min"}
    surgery = clinic([], group=group, hours=OFFICE_HOURS, staff={"nurse": OFFICE_HOURS}, **keys)
    assert leaving(surgery) == ["10:00", "10:30", "10:20 turned away", "11:30", "12:00", "12:30"]
    assert (surgery.minutes("rostered"), surgery.minutes("overtime")) == (7 * 60, 30)


def test_a_queue_is_charged_to_those_who_could_call_from_it():
    # Two of the morning's visitors wait for the nurse, until 12:10 and until the aide comes on at 12:30.
    # The newcomer waits from 12:35 to 13:00 for the aide alone, though the nurse is still there.
    staff = {"nurse": MORNING, "aide": {"shifts": [AFTERNOON], "credentials": "nurse"}}
    surgery = clinic(["11:40", "11:45", "11:59", "12:35"], staff=staff)
    assert leaving(surgery) == ["12:10", "12:40", "13:00", "13:30"]
    assert (surgery.minutes("queue", "nurse"), surgery.minutes("queue", "aide")) == (25 + 31, 25)


@pytest.mark.parametrize(("end", "queued"), [(DAY, 80), (minute("13:30"), 50)])
def test_with_nobody_on_the_queue_is_charged_to_whoever_comes_next_even_after_the_run(end, queued):
    staff = {"nurse": MORNING, "aide": {"shifts": [{"from": "14:00", "to": "16:00"}], "credentials": "nurse"}}
    surgery = clinic(["12:40"], staff=staff, end=end)
    assert (surgery.minutes("queue", "nurse"), surgery.minutes("queue", "aide")) == (0, queued)


@pytest.mark.parametrize(("end", "warned"), [(minute("12:40"), True), (DAY, False)])
def test_a_run_that_ends_with_many_inside_says_so(end, warned):
    surgery = clinic(["11:50"] * 4, staff=nurses(1, 1), end=end)
    assert ("still inside at the end" in str(surgery.records["warnings"])) == warned
