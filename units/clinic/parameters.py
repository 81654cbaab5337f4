"""The checks on a clinic as a whole, and its answers to what a scenario asks before a run."""

from datetime import datetime, timedelta
from itertools import chain
from typing import Self

from pydantic import model_validator

from units.clinic.description import CHECK_IN, ClinicDescription, Group
from units.clinic.workloads import estimate
from units.parameters.base import KeyPath, Mistake, unknown
from units.parameters.dates import DAY_NAMES, time_of_day_text
from units.parameters.quantities import DAY
from units.parameters.rates import check_count
from units.parameters.rosters import check_staffed
from units.parameters.unit import Offer, Workload

MOST_VISITORS_A_WEEK = 500_000


class Parameters(ClinicDescription):
    """A clinic whose visitors check in, queue for services, and give tubes that go to a lab in batches."""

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
        opening = self.usual_opening()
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
