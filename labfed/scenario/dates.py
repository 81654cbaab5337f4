"""Dates in a unit's parameters that the run never meets. A mistyped year would give a plausible wrong figure."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import datetime, timedelta
from typing import Any

from pydantic import BaseModel

from labfed.scenario.file import ScenarioFile
from units.parameters.dates import Period
from units.parameters.unit import UnitParameters
from units.parameters.upkeep import Breakdowns, Maintenance

_INSTANT = timedelta(milliseconds=1)
_NAMED = 3


def dates_in_vain(parameters: UnitParameters, file: ScenarioFile) -> Iterator[str]:
    first, last = file.start, file.start + (file.end - 1) * _INSTANT
    missed: defaultdict[str, list[datetime]] = defaultdict(list)
    for key, period in _periods(parameters, ""):
        start, end = (first + each * _INSTANT if isinstance(each, int) else each for each in period)
        # A list of holidays usually covers a whole year, however short the run.
        if key == "holidays":
            outside = start.year > last.year or (end - _INSTANT).year < first.year
        else:
            outside = start > last or end <= first
        if outside:
            missed[key].append(start)
    for key, starts in sorted(missed.items()):
        days = sorted({f"{start:%Y-%m-%d}" for start in starts})
        named = ", ".join(days[:_NAMED]) + (f" and {len(days) - _NAMED:,} more" if len(days) > _NAMED else "")
        yield (
            f"under {key}, what is dated {named} lies outside the run ({first:%Y-%m-%d} to {last:%Y-%m-%d}) "
            "and changes nothing. Check the year."
        )


def _periods(value: Any, key: str) -> Iterator[tuple[str, Period]]:
    """Each dated thing below `value`, with its dotted key."""
    if isinstance(value, Period):
        yield key.removesuffix(".dates"), value
    elif isinstance(value, Breakdowns):
        yield from ((f"{key}.at", _instant(moment)) for moment in value.at)
    elif isinstance(value, Maintenance):
        # One that first fell due before the run still sets the times of those in it.
        yield f"{key}.first", Period(value.first, datetime.max)
    elif isinstance(value, list):
        for item in value:
            yield from _periods(item, key)
    elif isinstance(value, BaseModel | dict):
        for name, item in (value if isinstance(value, dict) else vars(value)).items():
            if item and not isinstance(item, str | int | float):
                yield from _periods(item, f"{key}.{name}" if key else str(name))


def _instant(moment: int | datetime) -> Period:
    return Period(moment, moment + 1 if isinstance(moment, int) else moment + _INSTANT)
