from datetime import datetime, time, timedelta

import pytest

from units.parameters.spellings import excel_time_seconds, read_day_fraction, read_day_number, read_iso


@pytest.mark.parametrize(
    ("value", "hours"),
    [(0.75, 18), (time(8, 30), 8.5), (timedelta(hours=30), 30), (datetime(1900, 1, 1, 6), 30)],
)
def test_each_form_in_which_excel_gives_a_time(value, hours):
    assert excel_time_seconds(value) == hours * 3600


@pytest.mark.parametrize(("text", "seconds"), [("0", 0), ("0,25", 21_600), (".5", 43_200), ("1.5", None), ("", None)])
def test_a_fraction_of_a_day(text, seconds):
    assert read_day_fraction(text) == seconds


@pytest.mark.parametrize(
    ("text", "moment"),
    [("46023", datetime(2026, 1, 1)), ("46079,5", datetime(2026, 2, 26, 12)), ("12345", None), ("99999", None)],
)
def test_a_day_number_is_a_date_only_within_living_years(text, moment):
    assert read_day_number(text) == moment


@pytest.mark.parametrize("text", ["2026-02-30", "2026-01-05 25:00", "2026-01-05 08:30+01:00", "2026-W02-1"])
def test_the_fast_reader_takes_only_a_real_local_time_as_labfed_writes_it(text):
    assert read_iso(text) is None
