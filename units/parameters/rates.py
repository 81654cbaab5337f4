"""Arrival rates over the week."""

from typing import Annotated, Any, NamedTuple

from pydantic import Field

from units.parameters.base import Mistake, Section, parsed, validated_row, written_as
from units.parameters.dates import DAY_NAMES, DailyHours, parse_days, parse_time_of_day
from units.parameters.quantities import DAY, HOUR, WEEK, Rate, parse_rate


class RateSpan(NamedTuple):
    """`start` and `end` count from Monday 00:00, and may run into the next week."""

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
    hour = float(value) if str(value).replace(".", "", 1).isdigit() else parse_time_of_day(value) / HOUR
    if not hour.is_integer() or hour > 23:
        raise ValueError(f'"{value}" is not an hour of the day. Write 0 to 23.')
    return int(hour)


Hourly = Annotated[float, Field(default=0, ge=0, description="The mean number in that hour.")]


class HourRow(Section):
    """One hour of the day, on each day of the week."""

    hour: Annotated[int, parsed(_parse_hour), written_as("hour", "integer", "string")] = Field(
        description="The hour that begins then: 0 to 23."
    )
    mon: Hourly
    tue: Hourly
    wed: Hourly
    thu: Hourly
    fri: Hourly
    sat: Hourly
    sun: Hourly

    def spans(self) -> list[RateSpan]:
        starts = [day * DAY + self.hour * HOUR for day in range(7)]
        return [RateSpan(at, at + HOUR, getattr(self, day)) for at, day in zip(starts, DAY_NAMES, strict=True)]


def _short_day_names(row: dict[str, Any], number: int) -> dict[str, Any]:
    cells: dict[str, Any] = {}
    for heading, cell in row.items():
        try:
            (day,) = parse_days(heading)
            name = DAY_NAMES[day]
        except ValueError:
            name = heading
        if name in cells:
            raise Mistake((number, heading), f"{name} is given twice. Keep one column for each day.")
        cells[name] = cell
    return cells


def parse_weekly_rate(value: Any) -> WeeklyRate:
    if isinstance(value, WeeklyRate):
        return value
    if not isinstance(value, list | dict):
        return WeeklyRate((RateSpan(0, WEEK, parse_rate(value).hourly),))
    spans: list[RateSpan] = []
    hours: set[int] = set()
    for number, row in enumerate(value if isinstance(value, list) else [value]):
        if not isinstance(row, dict) or "hour" not in row:
            spans += validated_row(OpenHours, row, number).spans()
            continue
        hour_row = validated_row(HourRow, _short_day_names(row, number), number)
        if hour_row.hour in hours:
            raise Mistake((number, "hour"), f"hour {hour_row.hour} is given twice. Keep one row for each hour.")
        hours.add(hour_row.hour)
        spans += hour_row.spans()
    return WeeklyRate(tuple(sorted(span for span in spans if span.hourly)))


Rates = Annotated[WeeklyRate, parsed(parse_weekly_rate), written_as("rates", "string", "array", "object")]
