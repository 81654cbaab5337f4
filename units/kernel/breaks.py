"""How much of a role's break time is worked through.

Work in hand is finished as overtime when a break begins, and the break is not made up later. A lab with long tasks so
gets hours that its roster does not give it.
"""

from itertools import pairwise

from adapters.scheduler import Scheduler
from adapters.signals import Steps
from federation.contract import NEVER
from units.kernel.allocator import Pool
from units.kernel.calendar import Calendar
from units.kernel.meter import Meter
from units.kernel.records import Records
from units.parameters.rosters import Roster
from units.tables import BREAKS_WORKED


def watch_breaks(role: Pool, roster: Roster, calendar: Calendar, records: Records, measured: tuple[int, int]) -> None:
    """Note the share, for the breaks that lie in the `measured` period."""
    if not any(shift.breaks for shift in roster.shifts):
        return
    working, present = dict(role.levels), dict(calendar.levels(roster.without_breaks()))
    breaks, on, there = [], 0, 0
    for start, end in pairwise([*sorted({*working, *present}), NEVER]):
        on, there = working.get(start, on), present.get(start, there)
        if there > on and measured[0] <= start and end < measured[1]:
            breaks.append((start, end, there - on))
    if breaks:
        role.scheduler.start(_watch(role.scheduler, role.name, role.meter, breaks, records))


def _watch(
    scheduler: Scheduler, role: str, meter: Meter, breaks: list[tuple[int, int, int]], records: Records
) -> Steps:
    worked = 0
    for start, end, people in breaks:
        yield scheduler.timeout(start - scheduler.now)
        before = meter.overtime(start)
        yield scheduler.timeout(end - start)
        worked += min(meter.overtime(end) - before, people * (end - start))
    share = worked / sum(people * (end - start) for start, end, people in breaks)
    records.metric(BREAKS_WORKED, "share").add(share, role)
