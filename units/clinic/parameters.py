"""What a scenario says of a clinic."""

from collections.abc import Iterator
from datetime import datetime, timedelta
from itertools import chain
from typing import Annotated, NamedTuple, Self

from pydantic import Field, model_validator

from units.clinic.workloads import estimate
from units.lab.opening import Opening
from units.parameters.base import KeyPath, Mistake, Name, Names, Section, one_or_more, unknown
from units.parameters.dates import DAY_NAMES, DailyHours, Dates, Moments, OpeningHours, time_of_day_text
from units.parameters.distributions import NO_TIME, Time, constant
from units.parameters.priorities import Priority
from units.parameters.quantities import DAY, HOUR, SECOND, WEEK, Duration, Share
from units.parameters.rates import Rates, check_count
from units.parameters.rosters import Staff, Timetable, check_staffed
from units.parameters.unit import Offer, UnitParameters, Workload

CHECK_IN = "check_in"
MOST_VISITORS_A_WEEK = 500_000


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


class Parameters(UnitParameters):
    """A clinic whose visitors check in, queue for services, and give tubes that go to a lab in batches."""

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

    @model_validator(mode="after")
    def _fits_together(self) -> Self:
        if CHECK_IN in self.services:
            raise Mistake(("services", CHECK_IN), "check_in is a key of the clinic itself. Move it out of services.")
        for name, desk in self.desks.items():
            check_staffed(self.staff, [desk.staff], (*(() if name == CHECK_IN else ("services",)), name, "staff"))
        for role, roster in self.staff.items():
            if roster.at_shift_end == "pause":
                raise Mistake(("staff", role, "at_shift_end"), 'nobody is left half served. Write "finish".')
        for name, group in self.visitors.items():
            self._check_group(("visitors", name), group)
        origins = [draw.origin for draw in self.draws()]
        if len(set(origins)) < len(origins):
            raise Mistake(("visitors",), "two kinds of tube would share a name. Take the dots out of the names.")
        if origins and not self.dispatch:
            raise ValueError('tubes would never leave. Add, for example, dispatch: {at: ["12:00", "17:00"]}.')
        return self

    def _check_group(self, path: KeyPath, group: Group) -> None:
        if self.weekly_expected(group) > MOST_VISITORS_A_WEEK:
            raise Mistake(path, f"more than the limit of {MOST_VISITORS_A_WEEK:,} people a week. Check the units.")
        for index, service in enumerate(group.services):
            if service not in self.services:
                raise Mistake((*path, "services", index), unknown("service", service, self.services))
        if self.hours:
            self._check_open(path, group)

    def _check_open(self, path: KeyPath, group: Group) -> None:
        opening = Opening(
            (opens, opens + each.length)
            for each in self.hours
            for day in each.days
            for opens in range(day * DAY + each.start - WEEK, 2 * WEEK, WEEK)
        )
        rates = (("rate", span.start, span.end) for span in (group.rate.spans if group.rate else ()))
        slots = (day * DAY + slot for session in group.booked for day in sorted(session.days) for slot in session.slots)
        for key, start, end in chain(rates, (("booked", slot, slot) for slot in slots)):
            if not opening.covers(start, end):
                opens, closes = opening.span_from(start)
                shut = closes if opens <= start else start
                when = f"{DAY_NAMES[shut // DAY % 7]} {time_of_day_text(shut % DAY)}"
                raise Mistake(
                    (*path, key),
                    f"people would come on {when}, when the clinic is shut. Give days, from and to within its hours.",
                )

    def _past_midnight(self, group: Group) -> timedelta:
        """How far into the next day a day's openings, sessions and rates may go on."""
        ends = [each.start + each.length for each in (*self.hours, *group.booked)]
        ends += [span.start % DAY + span.end - span.start for span in (group.rate.spans if group.rate else ())]
        return timedelta(milliseconds=max([DAY, *ends]) - DAY)

    def check_period(self, start: datetime, end: datetime) -> None:
        groups = sorted(self.visitors.items())
        check_count(sum(self.weekly_expected(group) for _, group in groups), end - start, "visitors", ("visitors",))
        for name, group in groups:
            dates = group.dates[:2] if group.dates else ()
            ends = [at if isinstance(at, datetime) else start + timedelta(milliseconds=at) for at in dates]
            if group.dates and group.dates.ends_on_a_date:
                ends[1] += self._past_midnight(group)
            if ends and (ends[1] <= start or end <= ends[0]):
                raise Mistake(
                    ("visitors", name, "dates"),
                    f"these dates miss the run, {start:%Y-%m-%d} to {end:%Y-%m-%d}. Change them, or the start.",
                )

    def is_lab(self) -> bool:
        return False

    def carries(self, site: str, lab: str) -> bool:
        return False

    def offers(self) -> list[Offer]:
        return [
            Offer(
                origin=draw.origin,
                site=self.site,
                path=("services", draw.service),
                weekly=0 if draw.recall else self.weekly(self.visitors[draw.group]),
                priorities={service.priority: 1.0},
                tests={tuple(sorted(set(service.tests))): 1.0},
                lab=service.lab,
                via=service.via,
            )
            for draw in self.draws()
            for service in [self.services[draw.service]]
        ]

    def workloads(self, demand: list[Offer]) -> dict[str, Workload]:
        return estimate(self)
