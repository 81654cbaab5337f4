"""Notices a round that is away while one shift of drivers gives way to another.

A roster says how many are on, not who, so the next shift is taken to finish the round. A real driver cannot hand
over on the road, and the reader must know that the overtime is left out.
"""

from units.kernel.calendar import Calendar
from units.kernel.opening import Opening
from units.parameters.rosters import Roster, Shift


class ShiftChanges:
    """The hours of each weekly shift in one role's roster."""

    def __init__(self, roster: Roster, calendar: Calendar) -> None:
        # Those who are on at all times never go home.
        shifts = [shift for shift in roster.shifts if shift.count and not roster.count]
        self._shifts = [_hours_of(shift, calendar, roster.works_holidays) for shift in shifts]

    def any_during(self, left: int, back: int) -> bool:
        """Whether all the shifts that were on at the departure end, and another is on, before the return."""
        spans = [shift.span_from(left) for shift in self._shifts]
        ends = [end for start, end in spans if start <= left]
        later = [shift for shift, (start, _) in zip(self._shifts, spans, strict=True) if start > left]
        return bool(ends) and any(shift.next_open(max(ends)) < back for shift in later)


def _hours_of(shift: Shift, calendar: Calendar, works_holidays: bool) -> Opening:
    """Its breaks are included, since the same people come back from them."""
    spans = calendar.spans(shift.days, shift.start, shift.start + shift.length, holidays_too=works_holidays)
    return Opening((start, end) for _, start, end in spans)
