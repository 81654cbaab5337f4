"""Dates in a table: the order of day and month, and the one spelling that a scenario gets.

`units.parameters.spellings` reads each value. What is here needs the whole column, or writes a value back as text.
"""

import re
from collections.abc import Collection
from datetime import datetime, timedelta
from functools import lru_cache

from labfed.errors import InputError
from labfed.reading.options import TableOptions
from units.parameters.spellings import POSITIONS, STAMP, read_day, read_day_fraction, read_day_number, read_iso

BETWEEN_ENDS = re.compile(" (?:to|-) ")
# With two decimals, as in 0.30, it may be a clock time instead.
_SURELY_A_FRACTION = re.compile(r"0([.,]([0-9]|[0-9]{3,}|75))?")


def clock_text(seconds: float, in_full: bool = False) -> str:
    """08:30, or 08:30:15 if it has seconds or `in_full` is set. The hours may pass 24."""
    minutes, second = divmod(round(abs(seconds)), 60)
    sign = "-" if seconds < 0 else ""
    return f"{sign}{minutes // 60:02}:{minutes % 60:02}" + (f":{second:02}" if second or in_full else "")


def stamp_text(moment: datetime) -> str:
    """ISO text to the second, with no more than is needed."""
    if moment.microsecond and moment.year < 9999:
        moment += timedelta(milliseconds=500)
    return moment.isoformat(" ", "seconds").removesuffix(":00").removesuffix(" 00:00")


def day_number_text(text: str) -> str | None:
    """One of Excel's day numbers as ISO text; None if this is not one."""
    return stamp_text(moment) if (moment := read_day_number(text)) else None


def joined(day: str, clock: str) -> str:
    """One stamp from a column of dates and a column of times, either of which may hold Excel's bare numbers."""
    if _SURELY_A_FRACTION.fullmatch(clock):
        clock = clock_text(read_day_fraction(clock) or 0)
    return f"{re.sub(r'[ T]0?0:00(:00)?$', '', day_number_text(day) or day)} {clock}"


def day_of(text: str) -> str | None:
    """The part of a date and time that gives its day; None if this is no date."""
    if read_iso(text):
        return text[:10]
    found = re.match(STAMP, text) if len(text) < 60 else None
    return found["day"] if found and _is_day(found["day"]) else None


def days_in(text: str) -> list[str]:
    """The day of a date, or the two days of a period such as "31/03/2026 to 02/04/2026". Empty if it is neither."""
    if day := day_of(text):
        return [day]
    ends = BETWEEN_ENDS.split(text)
    days = [day for end in ends if not end.isdigit() and (day := day_of(end))] if len(ends) == 2 else []
    return days if len(days) == 2 else []


@lru_cache(maxsize=4096)
def _is_day(text: str) -> bool:
    return any(read_day(text, order) for order in POSITIONS)


def decide_order(days: Collection[str], where: str, options: TableOptions) -> str:
    """Whether the day or the month comes first, from all the days in a table."""
    if options.date_order:
        return options.date_order
    readings = {text: (read_day(text, "day-first"), read_day(text, "month-first")) for text in sorted(days)}
    day_first = [text for text, (one, other) in readings.items() if one and not other]
    month_first = [text for text, (one, other) in readings.items() if other and not one]
    open_ = [text for text, (one, other) in readings.items() if one and other and one != other]
    cure = options.cure("date_order", "day-first", "month-first")
    if day_first and month_first:
        raise InputError(
            f'{where}: "{day_first[0]}" has the day first and "{month_first[0]}" the month. '
            f"Mend the dates, or say which are right with {cure}."
        )
    if open_ and not (day_first or month_first):
        one, other = readings[open_[0]]
        raise InputError(
            f'{where}: "{open_[0]}" could be {one:%d %B} or {other:%d %B}, and no other date '
            f"shows whether the day or the month comes first. Say which with {cure}."
        )
    order = "month-first" if month_first else "day-first"
    if _span(days, "year-first") < _span(days, order) / 5:
        raise InputError(
            f'{where}: dates such as "{min(days)}" could begin with the day or the year. '
            f"Say which with {options.cure('date_order', order, 'year-first')}."
        )
    return order


def _span(days: Collection[str], order: str) -> float:
    """Days from first to last among those with a short year; infinite unless all can be read so."""
    short = [read_day(text, order) for text in days if re.fullmatch(r"\d\d([-/.])\d\d\1\d\d", text)]
    read = [day for day in short if day]
    if order == "year-first" and len(read) < len(short):
        return float("inf")
    return (max(read) - min(read)).days if read else 0
