"""What a scenario says of a coarse lab."""

from typing import Annotated, Any, Self

from pydantic import BeforeValidator, Field, model_validator

from units.coarse.demand_range import out_of_range
from units.coarse.fit_parameters import Capacity, FittedLab, Priorities
from units.coarse.quantiles import Turnaround
from units.parameters.base import Mistake, Name, Names, Section, as_list, unknown, validated_row
from units.parameters.dates import DailyHours, OpeningHours, TimeOfDay
from units.parameters.quantities import DAY, HOUR, WEEK, Duration, Rate, Share
from units.parameters.unit import CatalogueEntry, Offer, Target, UnitParameters, Workload

_BY_HAND = ("hours", "cut_off", "capacity", "turnaround", "open_hours_only", "rejected", "rules")
MOST_RULES = 5000


class Rule(DailyHours):
    """Other figures for some specimens. `days`, `from` and `to` are of their arrival."""

    priority: Priorities = Field(default=[], description="It holds for these priorities. Left out: any.")
    tests: Names = Field(default=[], description="It holds for these tests. Left out: any.")
    turnaround: Turnaround | None = Field(default=None, description="Their turnaround. Left out: the lab's.")
    rejected: Share | None = Field(default=None, description="Their share rejected. Left out: the lab's.")

    @model_validator(mode="after")
    def _changes_something(self) -> Self:
        if self.turnaround is None and self.rejected is None:
            raise ValueError("this rule changes nothing. Give it a turnaround, or a share rejected.")
        return self


class Test(Section):
    """A test that the lab does."""

    target: Duration | None = Field(default=None, description="The target from collection to the result.")
    labels: dict[Name, Name] = Field(default={}, description="Groups for the results, such as {section: serology}.")


class LabTarget(Section):
    """A share of specimens to be reported within a time of their arrival."""

    within: Duration = Field(description="The time.")
    share: Share = Field(description="The share.")


def _by_name(value: Any) -> Any:
    """A list of names, or a table with a column `test`, stands for the mapping."""
    if isinstance(value, dict):
        return {name: test or {} for name, test in value.items()}
    tests = {}
    for number, row in enumerate(as_list(value)):
        row = dict(row) if isinstance(row, dict) else {"test": row}
        name = str(row.pop("test", ""))
        if not name or name in tests:
            raise Mistake((number,), 'each row needs a name of its own under "test".')
        tests[name] = validated_row(Test, row, number)
    return tests


def weekly_spans(hours: list[DailyHours]) -> list[tuple[int, int]]:
    """The open stretches of an ordinary week from Monday 00:00, with no overlap."""
    starts = [(day * DAY + each.start - back, each.length) for each in hours for day in each.days for back in (0, WEEK)]
    spans, reached = [], 0
    for start, length in sorted(starts) or [(0, WEEK)]:
        if (end := min(start + length, WEEK)) > (start := max(start, reached)):
            spans.append((start, end))
            reached = end
    return spans


def open_time(hours: list[DailyHours]) -> int:
    """In an ordinary week."""
    return sum(end - start for start, end in weekly_spans(hours))


def time_for_one(capacity: Rate, hours: list[DailyHours]) -> float:
    """The open time that one specimen takes up. A rate a day is for each day that opens."""
    days = len({day for each in hours for day in each.days}) or 7
    return {DAY: open_time(hours) / days, WEEK: open_time(hours)}.get(capacity.per, capacity.per) / capacity.number


def _cut_off_of(hours: list[DailyHours], cut_off: int) -> int:
    """The cut-off for the hours that begin on one day, from that day's midnight.

    It falls on the next day if the hours reach it there, or if they pass midnight and all begin after it.
    """
    closes = max((each.start + each.length for each in hours), default=0)
    all_later = all(cut_off < each.start for each in hours)
    return cut_off + DAY if not cut_off or cut_off + DAY <= closes or (closes > DAY and all_later) else cut_off


class Parameters(UnitParameters):
    """A lab of which little is known, or the stand-in for a detailed one."""

    hours: OpeningHours = Field(default=[], description="When work starts and results come. Left out: always.")
    cut_off: TimeOfDay | None = Field(default=None, description="What is not started by then waits for the next day.")
    capacity: Capacity | None = Field(
        default=None, description='Specimens started, such as "200/day" or "30/h" while open. Left out: no limit.'
    )
    turnaround: Turnaround | None = Field(
        default=None, description="From the start of work to the result: a time, or quantiles as {50%: 2 h, 90%: 5 h}."
    )
    open_hours_only: bool = Field(default=False, description="Whether turnarounds count only the hours that are open.")
    rejected: Share = Field(default=0, description="The share of specimens that is rejected as work starts.")
    rules: list[Rule] = Field(
        default=[], max_length=MOST_RULES, description="Other figures for some specimens. The first that fits holds."
    )
    tests: Annotated[
        dict[Name, Test], BeforeValidator(_by_name, json_schema_input_type=dict[str, Test] | list[Any] | str)
    ] = Field(default={}, description="The tests that it does. Left out: it takes specimens as they come.")
    lab_targets: list[LabTarget] = Field(default=[], description="Its own targets, from arrival to the report.")
    fit: FittedLab | None = Field(default=None, description="Written by `use: coarse`, in place of the figures above.")

    @model_validator(mode="after")
    def _is_one_kind_or_the_other(self) -> Self:
        if self.fit:
            for key in sorted(self.model_fields_set.intersection(_BY_HAND)):
                raise Mistake((key,), "a calibrated lab takes this from its fit. Remove it.")
        elif self.turnaround is None:
            raise ValueError('"turnaround" is missing. Add it, such as turnaround: {50%: 2 h, 90%: 5 h}.')
        if not self.intake_hours() and self.cut_off is not None:
            raise Mistake(("cut_off",), "the lab is never open before this. Give a time within its hours.")
        for number, rule in enumerate(self.rules):
            for test in rule.tests:
                if self.tests and test not in self.tests:
                    raise Mistake(("rules", number, "tests"), unknown("test", test, self.tests))
        return self

    def intake_hours(self) -> list[DailyHours]:
        """When specimens are started: the opening hours, up to the cut-off."""
        if self.cut_off is None:
            return self.hours
        hours = self.hours or [DailyHours.model_construct()]
        cut_offs = [_cut_off_of([each for each in hours if day in each.days], self.cut_off) for day in range(7)]
        return [
            each.model_copy(update={"days": days, "end": min(each.start + each.length, cut_off) % DAY})
            for each in hours
            for cut_off in sorted(set(cut_offs))
            if each.start < cut_off and (days := frozenset(day for day in each.days if cut_offs[day] == cut_off))
        ]

    def doubts(self, demand: list[Offer]) -> list[str]:
        if self.holidays and not self.fit and not self.intake_hours():
            return [
                "its holidays change nothing, since a lab with no hours is always open. "
                'Give it hours, such as {from: "00:00", to: "24:00"} for all day.'
            ]
        return []

    def _doubts_after(self, seen: dict[str, float], weeks: float) -> list[str]:
        return [*self.fit.warnings, *out_of_range(self.fit.demand, seen, weeks)] if self.fit else []

    def catalogue(self) -> dict[str, CatalogueEntry] | None:
        tests = sorted(self.tests.items())
        return {name: CatalogueEntry(test.target, tuple(sorted(test.labels.items()))) for name, test in tests} or None

    def carries(self, site: str, lab: str) -> bool:
        return False

    def targets(self) -> list[Target]:
        return [Target(target.within, target.share) for target in self.lab_targets]

    def workloads(self, demand: list[Offer]) -> dict[str, Workload]:
        if not self.capacity:
            return {}
        hours = self.intake_hours()
        needed = sum(offer.weekly for offer in demand) * time_for_one(self.capacity, hours)
        return {"capacity": Workload(needed / HOUR, open_time(hours) / HOUR)}
