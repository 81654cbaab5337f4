"""When a round leaves. Each rule that is given adds departures."""

from collections.abc import Sequence
from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from units.parameters.base import Mistake, Section, parsed, written_as
from units.parameters.dates import DailyHours, Moments, OpeningHours
from units.parameters.quantities import DAY, MINUTE, WEEK, Duration, tidy
from units.parameters.rosters import Timetable


def _parse_threshold(value: Any) -> int | Literal["full"]:
    text = tidy(value).removesuffix(".0")
    if text == "full":
        return "full"
    if not text.isdecimal() or int(text) < 1:
        raise ValueError(f'"{value}" is not a number of specimens. Write 1 or more, or "full" for a van-load.')
    return int(text)


Threshold = Annotated[int | Literal["full"], parsed(_parse_threshold), written_as("count or full", "integer", "string")]


class Policy(Section):
    """When a van leaves the depot. Give one rule or any mix."""

    timetable: Timetable = Field(default=[], description="Set times at which the round leaves the depot.")
    at: Moments = Field(
        default=[], description="Single departures, kept even on holidays: dates and times, or times from the start."
    )
    every: Duration | None = Field(
        default=None, description="A fixed interval, from the start of `hours` up to and including their end."
    )
    when_waiting: Threshold | None = Field(
        default=None, description='Leave when this many wait at the round\'s stops together; "full" is a van-load.'
    )
    max_wait: Duration | None = Field(default=None, description="Leave when a specimen has waited this long.")
    on_urgent: bool = Field(default=False, description="Send a van straight to a site where an urgent specimen waits.")
    hours: OpeningHours = Field(
        default=[], description="When every rule but the set times applies. Left out: at all times."
    )

    @model_validator(mode="after")
    def _sends_a_van(self) -> Self:
        if self.every is not None and self.every < MINUTE:
            raise Mistake(("every",), 'the interval is below the limit of 1 min. Write, for example, "2 h".')
        if not (self.timetable or self.at or self.every or self.on_call or self.on_urgent):
            raise ValueError("no van would ever leave. Give timetable, at, every, when_waiting, max_wait or on_urgent.")
        return self

    @property
    def on_call(self) -> bool:
        """Whether what waits at the stops can call out the whole round."""
        return self.when_waiting is not None or self.max_wait is not None

    def intervals(self) -> list[tuple[DailyHours, range]]:
        """Each of `hours`, with the interval's times in it. They count from the midnight before it begins."""
        every = self.every
        return [(each, range(each.start, each.start + each.length + 1, every)) for each in self.hours if every]

    def weekly_times(self) -> set[int]:
        """The departures of the timetable and of the interval within `hours`, counted from Monday 00:00."""
        patterns: list[tuple[frozenset[int], Sequence[int]]] = [(each.days, each.at) for each in self.timetable]
        patterns += [(hours.days, beats) for hours, beats in self.intervals()]
        return {(day * DAY + at) % WEEK for days, ats in patterns for day in days for at in ats}
