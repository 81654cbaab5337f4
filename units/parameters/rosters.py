"""Who is on when, and how many machines are in service."""

from collections.abc import Callable
from itertools import product
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from units.parameters.base import KeyPath, Mistake, Name, Names, Section, one_or_more, unknown, validated_row
from units.parameters.dates import EVERY_DAY, DailyHours, Dates, Days, Hours, TimesOfDay
from units.parameters.quantities import DAY, HOUR, WEEK

MOST_OF_A_RESOURCE = 100_000


class Shift(DailyHours):
    """A weekly shift."""

    count: int = Field(default=1, ge=0, le=MOST_OF_A_RESOURCE, description="How many work it.")
    breaks: Annotated[list[Hours], one_or_more(Hours)] = Field(
        default=[], description='Breaks that all on this shift take together, such as "12:30-13:30".'
    )

    def spans(self) -> list[tuple[int, int]]:
        """The stretches of work, from midnight of the day on which the shift begins."""
        edges = [self.start]
        for start, end in sorted(self.breaks, key=lambda span: (span[0] - self.start) % DAY):
            begins = self.start + (start - self.start) % DAY
            edges += [begins, begins + (end - start) % DAY]
        edges.append(self.start + self.length)
        return list(zip(edges[::2], edges[1::2], strict=True))

    @model_validator(mode="after")
    def _breaks_fit(self) -> Self:
        if any(end < start for start, end in self.spans()):
            raise Mistake(("breaks",), "breaks must lie inside the shift and not overlap. Check their times.")
        return self


class DatedException(Section):
    """A period in which the weekly pattern does not hold: leave, cover, or a machine out of service."""

    dates: Dates = Field(description='One date, "2026-04-06 to 2026-04-10", or the same with times of day.')
    count: int | None = Field(
        default=None, ge=0, le=MOST_OF_A_RESOURCE, description="This many are on, in the hours of the weekly shifts."
    )
    change: int | None = Field(
        default=None,
        ge=-MOST_OF_A_RESOURCE,
        le=MOST_OF_A_RESOURCE,
        description="This many more are on (fewer, if negative), in the hours of the weekly shifts.",
    )
    shift: Shift | None = Field(default=None, description="An extra shift, worked on these dates only.")

    @model_validator(mode="after")
    def _one_effect(self) -> Self:
        if sum(effect is not None for effect in (self.count, self.change, self.shift)) != 1:
            raise ValueError("give exactly one of count, change and shift, such as change: -1.")
        return self


class Roster(Section):
    """A number (always on), a list of shifts, or this mapping."""

    shifts: list[Shift] = Field(default=[], description="Weekly shifts. Those that overlap add up.")
    count: int = Field(default=0, ge=0, le=MOST_OF_A_RESOURCE, description="How many are on at all times.")
    exceptions: list[DatedException] = Field(default=[], description="Dated departures from the pattern.")
    at_shift_end: Literal["finish", "pause"] = Field(
        default="finish", description="Finish the task in hand as overtime, or pause it until someone is on."
    )
    works_holidays: bool = Field(default=False, description="Whether the shifts run on the unit's holidays.")
    credentials: Names = Field(default=[], description="What these people may do, besides their role's own name.")

    @model_validator(mode="before")
    @classmethod
    def _short_forms(cls, value: Any) -> Any:
        if isinstance(value, list):
            return {"shifts": value}
        if isinstance(value, dict) and value.keys() & {"days", "from", "to"}:
            return {"shifts": [value]}
        return value if isinstance(value, dict | Roster) else {"count": value}

    @classmethod
    def __get_pydantic_json_schema__(cls, core: Any, handler: Any) -> dict[str, Any]:
        mapping = handler(core)
        shifts = handler.resolve_ref_schema(mapping)["properties"]["shifts"]
        return {"anyOf": [mapping, {"type": "integer"}, {"type": "array", "items": shifts["items"]}]}

    def _weekly_spans(self) -> list[tuple[int, int, int]]:
        return [
            (day * DAY + start, day * DAY + end, shift.count)
            for shift in self.shifts
            for day in shift.days
            for start, end in shift.spans()
        ]

    @property
    def weekly_hours(self) -> float:
        """Person-hours in an ordinary week."""
        return (self.count * WEEK + sum((end - start) * count for start, end, count in self._weekly_spans())) / HOUR

    def weekly_levels(self) -> list[tuple[int, int]]:
        """How many are on from each time of an ordinary week, starting at Monday 00:00."""
        changes = {0: self.count}
        for start, end, count in self._weekly_spans():
            for back in (0, WEEK):
                for time, change in ((start - back, count), (end - back, -count)):
                    changes[max(time, 0)] = changes.get(max(time, 0), 0) + change
        levels, level = [], 0
        for time in sorted(changes):
            level += changes[time]
            if time < WEEK:
                levels.append((time, level))
        return levels

    @property
    def most(self) -> int:
        """The most who are on at once in an ordinary week."""
        return max(level for _, level in self.weekly_levels())

    def without_breaks(self) -> Self:
        """The same roster, with those who are on a break counted as on."""
        return self.reshaped(lambda shift: [shift.model_copy(update={"breaks": []})])

    def reshaped(self, parts: Callable[[Shift], list[Shift]]) -> Self:
        """With each shift, weekly or dated, replaced by its `parts`."""
        exceptions = [
            each.model_copy(update={"shift": part})
            for each in self.exceptions
            for part in (parts(each.shift) if each.shift else [None])
        ]
        shifts = [part for shift in self.shifts for part in parts(shift)]
        return self.model_copy(update={"shifts": shifts, "exceptions": exceptions})


def always(count: int) -> Roster:
    """A roster with so many on at all times."""
    return Roster.model_construct(count=count)


_OF_A_WHOLE_ROLE = {"credentials", "at_shift_end", "works_holidays"}
_COLUMNS = {"role", *_OF_A_WHOLE_ROLE, *(field.alias or name for name, field in Shift.model_fields.items())}


def _by_role(value: Any) -> Any:
    """A table of shifts, with a column `role`, stands for the mapping from roles to their shifts."""
    if not isinstance(value, list):
        return value
    roles: dict[str, dict[str, Any]] = {}
    for number, row in enumerate(value):
        if not isinstance(row, dict) or "role" not in row:
            raise Mistake((number,), '"role" is missing. Add it: each row of a roster table names its role.')
        roster = roles.setdefault(str(row["role"]), {"shifts": []})
        if strange := sorted(row.keys() - _COLUMNS):
            raise Mistake((number, strange[0]), unknown("key", strange[0], _COLUMNS))
        whole_role = row.keys() & _OF_A_WHOLE_ROLE
        for key in whole_role:
            if roster.setdefault(key, row[key]) != row[key]:
                raise Mistake((number, key), "an earlier row of this role says otherwise. Make them agree.")
        shift = {key: cell for key, cell in row.items() if key != "role" and key not in whole_role}
        roster["shifts"].append(validated_row(Shift, shift, number))
    return roles


Staff = Annotated[
    dict[Name, Roster],
    BeforeValidator(_by_role, json_schema_input_type=dict[str, Roster] | list[dict[str, Any]]),
]


def holders(staff: dict[str, Roster], credential: str) -> list[str]:
    """The roles that may do what `credential` names: the role of that name, then the least versatile."""
    able = [role for role, roster in staff.items() if role == credential or credential in roster.credentials]
    return sorted(able, key=lambda role: (role != credential, len(staff[role].credentials), role))


def check_staffed(staff: dict[str, Roster], needs: list[str], path: KeyPath) -> None:
    """Refuse work that needs one person for each of `needs` when they are never all on together."""
    for need in needs:
        if not holders(staff, need):
            known = {*staff, *(name for roster in staff.values() for name in roster.credentials)}
            raise Mistake(path, unknown("role", need, known))
    able = [holders(staff, need) for need in needs]
    levels = {role: dict(staff[role].weekly_levels()) for roles in able for role in roles}
    on: dict[str, int] = {}
    for time in sorted({time for level in levels.values() for time in level} or {0}):
        on = {role: level.get(time, on.get(role, 0)) for role, level in levels.items()}
        if any(all(team.count(role) <= on[role] for role in team) for team in product(*able)):
            return
    if len(needs) == 1:
        raise Mistake(path, f'"{needs[0]}" is never rostered. Give that role a shift with a count of 1 or more.')
    raise Mistake(
        path,
        f"this needs {' + '.join(needs)} at once, and no shift has them all. Roster more, or need fewer.",
    )


class Schedule(Section):
    """Set times on some days of each week."""

    days: Days = Field(default=EVERY_DAY, description="On which days.")
    at: TimesOfDay = Field(min_length=1, description="At which times of day.")


Timetable = Annotated[list[Schedule], one_or_more(Schedule)]
