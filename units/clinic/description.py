"""What a scenario says of a clinic."""

from collections.abc import Iterator
from typing import Annotated, NamedTuple, Self

from pydantic import Field, model_validator

from units.kernel.opening import ALWAYS, Opening
from units.parameters.base import Mistake, Name, Names, Section, one_or_more
from units.parameters.dates import DailyHours, Dates, Moments, OpeningHours
from units.parameters.distributions import NO_TIME, Time, constant
from units.parameters.priorities import Priority
from units.parameters.quantities import DAY, HOUR, SECOND, WEEK, Duration, Share
from units.parameters.rates import Rates
from units.parameters.rosters import Staff, Timetable
from units.parameters.unit import UnitParameters

CHECK_IN = "check_in"


class Desk(Section):
    """Something that one member of staff does for one person."""

    staff: Name = Field(description="The role or credential that does it.")
    time: Time = Field(description="How long it takes.")


class Service(Desk):
    """A flu shot, say. With `tests` it is a blood draw, and gives one tube."""

    tests: Names = Field(default=[], description="The tests on the tube that it gives.")
    priority: Priority = Field(default="routine", description="The tube's priority.")
    lab: Name | None = Field(default=None, description="The tube's lab, where links and tests leave more than one.")
    via: Names | None = Field(
        default=None, description="The federates on the tube's way; [] to go direct. Left out: found from the links."
    )


class Session(DailyHours):
    """Appointments at a fixed interval, from the session's start until before its end."""

    every: Duration = Field(description="The time between appointments.")
    count: int = Field(default=1, ge=0, description="How many are booked for each.")

    @model_validator(mode="after")
    def _has_an_interval(self) -> Self:
        if self.every < SECOND:
            raise Mistake(("every",), 'appointments need time between them. Write, for example, "5 min".')
        return self

    @property
    def slots(self) -> range:
        return range(self.start, self.start + self.length, self.every)


class Group(Section):
    """People who come for the same services, such as patients or healthcare workers."""

    services: Names = Field(min_length=1, description="What each comes for, in order.")
    rate: Rates | None = Field(default=None, description="Poisson walk-ins, within the opening hours.")
    scale: float = Field(default=1, ge=0, description="Multiplies the rate.")
    booked: Annotated[list[Session], one_or_more(Session)] = Field(
        default=[], description="Sessions of appointments, within the opening hours."
    )
    at: Moments = Field(default=[], description="Single appointments: times from the start, or dates and times.")
    dates: Dates | None = Field(default=None, description="The campaign: no walk-ins or sessions outside it.")
    no_show: Share = Field(default=0, description="The share of appointments that are not kept.")
    early: Time = Field(default=NO_TIME, description="How long before an appointment they come.")
    patience: Time | None = Field(
        default=None, description="The waiting, over a whole visit, after which one walks out. Left out: no limit."
    )

    @model_validator(mode="after")
    def _someone_comes(self) -> Self:
        if self.rate is None and not self.booked and not self.at:
            raise ValueError("nobody comes. Give this group a rate, booked sessions, or times under at.")
        if len(set(self.services)) < len(self.services):
            raise Mistake(("services",), "a service is listed twice. Keep one, or define a second by another name.")
        return self

    @property
    def weekly_appointments(self) -> int:
        return sum(len(session.slots) * len(session.days) * session.count for session in self.booked)

    @property
    def weekly_walk_ins(self) -> float:
        return self.rate.weekly * self.scale if self.rate else 0


class Recall(Section):
    """A tube that is rejected or indeterminate brings its owner back for that draw alone."""

    after: Time = Field(default=constant(DAY), description="From the result to the return. The default is assumed.")
    max: int = Field(default=1, ge=0, le=10, description="The most recalls of one person for one draw.")


class Draw(NamedTuple):
    """A stream of tubes. `recall` is 0 for a first visit."""

    group: str
    service: str
    recall: int

    @property
    def origin(self) -> str:
        return f"{self.group}.{self.service}" + (f".recall{self.recall}" if self.recall else "")


class ClinicDescription(UnitParameters):
    """The keys of a clinic, and what can be looked up in them."""

    staff: Staff = Field(description="The rosters, by role.")
    hours: OpeningHours = Field(default=[], description="When the doors are open. Left out: always.")
    stay_late: Duration = Field(
        default=HOUR,
        description="How long after closing the staff go on seeing those inside. The default is assumed.",
    )
    check_in: Desk | None = Field(default=None, description="The first step of every visit.")
    services: dict[Name, Service] = Field(min_length=1, description="What the clinic offers, by name.")
    visitors: dict[Name, Group] = Field(min_length=1, description="The groups of people who come, by name.")
    scale: float = Field(default=1, ge=0, description="Multiplies every group's rate.")
    booked_first: bool = Field(default=False, description="Whether the booked and recalled go ahead of walk-ins.")
    dispatch: Timetable = Field(default=[], description="When the tubes drawn so far leave for the lab.")
    recall: Recall = Field(default=Recall.model_construct(), description="It needs a link from the lab to the clinic.")
    site: Name = Field(default="clinic", description="Where a courier picks the tubes up.")

    @property
    def desks(self) -> dict[str, Desk]:
        return {**({CHECK_IN: self.check_in} if self.check_in else {}), **dict(sorted(self.services.items()))}

    def steps(self, services: list[str]) -> list[str]:
        return [CHECK_IN, *services] if self.check_in else services

    def usual_opening(self, longer_by: int = 0) -> Opening:
        """The hours of an ordinary week from Monday 00:00, and of the weeks on either side."""
        spans = [
            (opens, opens + each.length + longer_by)
            for each in self.hours
            for day in each.days
            for opens in range(day * DAY + each.start - WEEK, 2 * WEEK, WEEK)
        ]
        return Opening(spans) if spans else ALWAYS

    def weekly_expected(self, group: Group) -> float:
        """How many walk in or are booked in a week of the campaign."""
        return group.weekly_walk_ins * self.scale + group.weekly_appointments

    def weekly(self, group: Group) -> float:
        """How many of them come."""
        return self.weekly_expected(group) - group.weekly_appointments * group.no_show

    def draws(self) -> Iterator[Draw]:
        for name, group in sorted(self.visitors.items()):
            for service in group.services:
                if self.services[service].tests:
                    yield from (Draw(name, service, recall) for recall in range(self.recall.max + 1))
