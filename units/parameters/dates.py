"""The parameter types for times of day, days of the week, dates and periods. `spellings.py` reads their text."""

import re
from datetime import datetime, timedelta
from typing import Annotated, Any, NamedTuple

from pydantic import BeforeValidator, Field, ValidationInfo, field_validator

from units.parameters.base import Mistake, Section, as_list, one_or_more, parsed, unknown, written_as
from units.parameters.quantities import DAY, HOUR, MINUTE, SECOND, parse_duration, tidy
from units.parameters.spellings import STAMP, read_clock, read_iso, read_stamp

DAY_NAMES = ("mon", "tue", "wed", "thu", "fri", "sat", "sun")
EVERY_DAY = frozenset(range(7))
WEEKDAYS = frozenset(range(5))
_LONG_NAMES = ("mondays", "tuesdays", "wednesdays", "thursdays", "fridays", "saturdays", "sundays")
_LOOKS_LIKE_A_DATE = re.compile(r"^\d+[-/]\d|^\d+\.\d+\.\d|jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec")
_MIDNIGHT_IN_FIGURES = re.compile(r":|a\.?m|[ t](00?|24) ?[.h]? ?00(\.00)?$")
_NEXT_DAY = re.compile(r" (the )?next day$")
_GROUPS = {
    "all": EVERY_DAY,
    "daily": EVERY_DAY,
    "weekday": WEEKDAYS,
    "every day": EVERY_DAY,
    "weekdays": WEEKDAYS,
    "weekend": frozenset({5, 6}),
    "weekends": frozenset({5, 6}),
}


def parse_time_of_day(value: Any) -> int:
    """Milliseconds from midnight. Besides clock times, a scenario may have 0830, 8h30 and noon."""
    text = {"noon": "12:00", "midday": "12:00", "midnight": "00:00"}.get(tidy(value), tidy(value))
    text = re.sub(r"^(\d\d)(\d\d)$|^(\d\d?) ?h ?(\d\d)$", r"\1\3:\2\4", text)  # 0830, 1700, 8h30
    # As a number, 8.30 has become 8.3, and 8.25 may be a quarter past.
    seconds = None if isinstance(value, float) else read_clock(text)
    if seconds is None:
        raise ValueError(f'"{value}" is not a time of day. Write "08:30" or "17:00".')
    return round(seconds * SECOND)


def time_of_day_text(time: int) -> str:
    return f"{time // HOUR:02}:{time % HOUR // MINUTE:02}"


def parse_hours(value: Any) -> tuple[int, int]:
    """The two ends of "12:30-13:30", in milliseconds from midnight."""
    ends = re.split(r" ?- ?| to ", tidy(value))
    if len(ends) != 2:
        raise ValueError(f'"{value}" is not a span of the day. Write "12:30-13:30".')
    return parse_time_of_day(ends[0]), parse_time_of_day(ends[1])


def _day(word: str) -> int:
    for number, name in enumerate(_LONG_NAMES):
        if len(word) >= 2 and name.startswith(word.rstrip(".").replace("weds", "wed")):
            return number
    raise ValueError(unknown("day", word, DAY_NAMES))


def parse_days(value: Any) -> frozenset[int]:
    """The days in "mon-fri", "Sat & Sun", "weekdays" or a list of these. Monday is 0."""
    text = tidy(",".join(map(str, value)) if isinstance(value, list) else value)
    if (text := text.rstrip(".")) in _GROUPS:
        return _GROUPS[text]
    days: set[int] = set()
    for part in re.split(r"(?:[,;/& ]|\band\b)+", re.sub(r" ?- ?| to | through ", "-", text).strip(",; ")):
        if part in _GROUPS:
            days |= _GROUPS[part]
            continue
        first, dash, last = part.partition("-")
        start = _day(first)
        days.update((start + step) % 7 for step in range((_day(last) - start) % 7 + 1 if dash else 1))
    return frozenset(days)


def parse_date_time(value: Any) -> datetime:
    """A date with a time of day or without. One that reads two ways, as 01/02/2026 does, is refused."""
    if isinstance(value, datetime) and value.tzinfo is None:
        return value
    if isinstance(value, str) and (moment := read_iso(value)) and 1900 <= moment.year <= 2200:
        return moment
    match = re.fullmatch(r"(\d{4})[-/](\d\d?)[-/](\d\d?)(?:[ t](.+?)(\.\d{1,6})?)?", tidy(value))
    try:
        if match and 1900 <= int(match[1]) <= 2200:
            time = parse_time_of_day(match[4] or "0:00") + round(float(match[5] or 0) * SECOND)
            return datetime(int(match[1]), int(match[2]), int(match[3])) + timedelta(milliseconds=time)
    except ValueError:
        pass
    stamp = re.match(STAMP, tidy(value))
    if stamp and not stamp["zone"] and re.search(r"(19|20|21)\d\d", stamp["day"]):
        readings = sorted({read for order in ("day-first", "month-first") if (read := read_stamp(stamp[0], order))})
        if len(readings) == 1:
            return readings[0]
        if readings:
            one, other = readings
            raise ValueError(f'"{value}" could be {one:%Y-%m-%d} or {other:%Y-%m-%d}. Write the one you mean.')
    raise ValueError(f'"{value}" is not a date. Write "2026-01-05" or "2026-01-05 08:30": year first, no time zone.')


def parse_moment(value: Any) -> int | datetime:
    """A date and time, or a duration from the scenario's start."""
    is_date = isinstance(value, datetime) or _LOOKS_LIKE_A_DATE.search(tidy(value))
    return parse_date_time(value) if is_date else parse_duration(value)


class Period(NamedTuple):
    """An end that was written as a date alone is a midnight, and stands for the spans that begin on that date."""

    start: int | datetime
    end: int | datetime
    starts_on_a_date: bool = False
    ends_on_a_date: bool = False


def _is_a_date_alone(moment: int | datetime, text: str) -> bool:
    at_midnight = isinstance(moment, datetime) and moment.time() == datetime.min.time()
    return at_midnight and not _MIDNIGHT_IN_FIGURES.search(text)


def parse_period(value: Any) -> Period:
    """One date, or "A to B". A last date with no time of day is included."""
    first, _, last = tidy(value).replace(" - ", " to ").partition(" to ")
    last = last or first
    start, end = parse_moment(first), parse_moment(last)
    starts_on_a_date, ends_on_a_date = _is_a_date_alone(start, first), _is_a_date_alone(end, last)
    if isinstance(end, datetime) and ends_on_a_date:
        end += timedelta(days=1)
    if type(start) is not type(end) or end <= start:  # type: ignore[operator]
        raise ValueError(
            f'"{value}" is not a period. Write one date, or "2026-04-06 to 2026-04-10", or '
            '"2026-04-06 12:00 to 2026-04-06 18:00", or "0 h to 48 h" from the start; the earlier end first.'
        )
    return Period(start, end, starts_on_a_date, ends_on_a_date)


def _parse_holiday(value: Any) -> Period:
    if isinstance(value, dict) and len(value.keys() & {"date", "dates"}) == 1:  # a row of a table
        value = value.get("date") or value.get("dates")
    elif isinstance(value, dict):
        raise ValueError('a table of holidays needs one column headed "date". Add that heading above the dates.')
    return parse_period(value)


def _listed_times(value: Any) -> Any:
    """A table stands for its one column of times, or for its date and its time."""
    times = list(as_list(value))
    for number, row in enumerate(times):
        if isinstance(row, dict) and row.keys() == {"date", "time"}:
            times[number] = f"{row['date']} {row['time']}"
        elif isinstance(row, dict) and len(row) == 1:
            (times[number],) = row.values()
        elif isinstance(row, dict):
            raise Mistake(
                (number,), "give one column of times. A table with tests or sites goes under export, in a source."
            )
    return times


TimeOfDay = Annotated[int, parsed(parse_time_of_day), written_as("time of day", "string")]
TimesOfDay = Annotated[list[TimeOfDay], BeforeValidator(as_list), written_as("times of day", "array", "string")]
Hours = Annotated[tuple[int, int], parsed(parse_hours), written_as("span of the day", "string")]
Days = Annotated[frozenset[int], parsed(parse_days), written_as("days", "string", "array")]
DateTime = Annotated[datetime, parsed(parse_date_time), written_as("date", "string")]
Moment = Annotated[int | datetime, parsed(parse_moment), written_as("moment", "string", "integer")]
Moments = Annotated[list[Moment], BeforeValidator(_listed_times, json_schema_input_type=list[Moment] | Moment)]
Dates = Annotated[Period, parsed(parse_period), written_as("period", "string")]
Holidays = Annotated[
    list[Annotated[Period, parsed(_parse_holiday)]],
    BeforeValidator(as_list),
    written_as("dates", "array", "string"),
]


class DailyHours(Section):
    """The same hours on some days of each week. Hours that pass midnight belong to the day they begin."""

    days: Days = Field(default=EVERY_DAY, description="The days on which it begins.")
    start: TimeOfDay = Field(default=0, alias="from", description="When it begins.")
    end: TimeOfDay = Field(
        default=DAY,
        alias="to",
        description='When it ends; on the next day if not later, which "05:00 next day" makes plain.',
    )

    @field_validator("end", mode="before")
    @classmethod
    def _on_the_next_day(cls, value: Any, info: ValidationInfo) -> Any:
        time, marked = _NEXT_DAY.subn("", tidy(value))
        if marked and parse_time_of_day(time) > info.data.get("start", DAY):
            raise ValueError(f'"{value}" is over 24 hours after the start. Split these hours in two.')
        return time if marked else value

    @property
    def length(self) -> int:
        return (self.end - self.start) % DAY or DAY


OpeningHours = Annotated[list[DailyHours], one_or_more(DailyHours)]
