"""The coarse lab that is fitted to a detailed one. A specimen's fate is settled by what came before it.

Each group of priorities and tests has a pathway, whose times count only its open hours:

    result = intake, or the cut-off that follows it  +  weighted waits in the queues  +  a time drawn for the slot

The queues stand for the detailed lab's backlog. They are first come, first served, at an even pace, so later arrivals
never matter. The slot is the part of the week in which the specimen is taken in.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from units.coarse.fit_parameters import FittedLab, Pathway, Queue
from units.coarse.flow import Arrivals, FifoQueue, ResultArrays
from units.coarse.parameters import time_for_one
from units.kernel.calendar import Calendar
from units.kernel.opening import FAR, Opening
from units.parameters.quantities import DAY
from units.specimen import REJECTED, REPORTED


class Turns(NamedTuple):
    """For each arrival: when its turn in a queue comes, and the open time that it waits for that."""

    time: np.ndarray
    wait: np.ndarray


class SlotEnds:
    """The slots of the week, laid out on the run's clock. A cut-off that falls on a holiday is missed."""

    def __init__(self, calendar: Calendar, untils: Sequence[int], cut_offs: Sequence[bool]) -> None:
        ends = sorted(
            (midnight + until % DAY, number)
            for number, (until, cut_off) in enumerate(zip(untils, cut_offs, strict=True))
            for midnight in calendar.midnights([until // DAY % 7])
            if not (cut_off and calendar.is_holiday(midnight + until % DAY))
        )
        self._ends, self._slots = np.array([*ends, (8 * FAR, 0)], "int64").T.copy()
        self._cut_offs = np.array(cut_offs)

    def find(self, taken_in: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Each one's slot, and the time from which its turnaround counts."""
        index = self._ends.searchsorted(taken_in, "right")
        slots = self._slots[index]
        return slots, np.where(self._cut_offs[slots], np.minimum(self._ends[index], FAR), taken_in)


def result_times(clock: Opening, entered: np.ndarray, readings: np.ndarray, min_turnaround: int) -> np.ndarray:
    """However short its drawn time, its result comes in open hours and after it has arrived."""
    return clock.end(np.maximum(readings, clock.reading(entered + min_turnaround) + 1))


class _Backlog:
    def __init__(self, queue: Queue, calendar: Calendar) -> None:
        self._queue = queue
        self._clock = calendar.opening(queue.hours)
        self._line = FifoQueue(time_for_one(queue.capacity, queue.hours))

    def _takes(self, priority: str, tests: tuple[str, ...]) -> bool:
        queue = self._queue
        return priority in (queue.priorities or [priority]) and any(test in (queue.tests or tests) for test in tests)

    def turns(self, arrivals: Arrivals) -> Turns:
        places = arrivals.where(self._takes)
        turns = Turns(arrivals.entered.copy(), np.zeros_like(arrivals.entered))
        came = self._clock.reading(arrivals.entered[places])
        readings = self._line.turns(came)
        turns.time[places] = self._clock.start(readings)
        turns.wait[places] = readings - came
        return turns


class _Way:
    def __init__(self, pathway: Pathway, calendar: Calendar) -> None:
        self._pathway = pathway
        self._tests = frozenset(pathway.tests or [""])
        self._clock = calendar.opening(pathway.hours)
        slots = pathway.slots
        self._slots = SlotEnds(calendar, [s.until for s in slots], [s.counted_from == "cut_off" for s in slots])

    def takes(self, priority: str, tests: tuple[str, ...]) -> bool:
        return priority in self._pathway.priorities and not self._tests.isdisjoint(tests)

    def follow(self, arrivals: Arrivals, places: np.ndarray, turns: dict[str, Turns]) -> ResultArrays:
        pathway, entered, uniform = self._pathway, arrivals.entered[places], arrivals.uniform[places]
        slots, origin = self._slots.find(turns[pathway.intake].time[places] if pathway.intake else entered)
        readings = self._clock.reading(origin)
        for name, weight in sorted(pathway.backlog.items()):
            readings += np.minimum(weight * turns[name].wait[places], FAR // 64).astype("int64")
        result, lab_done = readings.copy(), readings
        for number in np.flatnonzero(np.bincount(slots)).tolist():
            slot, here = pathway.slots[number], slots == number
            takes = slot.result.at(uniform[here])
            result[here] += takes
            lab_done[here] += slot.lab_done.at(uniform[here]) if slot.lab_done else takes
        finished = result_times(self._clock, entered, result, pathway.min_turnaround)
        done = np.minimum(finished, result_times(self._clock, entered, lab_done, pathway.min_turnaround))
        results = ResultArrays(places, self._tests, finished, done, self._outcomes(arrivals.other_uniform(places, 2)))
        self._reject(arrivals, results, turns)
        return results

    def _outcomes(self, uniform: np.ndarray) -> np.ndarray:
        shares = dict(sorted(self._pathway.outcomes.items()))
        return np.array([*shares, REPORTED], object)[np.cumsum(list(shares.values())).searchsorted(uniform, "right")]

    def _reject(self, arrivals: Arrivals, results: ResultArrays, turns: dict[str, Turns]) -> None:
        if rejection := self._pathway.rejection:
            places = results.places
            seen = turns[rejection.intake].time[places]
            ages, shares = zip((-FAR, 0.0), *sorted((step.age, step.share) for step in rejection.by_age), strict=True)
            chance = np.array(shares)[np.searchsorted(ages, seen - arrivals.collected[places], "right") - 1]
            hit = arrivals.other_uniform(places, 1) < chance
            origin = seen if rejection.counted_from == "intake" else arrivals.collected[places]
            when = np.maximum(origin + rejection.after.at(arrivals.uniform[places]), arrivals.entered[places])
            results.finished[hit] = results.lab_done[hit] = when[hit]
            results.outcome[hit] = REJECTED


class Calibrated:
    """Gives arrivals their results, pathway by pathway. Its queues carry over, so they must come in order."""

    def __init__(self, fit: FittedLab, calendar: Calendar) -> None:
        self._covered = fit.covered()
        self._backlogs = {name: _Backlog(queue, calendar) for name, queue in fit.queues.items()}
        self._ways = [_Way(pathway, calendar) for pathway in fit.pathways]

    def follow(self, arrivals: Arrivals) -> Iterator[ResultArrays]:
        for priority, tests in arrivals.kinds:
            for test in tests:
                if (priority, test) not in self._covered:
                    what = f'the test "{test}"' if test else "no test"
                    raise ValueError(f"its calibration has no {priority} specimen with {what}: calibrate it again")
        turns = {name: backlog.turns(arrivals) for name, backlog in self._backlogs.items()}
        for way in self._ways:
            if len(places := arrivals.where(way.takes)):
                yield way.follow(arrivals, places, turns)
