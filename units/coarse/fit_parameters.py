"""The part of a calibration that a run needs. `labfed calibrate` writes it."""

from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from units.coarse.quantiles import FittedTime
from units.parameters.base import Mistake, Name, Names, Section, as_list, parsed, unknown, written_as
from units.parameters.dates import DAY_NAMES, OpeningHours, parse_time_of_day
from units.parameters.priorities import Priority
from units.parameters.quantities import DAY, Duration, Rate, Share, parse_rate


def _parse_capacity(value: Any) -> Rate:
    rate = parse_rate(value)
    if rate.number < 0.01:
        raise ValueError("a lab with no capacity would never start a specimen. Give more, or leave this out.")
    return rate


def _parse_time_of_week(value: Any) -> int:
    day, _, time = str(value).partition(" ")
    if day not in DAY_NAMES:
        raise ValueError(f'"{value}" is not a time of the week. Write "wed 08:00".')
    return DAY_NAMES.index(day) * DAY + parse_time_of_day(time)


Capacity = Annotated[Rate, parsed(_parse_capacity), written_as("rate", "string")]
Priorities = Annotated[list[Priority], BeforeValidator(as_list), written_as("priorities", "array", "string")]
TimeOfWeek = Annotated[int, parsed(_parse_time_of_week), written_as("time of the week", "string")]


class Queue(Section):
    """A line that is worked off at an even pace while it is open."""

    hours: OpeningHours = Field(default=[], description="When it is worked. Left out: always.")
    capacity: Capacity = Field(description="The specimens that it can work off.")
    priorities: Priorities = Field(default=[], description="Only specimens of these priorities join it.")
    tests: Names = Field(default=[], description="Only specimens with one of these tests join it.")


class Slot(Section):
    """The specimens that are taken in after the slot before, and before `until`."""

    until: TimeOfWeek = Field(description="When the slot ends.")
    counted_from: Literal["intake", "cut_off"] = Field(description="Times count from then, or from the slot's end.")
    result: FittedTime = Field(description="Open time to the result, apart from the backlog.")
    lab_done: FittedTime | None = Field(default=None, description="The same to the end of the lab's own work.")


class AgeStep(Section):
    """Specimens of this age or more, up to the next step."""

    age: Duration = Field(description="The time from collection to the head of the queue.")
    share: Share = Field(description="The share that is rejected.")


class Rejection(Section):
    """Which specimens are rejected, and when."""

    intake: Name = Field(description="The queue at whose head their age is judged.")
    by_age: list[AgeStep] = Field(min_length=1, description="The share that is rejected, by age.")
    counted_from: Literal["collection", "intake"] = Field(description="When the time to a rejection starts.")
    after: FittedTime = Field(description="The time until the rejection, which is never before the arrival.")


class Pathway(Section):
    """Specimens that fare alike."""

    tests: Names = Field(default=[], description="Their tests. Left out: specimens that carry none.")
    priorities: Priorities = Field(min_length=1, description="Their priorities.")
    hours: OpeningHours = Field(default=[], description="When results come. Only this time counts. Left out: always.")
    intake: Name | None = Field(default=None, description="The queue that takes them in. Left out: on arrival.")
    backlog: dict[Name, Annotated[float, Field(ge=0, le=1e4)]] = Field(
        default={}, description="The open hours that are added for each hour of waiting in these queues."
    )
    min_turnaround: Duration = Field(default=0, description="No result comes sooner after arrival.")
    slots: list[Slot] = Field(min_length=1, description="The week, cut into slots.")
    outcomes: dict[Name, Share] = Field(default={}, description="Outcomes other than reported and rejected.")
    rejection: Rejection | None = Field(default=None, description="Left out: none is rejected.")


class Check(Section):
    """The two labs on the same specimens, in runs that the fit did not use. Times are hours in the lab."""

    case: str = Field(description="How the specimens came.")
    runs: int = Field(description="How many runs.")
    mean: tuple[float, float] = Field(description="The mean: detailed, coarse.")
    p90: tuple[float, float] = Field(description="The 90th percentile: detailed, coarse.")
    rejected: tuple[float, float] = Field(description="Specimens rejected in a run: detailed, coarse.")


class FittedLab(Section):
    """A detailed lab's behaviour, as `labfed calibrate` found it."""

    checks: list[Check] = Field(default=[], description="How well it fits.")
    demand: dict[str, tuple[float, float]] = Field(
        default={}, description="The least and most specimens a week that it was fitted to: all, by priority, by test."
    )
    warnings: list[str] = Field(default=[], description="What every run that uses it must say.")
    queues: dict[Name, Queue] = Field(default={}, description="The queues that stand for the lab's backlog.")
    pathways: list[Pathway] = Field(min_length=1, description="One for each group of tests and priorities.")

    @model_validator(mode="after")
    def _hangs_together(self) -> Self:
        for number, pathway in enumerate(self.pathways):
            for name in filter(
                None, (pathway.intake, *pathway.backlog, pathway.rejection.intake if pathway.rejection else None)
            ):
                if name not in self.queues:
                    raise Mistake(("pathways", number), unknown("queue", name, self.queues))
        return self

    def covered(self) -> set[tuple[str, str]]:
        """Each priority and test that has a pathway. A specimen with no test has the test ""."""
        return {(priority, test) for way in self.pathways for priority in way.priorities for test in way.tests or [""]}
