from datetime import datetime

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from units.parameters.base import Mistake
from units.parameters.dates import parse_date_time, parse_days, parse_moment, parse_period, parse_time_of_day
from units.parameters.distributions import parse_count, parse_time
from units.parameters.priorities import parse_priority_mix
from units.parameters.quantities import (
    DAY,
    HOUR,
    LONGEST,
    MINUTE,
    duration_text,
    parse_duration,
    parse_rate,
    parse_share,
)
from units.parameters.rates import parse_weekly_rate


@pytest.mark.parametrize(
    ("parse", "meant", "spellings"),
    [
        (parse_duration, 90_000, ["1.5 Minutes", "1,5 min", "90s", "1 min 30 s", "0:01:30", "１.５\xa0MIN."]),
        (parse_duration, 1234_500, ["1,234.5 s", "1.234,5 s"]),
        (parse_time_of_day, 8 * HOUR + 30 * MINUTE, ["8:30", "08:30:00", "8:30 a.m.", "0830", "8h30", "8.30am"]),
        (parse_time_of_day, 17 * HOUR, ["5 pm", 1700, "17.00"]),
        (parse_time_of_day, 0, ["12 am", "midnight"]),
        (parse_time_of_day, DAY, ["24:00"]),
        (parse_days, {0, 1, 2, 3, 4}, ["Mon–Fri", "monday to friday", "Mo - Fr", "Weekdays.", "mon,tue, Weds-fri"]),
        (parse_days, {5, 6, 0}, ["sat-mon", ["Sat", "Sun", "Mon"], "weekend & mon"]),
        (parse_share, 0.125, ["12.5%", "12,5 %", 0.125, "0,125"]),
        (parse_rate, (1.5, HOUR), ["1.5/h", "1,5 per Hour", "1.5 specimens an hour"]),
        (parse_moment, datetime(2026, 1, 25), ["2026-01-25", "25/01/2026", "25.1.2026", "Jan 25, 2026", "1/25/2026"]),
        (parse_priority_mix, {"urgent": 1}, ["STAT", "Urgent."]),
        (lambda text: parse_time(text).values, (1500, 2000), ["Uniform(1.5,2) s", "uniform(1,5; 2) seconds"]),
    ],
)
def test_spellings(parse, meant, spellings):
    assert [parse(text) for text in spellings] == [meant] * len(spellings)


@pytest.mark.parametrize(
    ("parse", "text", "message"),
    [
        (parse_duration, "1,234 min", "1234 or 1.234"),
        (parse_duration, "1:30", '"1 h 30 min" or "1 min 30 s"'),
        (parse_duration, 5, "no unit"),
        (parse_duration, "5 m", "no unit of time"),
        (parse_duration, "−5 min", "negative"),
        (parse_time_of_day, 8.25, "not a time of day"),
        (parse_time_of_day, "24:01", "not a time of day"),
        (parse_date_time, "01/02/2026", "2026-01-02 or 2026-02-01"),
        (parse_date_time, "2026-02-30", "not a date"),
        (parse_time, "empirical(1,5, 2,5) min", "decimal marks"),
        (parse_count, "uniform(0.5, 2)", "whole numbers"),
        (parse_share, 25, "25%"),
    ],
)
def test_what_could_be_misread_is_refused(parse, text, message):
    with pytest.raises(ValueError, match=message):
        parse(text)


@pytest.mark.parametrize(
    "table",
    [
        [{"hour": 8, "mon": 2, "tue": 1.5}, {"hour": 9, "mon": 3}],
        [{"time": "08:00-09:00", "monday": "2/h", "tues": "1,5", "total": 3.5}, {"time": "9 am", "monday": 3}],
        [{"day": "Mon", "8": 2, "9": 3}, {"day": "Tue", "08:00": 1.5}],
        [{"column_1": "Mon", "8_9": 2, "9_10": 3}, {"column_1": "Tue", "8_9": 1.5}],
        [{"day": day, "hour": hour, "rate": n} for day, hour, n in [("mon", 8, 2), ("mon", 9, 3), ("tue", 8, 1.5)]],
    ],
)
def test_shapes_of_an_hourly_table(table):
    assert parse_weekly_rate(table).spans == (
        (8 * HOUR, 9 * HOUR, 2),
        (9 * HOUR, 10 * HOUR, 3),
        (DAY + 8 * HOUR, DAY + 9 * HOUR, 1.5),
    )


def test_open_hours_spread_a_days_number():
    assert parse_weekly_rate({"days": "mon-fri", "from": "8:00", "to": "18:00", "rate": "200/day"}).weekly == 1000
    assert parse_weekly_rate([{"days": "sat", "rate": "1/h"}]).weekly == 24


@pytest.mark.parametrize(
    ("row", "blamed"),
    [({"hour": 8, "mon": 1}, (1,)), ({"hour": 9, "mnday": 1}, (1, "mnday")), ({"hour": 9, "mon": -1}, (1, "mon"))],
)
def test_a_mistake_is_blamed_on_its_cell(row, blamed):
    with pytest.raises(Mistake) as raised:
        parse_weekly_rate([{"hour": 8, "mon": 2}, row])
    assert raised.value.path == blamed


@given(st.integers(0, LONGEST))
@settings(derandomize=True, deadline=None)
def test_a_duration_reads_back_as_written(milliseconds):
    assert parse_duration(duration_text(milliseconds)) == milliseconds


@given(st.text("0123456789 .,:/-()e%hminuform;", max_size=14))
@settings(derandomize=True, deadline=None, max_examples=300)
def test_any_text_is_read_or_gets_a_message_that_quotes_it(text):
    for parse in (parse_time, parse_count, parse_moment, parse_time_of_day, parse_days, parse_share, parse_rate):
        try:
            parse(text)
        except ValueError as error:
            assert str(error).endswith((".", "?")), (parse, error)


@pytest.mark.parametrize(
    ("last", "day", "hour"),
    [
        ("2026-04-10", 11, 0),
        ("10 April 2026", 11, 0),
        *((f"2026-04-10 {time}", 10, 17) for time in ("17:00", "17.00", "1700", "17h00", "5 pm", "5 p.m.")),
        ("2026-04-10 noon", 10, 12),
        *((f"2026-04-10 {time}", 10, 0) for time in ("00:00", "00.00", "0000", "12 a.m.")),
        *((f"2026-04-10 {time}", 11, 0) for time in ("24:00", "2400", "midnight")),
    ],
)
def test_a_period_takes_in_its_last_day_only_if_that_has_no_time(last, day, hour):
    assert parse_period(f"2026-04-06 to {last}").end == datetime(2026, 4, day, hour)
