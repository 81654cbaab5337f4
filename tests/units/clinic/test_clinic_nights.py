"""Night openings, holidays, campaigns and recalls, worked by hand. Day 0 is Monday 5 January."""

from datetime import datetime

import pytest
from surgery import DAY, OFFICE_HOURS, Surgery

from units.parameters.quantities import MINUTE

NIGHT, SMALL_HOURS = {"from": "21:00", "to": "03:00"}, {"from": "01:00", "to": "03:00"}
AT_NIGHT = {"hours": NIGHT, "staff": {"nurse": NIGHT | {"count": 9}}, "end": 4 * DAY}
# Each brings people from 01:00 to 03:00, and the first two from 21:00 as well.
WAYS_TO_COME = [
    {"rate": NIGHT | {"rate": "15/h"}},
    {"booked": NIGHT | {"every": "1 h"}},
    {"rate": SMALL_HOURS | {"rate": "15/h"}},
    {"rate": [{"hour": 1, "rate": 15}, {"hour": 2, "rate": 15}]},
    {"booked": SMALL_HOURS | {"every": "1 h"}},
]


def nights(surgery):
    """The days on whose nights people came after midnight."""
    return {time // DAY - 1 for time in surgery.arrivals() if time % DAY < 180}


@pytest.mark.parametrize("group", WAYS_TO_COME)
def test_a_holiday_takes_away_its_own_night_and_turns_nobody_away(group):
    surgery = Surgery(group, holidays="2026-01-06", **AT_NIGHT).run()
    assert nights(surgery) == {-1, 0, 2}
    assert surgery.observed("turned_away") == []


@pytest.mark.parametrize("group", WAYS_TO_COME)
def test_a_campaign_of_one_date_is_that_dates_night(group):
    campaign, all_year = (Surgery(each, **AT_NIGHT).run() for each in (group | {"dates": "2026-01-06"}, group))
    assert nights(campaign) == {1}
    assert campaign.arrivals() == [time for time in all_year.arrivals() if 1.5 * DAY < time < 2.5 * DAY]


@pytest.mark.parametrize("group", WAYS_TO_COME)
def test_a_closure_with_times_follows_the_clock(group):
    surgery = Surgery(group, holidays="2026-01-06 00:30 to 2026-01-06 02:00", **AT_NIGHT).run()
    assert {time // 60 for time in surgery.arrivals() if DAY + 30 <= time < 1.5 * DAY} == {26}


def test_a_campaign_takes_only_its_own_share_of_rates_that_overlap():
    # With no hours, Monday's 600/h and Tuesday's 200/h both cover Tuesday from 01:00 to 03:00.
    rates = [NIGHT | {"days": "mon", "rate": "600/h"}, SMALL_HOURS | {"days": "tue", "rate": "200/h"}]
    surgery = Surgery({"rate": rates, "dates": "2026-01-06", "patience": "0 min"}, end=2 * DAY).run()
    assert len(surgery.arrivals()) == pytest.approx(400, abs=60)  # Three standard deviations.


def test_a_campaign_on_the_eve_of_the_run_is_met_by_its_night():
    surgery = Surgery({"booked": NIGHT | {"every": "1 h"}, "dates": "2026-01-04"}, **AT_NIGHT)
    surgery.unit.parameters.check_period(datetime(2026, 1, 5), datetime(2026, 1, 9))
    assert surgery.run().arrivals() == [0, 60, 120]


def test_a_rate_may_run_from_sunday_night_into_mondays_opening():
    hours = [{"days": "sun", "from": "20:00", "to": "02:00"}, {"days": "mon", "from": "02:00", "to": "06:00"}]
    rate = {"days": "sun", "from": "22:00", "to": "06:00", "rate": "20/h"}
    assert {time // 60 for time in Surgery({"rate": rate}, hours=hours).run().arrivals()} == set(range(6))
    # Monday's holiday shuts the doors at 02:00, and nobody comes to them.
    on_holiday = Surgery({"rate": rate}, hours=hours, holidays="2026-01-05").run()
    assert {time // 60 for time in on_holiday.arrivals()} == {0, 1}
    with pytest.raises(ValueError, match="mon 06:00, when the clinic is shut"):
        Surgery({"rate": rate | {"to": "07:00"}}, hours=hours)


@pytest.mark.parametrize(("dispatch", "leaves"), [("02:00", DAY + 120), ("04:00", DAY + 240), ("09:00", 2 * DAY + 540)])
def test_tubes_leave_on_a_holiday_morning_while_the_nights_staff_are_there(dispatch, leaves):
    keys = AT_NIGHT | {"holidays": "2026-01-06", "dispatch": {"at": dispatch}}
    surgery = Surgery({"at": [22 * 60], "services": "draw"}, **keys).run()
    assert [each.sent / MINUTE for each in surgery.sent] == [leaves]


def recalled(people, result_at, **keys):
    """When they come back, if all are drawn on Monday morning and are due back as soon as their tubes fail."""
    surgery = Surgery({"at": [540] * people, "services": "draw"}, recall={"after": "0 min"}, **keys)
    surgery.run([result_at], "rejected")
    assert len(surgery.observed("served")) == 2 * people
    return surgery.arrivals("recalled")


def test_the_recalled_skip_a_holiday():
    times = recalled(20, 1100, hours=OFFICE_HOURS, staff={"nurse": 5}, holidays="2026-01-06", end=4 * DAY)
    assert all(2 * DAY + 480 <= time < 2 * DAY + 960 for time in times)


def test_after_a_holiday_a_clinic_that_never_shuts_has_its_recalled_back_within_a_day():
    times = recalled(20, DAY + 60, hours={"days": "all"}, staff={"nurse": 5}, holidays="2026-01-06", end=30 * DAY)
    assert all(2 * DAY <= time < 3 * DAY for time in times)


def test_the_recalled_come_when_someone_is_on_to_draw_their_blood():
    # Due back on Monday at 14:00, when the doors are open but the nurses have gone.
    staff = {"nurse": {"from": "08:00", "to": "11:00", "count": 5, "breaks": "08:05-08:10"}}
    services = {"draw": {"staff": "nurse", "time": "1 s", "tests": "tb"}}
    times = recalled(40, 840, hours=OFFICE_HOURS, staff=staff, end=3 * DAY, services=services)
    assert {(time - DAY) // 60 for time in times} == {8, 9, 10}


@pytest.mark.parametrize("away", ["holiday", "leave"])
@pytest.mark.parametrize(("date", "staffed"), [("2026-01-06", {-1, 0, 2}), ("2026-01-05", {-1, 1, 2})])
def test_a_shift_that_begins_after_midnight_belongs_to_its_night(away, date, staffed):
    late = {
        "shifts": [{"from": "00:30", "to": "03:00"}],
        "exceptions": [{"dates": date, "count": 0}] * (away == "leave"),
    }
    keys = AT_NIGHT | {"staff": {"nurse": late}, "holidays": [date] * (away == "holiday")}
    surgery = Surgery({"booked": SMALL_HOURS | {"every": "1 h"}}, **keys).run()
    assert {left // DAY - 1 for left, outcome in surgery.visits if outcome == "served"} == staffed
    assert surgery.hours("rostered") == 3 * 2.5
