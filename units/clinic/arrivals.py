"""Who comes when, and what belongs to each of them whatever the staffing."""

from collections.abc import Sequence
from typing import NamedTuple

from federation.contract import NEVER
from units.clinic.parameters import Group, Parameters
from units.lab.arrivals import poisson_times
from units.lab.calendar import Calendar
from units.lab.randomness import Streams


class Manner(NamedTuple):
    """One person's draws for one visit. `hour` is how far through a day they come, if recalled while it is shut."""

    times: dict[str, int]
    patience: int
    keeps_appointment: bool
    early: int
    returns_after: int
    hour: float


def manners(parameters: Parameters, group: Group, streams: Streams, size: int) -> Sequence[Manner]:
    steps, desks = parameters.steps(group.services), parameters.desks
    times = zip(*(streams.under("time").draw(step, desks[step].time, size) for step in steps), strict=True)
    columns = (
        [dict(zip(steps, each, strict=True)) for each in times],
        streams.draw("patience", group.patience, size) if group.patience else [NEVER] * size,
        (streams.generator("no_show").random(size) >= group.no_show).tolist(),
        streams.draw("early", group.early, size),
        streams.draw("recall", parameters.recall.after, size),
        streams.generator("hour").random(size).tolist(),
    )
    return [Manner(*row) for row in zip(*columns, strict=True)]


def expected(
    group: Group, scale: float, listed: list[int], calendar: Calendar, streams: Streams
) -> list[tuple[int, bool]]:
    """Each time of walking in or of an appointment, and whether it is booked. People are numbered in this order."""
    times = [
        (midnight + slot, True)
        for session in group.booked
        for midnight in calendar.midnights(session.days)
        for slot in session.slots
        if not calendar.is_holiday(midnight + slot, midnight)
        for _ in range(session.count)
    ]
    if group.rate:
        walk_ins = poisson_times(group.rate, calendar, streams.generator("times"), group.scale * scale)
        times += [(time, False) for time in walk_ins.tolist()]
    if group.dates:
        first, last = calendar.on_the_clock(group.dates)
        times = [each for each in times if first <= each[0] < last]
    times += [(time, True) for time in listed]
    return sorted(each for each in times if each[0] >= 0)
