"""The one reader of dates and times of day, for scenario files, tables, exports and workbooks alike.

A stamp is a day, then perhaps a clock time and a zone. It is cut into those parts, and each is read by itself, since a
long column has few distinct days and few distinct clock times. Excel keeps both as a count of days: the whole part is a
day number, and the fraction is the time of day.

Each `read_` function returns None for text that it cannot read, and none guesses. What one value leaves open is for the
caller, who sees the whole column: whether the day or the month comes first, and whether 0.30 is a fraction of a day.
"""

import re
from contextlib import suppress
from datetime import date, datetime, time, timedelta
from typing import Any

# Both Python and polars compile these two.
CLOCK = r"[0-9]{1,2}:[0-9]{2}(?::[0-9]{2}(?:[.,][0-9]+)?)?(?: ?[ap]\.?m\.?)?"
STAMP = (
    r"(?i)^(?P<day>.*?[0-9])(?:(?:t|,? |:|,? at )"
    rf"(?P<clock>{CLOCK}|[0-9]{{2}}\.[0-9]{{2}}(?:\.[0-9]{{2}})?)"
    r" ?(?P<zone>z|utc|gmt|[-+][0-9]{2}(?::?[0-9]{2})?)?)?$"
)
MONTHS = "january february march april may june july august september october november december"
WEEKDAY = re.compile(r"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? ")
POSITIONS = {"day-first": (2, 1, 0), "month-first": (2, 0, 1), "year-first": (0, 1, 2)}
DAY_SECONDS = 86_400
UNIX_EPOCH = datetime(1970, 1, 1)
DAY_NUMBERS = (20_000, 80_000)  # Excel's, for the years 1954 to 2119
_ISO = re.compile(r"[0-9]{4}-[0-9]{2}-[0-9]{2}([ T][0-9]{2}(:[0-9]{2}){1,2})?")


def read_clock(text: str) -> float | None:
    """Seconds from midnight, for 8:30, 08.30.15, 8:30 pm and the like. 24:00 is the latest."""
    found = re.fullmatch(
        r"([0-9]{1,2})(?:[:.]([0-5][0-9])(?:[:.]([0-5][0-9](?:[.,][0-9]+)?))?|(?= ?[ap]))"
        r" ?(?:([ap])\.?m\.?)?",
        text.lower(),
    )
    if not found or (found[4] and not 1 <= int(found[1]) <= 12):
        return None
    hour = int(found[1]) % 12 + 12 * (found[4] == "p") if found[4] else int(found[1])
    seconds = hour * 3600 + int(found[2] or 0) * 60 + float((found[3] or "0").replace(",", "."))
    return seconds if seconds <= DAY_SECONDS else None


def read_day(text: str, order: str) -> date | None:
    """A day in figures or with its month named. `order` matters only where the spelling leaves it open."""
    words = re.sub(r"(?<=\d)(st|nd|rd|th)\b", "", WEEKDAY.sub("", text.lower()))
    if re.fullmatch(r"(19|20)[0-9]{6}", words):
        words = f"{words[:4]}-{words[4:6]}-{words[6:]}"
    named = re.search("[a-z]", words)
    if not named and not re.fullmatch(r"[0-9]+([-/.]) ?[0-9]+\1 ?[0-9]+", words):
        return None
    parts = re.findall(r"[0-9]+|[a-z]+|[^-/., ]", words)
    if len(parts) != 3:
        return None
    if len(parts[0]) == 4 and parts[0].isdigit():
        order = "year-first"
    elif named:
        order = "month-first" if parts[0].isalpha() else "day-first"
    year, month, day = (parts[index] for index in POSITIONS[order])
    months = enumerate(MONTHS.split(), 1)
    number = next((n for n, name in months if len(month) > 2 and name.startswith(month)), month)
    try:
        century = {4: 0, 2: 2000 if int(year) < 69 else 1900}[len(year)]
        return date(century + int(year), int(number), int(day))
    except (KeyError, ValueError, OverflowError):
        return None


def read_iso(text: str) -> datetime | None:
    """Only the spelling that labfed writes, 2026-01-05 08:30, but fast enough for each cell of a long column."""
    with suppress(ValueError):
        return datetime.fromisoformat(text) if _ISO.fullmatch(text) else None
    return None


def read_stamp(text: str, order: str) -> datetime | None:
    """The wall-clock time as written: a time zone after it changes nothing."""
    if moment := read_iso(text):
        return moment
    found = re.match(STAMP, text)
    day = read_day(found["day"], order) if found else None
    clock = read_clock(found["clock"] or "0:00") if found else None
    if day is None or clock is None or day == date.max:
        return None
    return datetime(day.year, day.month, day.day) + timedelta(seconds=clock)


def excel_time_seconds(value: float | time | timedelta | datetime) -> float:
    """Seconds from midnight, for a time as Excel keeps it: a fraction of a day, or what its format made of that."""
    if isinstance(value, time):
        value = datetime.combine(date.min, value) - datetime.min
    elif isinstance(value, datetime):  # 24:00 and later, which Excel shows as the first days of 1900
        value -= datetime(1899, 12, 31)
    return value.total_seconds() if isinstance(value, timedelta) else value * DAY_SECONDS


def excel_date_seconds(day_number: Any) -> Any:
    """Seconds from 1970, for one of Excel's day numbers or a column of them."""
    return (day_number - 25_569) * DAY_SECONDS


def read_day_fraction(text: str) -> float | None:
    """Seconds from midnight, for a time that has lost its format in Excel: 0.354167."""
    is_fraction = re.fullmatch(r"0|0?[.,][0-9]+(e-[0-9]+)?", text)
    return excel_time_seconds(float(text.replace(",", "."))) if is_fraction else None


def read_day_number(text: str) -> datetime | None:
    """A date and time that has lost its format in Excel: 46079.5."""
    days = float(text.replace(",", ".")) if re.fullmatch(r"[0-9]{5}([.,][0-9]+)?", text) else 0
    return UNIX_EPOCH + timedelta(seconds=excel_date_seconds(days)) if DAY_NUMBERS[0] < days < DAY_NUMBERS[1] else None
