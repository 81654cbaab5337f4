"""Dates and times in their usual spellings.

A stamp is cut into a day and a time of day, each read by itself, since a long column has few of either.
"""

import re
from collections.abc import Collection
from datetime import date, datetime, timedelta

from labfed.errors import InputError
from labfed.reading.options import TableOptions

# Both Python and polars compile these two.
CLOCK = r"[0-9]{1,2}:[0-9]{2}(?::[0-9]{2}(?:[.,][0-9]+)?)?(?: ?[ap]\.?m\.?)?"
STAMP = (
    r"(?i)^(?P<day>.*?[0-9])(?:(?:t|,? |:|,? at )"
    rf"(?P<clock>{CLOCK}|[0-9]{{2}}\.[0-9]{{2}}(?:\.[0-9]{{2}})?)"
    r" ?(?P<zone>z|utc|gmt|[-+][0-9]{2}(?::?[0-9]{2})?)?)?$"
)
MONTHS = "january february march april may june july august september october november december"
WEEKDAY = re.compile(r"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? ")
EXCEL_EPOCH = datetime(1899, 12, 30)
SERIALS = (20_000, 80_000)  # Excel's day numbers for the years 1954 to 2119


def clock_text(seconds: float) -> str:
    minutes, second = divmod(round(abs(seconds)), 60)
    return "-" * (seconds < 0) + f"{minutes // 60:02}:{minutes % 60:02}" + (f":{second:02}" if second else "")


def stamp_text(moment: datetime) -> str:
    """ISO text to the second, with no more than is needed."""
    if moment.microsecond and moment.year < 9999:
        moment += timedelta(milliseconds=500)
    return moment.isoformat(" ", "seconds").removesuffix(":00").removesuffix(" 00:00")


def read_clock(text: str) -> float | None:
    """Seconds from midnight."""
    found = re.fullmatch(
        r"([0-9]{1,2})(?:[:.]([0-5][0-9])(?:[:.]([0-5][0-9](?:[.,][0-9]+)?))?|(?= ?[ap]))"
        r" ?(?:([ap])\.?m\.?)?",
        text.lower(),
    )
    if not found or (found[4] and not 1 <= int(found[1]) <= 12):
        return None
    hour = int(found[1]) % 12 + 12 * (found[4] == "p") if found[4] else int(found[1])
    seconds = hour * 3600 + int(found[2] or 0) * 60 + float((found[3] or "0").replace(",", "."))
    return seconds if seconds <= 86_400 else None


def read_day(text: str, order: str) -> date | None:
    """`order` matters only where the spelling leaves it open."""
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


POSITIONS = {"day-first": (2, 1, 0), "month-first": (2, 0, 1), "year-first": (0, 1, 2)}


def is_stamp(text: str) -> bool:
    found = re.match(STAMP, text) if len(text) < 60 else None
    return found is not None and any(read_day(found["day"], order) for order in POSITIONS)


def read_stamp(text: str, order: str) -> datetime | None:
    """The wall-clock time as written: a time zone after it changes nothing."""
    found = re.match(STAMP, text)
    day = read_day(found["day"], order) if found else None
    clock = read_clock(found["clock"] or "0:00") if found else None
    if day is None or clock is None or day == date.max:
        return None
    return datetime(day.year, day.month, day.day) + timedelta(seconds=clock)


def decide_order(days: Collection[str], where: str, options: TableOptions) -> str:
    """Whether the day or the month comes first, from all the days in a column."""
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
            f'{where}: "{open_[0]}" could be {one:%d %B} or {other:%d %B}, and no date in the column '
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
