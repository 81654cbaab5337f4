"""Maintenance and breakdowns of instruments."""

from typing import Self

from pydantic import Field, model_validator

from units.parameters.base import Mistake, Names, Section
from units.parameters.dates import EVERY_DAY, Days, Moment, Moments, TimesOfDay
from units.parameters.distributions import NO_TIME, Time
from units.parameters.quantities import MINUTE, WEEK, Duration


class Maintenance(Section):
    """Falls due on each instrument at a fixed interval, or at set times of the week. Controls are run after it."""

    every: Duration | None = Field(default=None, description="The interval from one falling due to the next.")
    first: Moment = Field(default=0, description="With `every`: when it first falls due. Left out: at the start.")
    days: Days = Field(default=EVERY_DAY, description="With `at`: on which days.")
    at: TimesOfDay = Field(default=[], description="At which times of day it falls due, in place of `every`.")
    time: Time = Field(description="How long the maintenance takes.")
    controls: Time = Field(default=NO_TIME, description="How long the controls run afterwards. They need nobody.")
    staff: Names | None = Field(default=None, description="Who does it; [] for nobody. Left out: the station's staff.")

    @property
    def weekly(self) -> float:
        return WEEK / self.every if self.every else len(self.days) * len(set(self.at))

    @model_validator(mode="after")
    def _one_timetable(self) -> Self:
        if (self.every is None) == (not self.at):
            raise ValueError('say when it falls due with one of every and at, such as every: 24 h or at: "07:00".')
        if self.every is not None and self.every < MINUTE:
            raise Mistake(("every",), "this is under the limit of 1 min. Check its unit.")
        stray, partner = ("first", "every") if self.at else ("days", "at")
        if stray in self.model_fields_set:
            raise Mistake((stray,), f"{stray} goes with {partner}. Remove it, or use {partner}.")
        return self


class Breakdowns(Section):
    """Each instrument breaks down by itself, busy or idle. Repairs need none of the lab's staff."""

    between: Time | None = Field(
        default=None, description="From one repair's end to the next breakdown, such as exponential(30) days."
    )
    at: Moments = Field(
        default=[], description="Known breakdowns of the station's first instrument: times from the start, or dates."
    )
    repair: Time = Field(description="How long a repair takes.")

    @model_validator(mode="after")
    def _happens(self) -> Self:
        if self.between is None and not self.at:
            raise ValueError("say when it breaks down, such as between: exponential(30) days, or at: [15 min].")
        if self.between is not None and self.between.mean < MINUTE:
            raise Mistake(("between",), "this is under the limit of 1 min. Check its unit.")
        return self
