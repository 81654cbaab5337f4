"""Weekly patterns and dates, laid out on the run's clock."""

from collections import Counter
from collections.abc import Iterable, Sequence
from datetime import datetime, timedelta

from units.parameters.dates import Period
from units.parameters.quantities import DAY
from units.parameters.rosters import Roster, Schedule, Shift

Levels = list[tuple[int, int]]
_MILLISECOND = timedelta(milliseconds=1)


class Calendar:
    def __init__(self, start: datetime, end: int, holidays: Sequence[Period] = ()) -> None:
        self.start = start
        self.end = end
        first_midnight = self.at(datetime(start.year, start.month, start.day))
        # The Monday 00:00 on or before the start.
        self.monday = first_midnight - start.weekday() * DAY
        # From the day before, for shifts that pass midnight.
        self._midnights = range(first_midnight - DAY, end + DAY, DAY)
        spans = [self.span(period) for period in holidays]
        self._holidays = {day for day in self._midnights if any(first <= day < last for first, last in spans)}

    def at(self, moment: int | datetime) -> int:
        return (moment - self.start) // _MILLISECOND if isinstance(moment, datetime) else moment

    def span(self, period: Period) -> tuple[int, int]:
        return self.at(period.start), self.at(period.end)

    def weekday(self, time: int) -> int:
        return (time - self.monday) // DAY % 7

    def time_of_day(self, time: int) -> int:
        return (time - self.monday) % DAY

    def midnights(self, days: Iterable[int], *, holidays_too: bool = False) -> list[int]:
        """The start of each of these days of the week, from the day before the run to the day after."""
        wanted = set(days)
        return [
            day
            for day in self._midnights
            if self.weekday(day) in wanted and (holidays_too or day not in self._holidays)
        ]

    def times(self, schedules: Iterable[Schedule]) -> list[int]:
        """Every time in the run that the schedules name, in order and once each."""
        times = {day + at for schedule in schedules for day in self.midnights(schedule.days) for at in schedule.at}
        return sorted(time for time in times if 0 <= time < self.end)

    def levels(self, roster: Roster) -> Levels:
        """How many are on from each time, starting at 0, with an entry only where the number changes."""
        usual = Counter({0: roster.count})
        extra: Counter[int] = Counter()
        for shift in roster.shifts:
            _add_shift(usual, shift, self.midnights(shift.days, holidays_too=roster.works_holidays))
        dated = [(*self.span(exception.dates), exception) for exception in roster.exceptions]
        for first, last, exception in dated:
            if shift_ := exception.shift:
                days = self.midnights(shift_.days, holidays_too=True)
                _add_shift(extra, shift_, [day for day in days if first <= day + shift_.start < last])
        edges = {max(time, 0) for first, last, _ in dated for time in (first, last)}
        levels: Levels = []
        rostered = added = 0
        for time in sorted({*usual, *extra, *edges}):
            rostered += usual[time]
            added += extra[time]
            in_force = [exception for first, last, exception in dated if first <= time < last] if rostered else []
            level = min((e.count for e in in_force if e.count is not None), default=rostered)
            level = max(0, level + sum(e.change or 0 for e in in_force)) + added
            if time < self.end and (not levels or level != levels[-1][1]):
                levels.append((time, level))
        return levels


def _add_shift(changes: Counter[int], shift: Shift, midnights: list[int]) -> None:
    for start, end in shift.spans():
        for day in midnights:
            changes[max(day + start, 0)] += shift.count
            changes[max(day + end, 0)] -= shift.count
