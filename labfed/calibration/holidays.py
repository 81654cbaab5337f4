"""Whether a coarse lab closes on the detailed lab's holidays. It has no roles, so it closes wholly or not at all."""

from collections.abc import Iterator
from typing import Any

from pydantic import BaseModel

from units.parameters.dates import DailyHours
from units.parameters.rosters import Roster, Schedule
from units.parameters.unit import UnitParameters


def works_through_holidays(lab: UnitParameters) -> bool:
    return set(_goes_on(lab)) == {True}


def is_partly_open_on_holidays(lab: UnitParameters) -> bool:
    return bool(lab.holidays) and set(_goes_on(lab)) == {True, False}


def _goes_on(value: Any) -> Iterator[bool]:
    """For each weekly pattern in the parameters, whether it is kept on a holiday."""
    if isinstance(value, Roster):
        if value.shifts:
            yield value.works_holidays
    elif isinstance(value, DailyHours | Schedule):
        yield False
    elif isinstance(value, list | dict | BaseModel):
        for item in value if isinstance(value, list) else (value if isinstance(value, dict) else vars(value)).values():
            yield from _goes_on(item)
