"""Who comes when, and what belongs to each of them whatever the staffing."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from federation.contract import NEVER
from units.clinic.description import Group
from units.clinic.hours import Windows, arrival_windows, open_parts
from units.clinic.parameters import Parameters
from units.kernel.arrivals import Inflow, flow_times, flows, hourly_at
from units.kernel.calendar import Calendar
from units.kernel.randomness import Streams


class Manner(NamedTuple):
    """One person's draws for one visit. `hour` is how far through a day they come, if recalled while it is shut."""

    times: dict[str, int]
    patience: int
    keeps_appointment: bool
    early: int
    returns_after: int
    hour: float


class Visit(NamedTuple):
    """One person's coming. `recall` is 0 for a first visit."""

    group: str
    person: int
    recall: int
    booked: bool
    services: list[str]
    manner: Manner


def manners(parameters: Parameters, group: Group, streams: Streams, size: int) -> Sequence[Manner]:
    """The draws for `size` consecutive people of a group."""
    steps, desks = parameters.steps(group.services), parameters.desks
    times = zip(*(streams.under("time").draw(step, desks[step].time, size) for step in steps), strict=True)
    columns = (
        [dict(zip(steps, each, strict=True)) for each in times],
        streams.draw("patience", group.patience, size) if group.patience else [NEVER] * size,
        (streams.chances("no_show", size, group.no_show) >= group.no_show).tolist(),
        streams.draw("early", group.early, size),
        streams.draw("recall", parameters.recall.after, size),
        streams.chances("hour", size).tolist(),
    )
    return [Manner(*row) for row in zip(*columns, strict=True)]


def expected(
    parameters: Parameters, group: Group, listed: list[int], calendar: Calendar, streams: Streams
) -> list[tuple[int, bool]]:
    """Each time of walking in or of an appointment, and whether it is booked. People are numbered in this order."""
    campaign = arrival_windows(parameters.hours, calendar, group.dates)
    times = [
        (midnight + slot, True)
        for session in group.booked
        for midnight in calendar.midnights(session.days)
        for slot in session.slots
        if campaign[midnight].covers(midnight + slot, midnight + slot)
        for _ in range(session.count)
    ]
    if group.rate:
        weekly = flows(group.rate, calendar, holidays_too=True)
        # Drawn for the whole run, so that a campaign's dates do not move those who come within them.
        all_year = _within(weekly, arrival_windows(parameters.hours, calendar) if group.dates else campaign)
        walk_ins = flow_times(all_year, calendar.end, streams.generator("times"), group.scale * parameters.scale)
        if group.dates:
            walk_ins = _thinned(walk_ins, all_year, _within(weekly, campaign), calendar.end, streams)
        times += [(time, False) for time in walk_ins.tolist()]
    times += [(time, True) for time in listed]
    return sorted(each for each in times if each[0] >= 0)


def _within(weekly: list[Inflow], windows: Windows) -> list[Inflow]:
    return [Inflow(part, hourly) for span, hourly in weekly for part in open_parts(span, windows[span.day])]


def _thinned(times: np.ndarray, drawn: list[Inflow], kept: list[Inflow], end: int, streams: Streams) -> np.ndarray:
    """Those that the `kept` flows bring. One day's rate may overlap the next's, so that only a share of them come."""
    chance = streams.generator("campaign").random(len(times))
    return times[chance * hourly_at(drawn, end, times) < hourly_at(kept, end, times)]
