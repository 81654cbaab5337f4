"""A source's holidays. Hours count from Monday 00:00, so Tuesday is 24 to 48."""

import pytest

from labfed.scenario.suspect_values import doubts_of

# So many that no open hour is empty.
NIGHTS = {"rate": {"from": "22:00", "to": "02:00", "rate": "30/h"}}
LISTED = {"at": ["36 h"]}


def scenario(stream, *holidays):
    federates = {
        "wards": {"unit": "source", "streams": {"a": stream}, "holidays": list(holidays)},
        "lab": {"unit": "coarse", "turnaround": "1 h"},
    }
    links = [{"from": "wards", "to": "lab"}]
    return {"start": "2026-01-05", "duration": "3 days", "federates": federates, "links": links}


@pytest.mark.parametrize(
    ("stream", "holiday", "hours"),
    [
        # Monday's night is left whole, and Tuesday's is taken whole. The listed time is kept.
        (NIGHTS | LISTED, "2026-01-06", {0, 1, 22, 23, 24, 25, 36, 70, 71}),
        (NIGHTS, "2026-01-05 23:00 to 2026-01-06 01:00", {0, 1, 22, 25, 46, 47, 48, 49, 70, 71}),
        ({"rate": "30/h"}, "2026-01-06", {*range(24), *range(48, 72)}),
    ],
)
def test_the_hours_in_which_specimens_are_collected(run, stream, holiday, hours):
    assert {minute // 60 for minute in run(scenario(stream, holiday)).minutes("specimens", "collected")} == hours


@pytest.mark.parametrize(
    ("stream", "holidays", "warned"),
    [(LISTED, ["2026-01-06"], True), (LISTED, [], False), (LISTED | NIGHTS, ["2026-01-06"], False)],
)
def test_holidays_that_stop_nothing_are_pointed_out(load, stream, holidays, warned):
    doubts = doubts_of(load(scenario(stream, *holidays)))
    assert [doubt.startswith("wards: its holidays change nothing") for doubt in doubts] == [True] * warned
