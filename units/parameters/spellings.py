"""The usual spellings of days and clock times, for scenario files and tables alike.

A stamp is cut into a day and a time of day, each read by itself, since a long column has few of either.
"""

import re
from datetime import date, datetime, timedelta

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


def read_stamp(text: str, order: str) -> datetime | None:
    """The wall-clock time as written: a time zone after it changes nothing."""
    found = re.match(STAMP, text)
    day = read_day(found["day"], order) if found else None
    clock = read_clock(found["clock"] or "0:00") if found else None
    if day is None or clock is None or day == date.max:
        return None
    return datetime(day.year, day.month, day.day) + timedelta(seconds=clock)
