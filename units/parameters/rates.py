"""Arrival rates over the week."""

import re
from datetime import timedelta
from functools import lru_cache
from typing import Annotated, Any, NamedTuple

from pydantic import Field

from units.parameters.base import KeyPath, Mistake, blaming, parsed, unknown, validated_row, written_as
from units.parameters.dates import DAY_NAMES, EVERY_DAY, DailyHours, parse_days, parse_time_of_day
from units.parameters.quantities import DAY, HOUR, NUMBER, WEEK, Rate, parse_rate, tidy, with_points

MOST_HELD = 1_000_000


class RateSpan(NamedTuple):
    """`start` and `end` count from Monday 00:00. It belongs to the day on which it starts, and may pass midnight."""

    start: int
    end: int
    hourly: float


class WeeklyRate(NamedTuple):
    """Spans that overlap add up."""

    spans: tuple[RateSpan, ...]

    @property
    def weekly(self) -> float:
        return sum(span.hourly * (span.end - span.start) for span in self.spans) / HOUR


class OpenHours(DailyHours):
    """A rate that holds during some hours."""

    rate: Annotated[Rate, parsed(parse_rate), written_as("rate", "string")] = Field(
        description='"12/h" holds while open. "200/day" and "900/week" are spread over the open hours.'
    )

    def spans(self) -> list[RateSpan]:
        open_for = {DAY: self.length, WEEK: self.length * len(self.days)}.get(self.rate.per, self.rate.per)
        starts = [day * DAY + self.start for day in sorted(self.days)]
        return [RateSpan(start, start + self.length, self.rate.number * HOUR / open_for) for start in starts]


def _parse_hour(value: Any) -> int:
    """8, 08:00, 8 am, or the span 8-9."""
    first, *last = (
        float(end) if re.fullmatch(r"\d\d?(\.\d+)?", end) else parse_time_of_day(end) / HOUR
        for end in re.split(" ?[-_] ?", tidy(value), maxsplit=1)
    )
    if not first.is_integer() or first > 23 or any(not 0.98 < (end - first) % 24 <= 1 for end in last):
        raise ValueError(f'"{value}" is not an hour of the day. Write 0 to 23.')
    return int(first)


def _hourly_number(value: Any) -> float:
    text = with_points(value)
    if not re.match(r"\.?\d", text):
        raise ValueError(f'"{value}" is not a number of zero or more. Give the mean number in that hour.')
    return parse_rate(f"{text}/h" if re.fullmatch(NUMBER, text) else text).hourly


_HOUR_HEADINGS = ("hour", "hours", "hour_of_day", "time", "column_1")
_DAY_HEADINGS = ("day", "days", "weekday", "day_of_week", "column_1")


def _hourly_cells(row: Any, number: int) -> list[tuple[int, float]] | None:
    """The start and rate of each hour in a row of an hourly table; None if it is no such row.

    Such a table has days across, hours across, or the three columns day, hour and rate.
    """
    if not isinstance(row, dict) or row.keys() & {"from", "to"}:
        return None
    cells = {heading: cell for heading, cell in row.items() if heading != "total"}
    day = next((key for key in _DAY_HEADINGS if key in cells and _days_or_none(cells[key])), None)
    hour = next((key for key in _HOUR_HEADINGS if key in cells and key != day), None)
    if not hour and (not day or "rate" in cells or (day == "days" and len(cells) == 1)):
        return None
    days, when = cells.pop(day or "", None), cells.pop(hour or "", None)
    found = []
    for heading, cell in cells.items():
        if not (day or _days_or_none(heading) or heading == "rate"):
            raise Mistake((number, heading), unknown("day", heading, DAY_NAMES))
        on = _days_or_none(days if day else heading) or EVERY_DAY
        with blaming(number, hour or heading):
            at = _parse_hour(when if hour else heading)
        with blaming(number, heading):
            rate = _hourly_number(cell)
        found += [(each * DAY + at * HOUR, rate) for each in on]
    return found


def _days_or_none(value: Any) -> frozenset[int] | None:
    return _named_days(",".join(map(str, value)) if isinstance(value, list) else str(value))


@lru_cache(maxsize=256)  # every row asks about the same headings
def _named_days(text: str) -> frozenset[int] | None:
    try:
        return parse_days(text.replace("_to_", "-").replace("_", "-"))
    except ValueError:
        return None


def parse_weekly_rate(value: Any) -> WeeklyRate:
    """One rate for all hours, rates within open hours, or an hourly table."""
    if isinstance(value, WeeklyRate):
        return value
    if not isinstance(value, list | dict):
        hourly = parse_rate(value).hourly
        return WeeklyRate(tuple(RateSpan(day, day + DAY, hourly) for day in range(0, WEEK, DAY)))
    spans: list[RateSpan] = []
    seen: set[int] = set()
    for number, row in enumerate(value if isinstance(value, list) else [value]):
        cells = _hourly_cells(row, number)
        if cells is None:
            spans += validated_row(OpenHours, row, number).spans()
        for start, rate in cells or ():
            if start in seen:
                when = f"hour {start % DAY // HOUR} of {DAY_NAMES[start // DAY]}"
                raise Mistake((number,), f"{when} is given twice. Keep one cell for each hour.")
            seen.add(start)
            spans.append(RateSpan(start, start + HOUR, rate))
    return WeeklyRate(tuple(sorted(span for span in spans if span.hourly)))


Rates = Annotated[WeeklyRate, parsed(parse_weekly_rate), written_as("rates", "string", "array", "object")]


def check_count(weekly: float, run: timedelta, what: str, path: KeyPath) -> None:
    """For arrivals that a unit draws and holds from the start of the run."""
    if (expected := weekly * (run / timedelta(weeks=1))) > MOST_HELD:
        raise Mistake(
            path,
            f"one replication would hold about {expected:,.0f} {what}, and the limit is {MOST_HELD:,}. "
            "Check the units of the rates, or shorten the run.",
        )
