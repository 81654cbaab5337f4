"""Dates in a table: the order of day and month, and the one spelling that a scenario gets."""

import re
from collections.abc import Collection
from datetime import datetime, timedelta
from functools import lru_cache

from labfed.errors import InputError
from labfed.reading.options import TableOptions
from units.parameters.spellings import POSITIONS, STAMP, read_day

EXCEL_EPOCH = datetime(1899, 12, 30)
ISO = re.compile(r"[0-9]{4}-[0-9]{2}-[0-9]{2} ([01][0-9]|2[0-3])(:[0-5][0-9]){1,2}")
BETWEEN_ENDS = re.compile(" (?:to|-) ")
SERIALS = (20_000, 80_000)  # Excel's day numbers for the years 1954 to 2119


def clock_text(seconds: float, in_full: bool = False) -> str:
    minutes, second = divmod(round(abs(seconds)), 60)
    return (
        "-" * (seconds < 0) + f"{minutes // 60:02}:{minutes % 60:02}" + (f":{second:02}" if second or in_full else "")
    )


def stamp_text(moment: datetime) -> str:
    """ISO text to the second, with no more than is needed."""
    if moment.microsecond and moment.year < 9999:
        moment += timedelta(milliseconds=500)
    return moment.isoformat(" ", "seconds").removesuffix(":00").removesuffix(" 00:00")


def from_serial(text: str) -> str | None:
    """The date and time that Excel's count of days stands for, if this is one."""
    days = float(text.replace(",", ".")) if re.fullmatch(r"[0-9]{5}([.,][0-9]+)?", text) else 0
    return stamp_text(EXCEL_EPOCH + timedelta(days=days)) if SERIALS[0] < days < SERIALS[1] else None


def from_fraction(text: str) -> str | None:
    """The time that Excel's fraction of a day stands for. With two decimals, as in 0.30, it may be a clock's."""
    is_fraction = re.fullmatch(r"0([.,]([0-9]|[0-9]{3,}|75))?", text)
    return clock_text(float(text.replace(",", ".")) * 86_400) if is_fraction else None


def day_of(text: str) -> str | None:
    """The part of a date and time that gives its day; None if this is no date."""
    if ISO.fullmatch(text):  # by far the most usual, so worth a short cut
        return text[:10] if _is_day(text[:10]) else None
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
