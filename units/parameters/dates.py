"""Times of day, days of the week and dates, as people write them."""

import re
from datetime import datetime, timedelta
from typing import Annotated, Any, NamedTuple

from pydantic import BeforeValidator, Field

from units.parameters.base import Section, as_list, parsed, unknown, written_as
from units.parameters.quantities import DAY, HOUR, MINUTE, SECOND, parse_duration, tidy

DAY_NAMES = ("mon", "tue", "wed", "thu", "fri", "sat", "sun")
EVERY_DAY = frozenset(range(7))
WEEKDAYS = frozenset(range(5))
_LONG_NAMES = ("mondays", "tuesdays", "wednesdays", "thursdays", "fridays", "saturdays", "sundays")
_GROUPS = {
    "daily": EVERY_DAY,
    "every day": EVERY_DAY,
    "weekdays": WEEKDAYS,
    "weekend": frozenset({5, 6}),
    "weekends": frozenset({5, 6}),
}


def parse_time_of_day(value: Any) -> int:
    match = re.fullmatch(r"(\d{1,2})(?::(\d\d)(?::(\d\d))?)? ?([ap]m)?", tidy(value))
    if match and (match[2] or match[4]):
        hour, minute, second = (int(part or 0) for part in match.groups()[:3])
        possible = minute < 60 and second < 60 and (not match[4] or 1 <= hour <= 12)
        if match[4]:
            hour = hour % 12 + (12 if match[4] == "pm" else 0)
        time = hour * HOUR + minute * MINUTE + second * SECOND
        if possible and time <= DAY:
            return time
    raise ValueError(f'"{value}" is not a time of day. Write "08:30" or "17:00".')


def time_of_day_text(time: int) -> str:
    return f"{time // HOUR:02}:{time % HOUR // MINUTE:02}"


def parse_hours(value: Any) -> tuple[int, int]:
    ends = re.split(r" ?- ?| to ", tidy(value))
    if len(ends) != 2:
        raise ValueError(f'"{value}" is not a span of the day. Write "12:30-13:30".')
    return parse_time_of_day(ends[0]), parse_time_of_day(ends[1])


def _day(word: str) -> int:
    for number, name in enumerate(_LONG_NAMES):
        if len(word) >= 2 and name.startswith(word.rstrip(".")):
            return number
    raise ValueError(unknown("day", word, DAY_NAMES))


def parse_days(value: Any) -> frozenset[int]:
    """Monday is 0."""
    text = tidy(",".join(map(str, value)) if isinstance(value, list) else value)
    if text in _GROUPS:
        return _GROUPS[text]
    days: set[int] = set()
    for part in re.split(r"(?:[,;/& ]|\band\b)+", re.sub(r" ?- ?| to ", "-", text).strip(",; ")):
        if part in _GROUPS:
            days |= _GROUPS[part]
            continue
        first, dash, last = part.partition("-")
        start = _day(first)
        days.update((start + step) % 7 for step in range((_day(last) - start) % 7 + 1 if dash else 1))
    return frozenset(days)


def parse_date_time(value: Any) -> datetime:
    if isinstance(value, datetime) and value.tzinfo is None:
        return value
    match = re.fullmatch(r"(\d{4})[-/](\d\d?)[-/](\d\d?)(?:[ t](.+?)(\.\d{1,6})?)?", tidy(value))
    try:
        if match and 1900 <= int(match[1]) <= 2200:
            time = parse_time_of_day(match[4] or "0:00") + round(float(match[5] or 0) * SECOND)
            return datetime(int(match[1]), int(match[2]), int(match[3])) + timedelta(milliseconds=time)
    except ValueError:
        pass
    raise ValueError(f'"{value}" is not a date. Write "2026-01-05" or "2026-01-05 08:30": year first, no time zone.')


def parse_moment(value: Any) -> int | datetime:
    """A date and time, or a duration from the scenario's start."""
    is_date = isinstance(value, datetime) or re.match(r"\s*\d+[-/]\d", str(value))
    return parse_date_time(value) if is_date else parse_duration(value)


class Period(NamedTuple):
    start: int | datetime
    end: int | datetime


def parse_period(value: Any) -> Period:
    """One date, or "A to B". A last date with no time of day is included."""
    first, _, last = tidy(value).partition(" to ")
    last = last or first
    start, end = parse_moment(first), parse_moment(last)
    if isinstance(end, datetime) and not re.search(r":|[ap]m", last):
        end += timedelta(days=1)
    if type(start) is not type(end) or end <= start:  # type: ignore[operator]
        raise ValueError(
            f'"{value}" is not a period. Write one date, or "2026-04-06 to 2026-04-10", '
            'or "0 h to 48 h" from the start; the earlier end first.'
        )
    return Period(start, end)


def _parse_whole_days(value: Any) -> Period:
    if isinstance(value, dict) and len(value.keys() & {"date", "dates"}) == 1:  # a row of a table
        value = value.get("date") or value.get("dates")
    period = parse_period(value)
    if not all(isinstance(end, datetime) and end.time() == datetime.min.time() for end in period):
        raise ValueError(f'"{value}" is not a whole day. Write "2026-04-06" or "2026-12-25 to 2026-12-28".')
    return period


TimeOfDay = Annotated[int, parsed(parse_time_of_day), written_as("time of day", "string")]
TimesOfDay = Annotated[list[TimeOfDay], BeforeValidator(as_list), written_as("times of day", "array", "string")]
Hours = Annotated[tuple[int, int], parsed(parse_hours), written_as("span of the day", "string")]
Days = Annotated[frozenset[int], parsed(parse_days), written_as("days", "string", "array")]
DateTime = Annotated[datetime, parsed(parse_date_time), written_as("date", "string")]
Moment = Annotated[int | datetime, parsed(parse_moment), written_as("moment", "string", "integer")]
Dates = Annotated[Period, parsed(parse_period), written_as("period", "string")]
Holidays = Annotated[
    list[Annotated[Period, parsed(_parse_whole_days)]],
    BeforeValidator(as_list),
    written_as("dates", "array", "string"),
]


class DailyHours(Section):
    """The same hours on some days of each week. Hours that pass midnight belong to the day they begin."""

    days: Days = Field(default=EVERY_DAY, description="The days on which it begins.")
    start: TimeOfDay = Field(default=0, alias="from", description="When it begins.")
    end: TimeOfDay = Field(default=DAY, alias="to", description="When it ends; on the next day if not later.")

    @property
    def length(self) -> int:
        return (self.end - self.start) % DAY or DAY
