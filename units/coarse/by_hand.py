"""The coarse lab that is written from a few figures."""

from collections.abc import Iterator
from heapq import heappop, heappush

import numpy as np

from units.coarse.flow import Arrivals, ResultArrays
from units.coarse.parameters import Parameters, Rule, time_for_one
from units.coarse.quantiles import Quantiles
from units.kernel.calendar import Calendar
from units.kernel.opening import FAR
from units.kernel.randomness import Streams
from units.parameters.distributions import Distribution
from units.parameters.priorities import RANKS
from units.parameters.quantities import DAY
from units.specimen import REJECTED, REPORTED

_DRAWS = 2**16


class IntakeQueue:
    """Specimens wait for their turn, the most urgent first, and each takes up an equal share of the capacity."""

    def __init__(self, lab: Parameters, calendar: Calendar) -> None:
        self._clock = calendar.opening(lab.intake_hours())
        self._each = time_for_one(lab.capacity, lab.intake_hours()) if lab.capacity else 0
        self._free = 0.0  # the reading of the clock at which the next may start
        self.waiting: list[tuple[int, int]] = []  # rank, and number in the order of arrival

    def next_turn(self) -> int:
        return min(self._clock.start(min(round(self._free), FAR)), FAR) if self.waiting else FAR

    def start_before(self, time: int, started: list[tuple[int, int]]) -> None:
        """Add the number and time of each one whose turn comes before `time`."""
        while (turn := self.next_turn()) < time:
            started.append((heappop(self.waiting)[1], turn))
            self._free += self._each

    def join(self, number: int, priority: str, time: int) -> None:
        if not self.waiting:
            self._free = max(self._free, self._clock.reading(time))
        heappush(self.waiting, (RANKS[priority], number))


class ByHand:
    """Gives each test its turnaround and outcome, from the lab's figures and the rules that fit it."""

    def __init__(self, lab: Parameters, calendar: Calendar, streams: Streams) -> None:
        self._lab = lab
        self._calendar = calendar
        self._streams = streams
        self._clock = calendar.opening(lab.hours)
        self._rules: dict[str, list[Rule]] = {}
        self._sorted_draws: dict[Distribution, np.ndarray] = {}

    def follow(self, arrivals: Arrivals, started: np.ndarray) -> Iterator[ResultArrays]:
        """The results, test by test, of specimens whose work starts at the times `started`."""
        carrying: dict[str, list[int]] = {}
        for place, kind in enumerate(arrivals.kind.tolist()):
            for test in arrivals.kinds[kind][1]:
                carrying.setdefault(test, []).append(place)
        ranks = np.array([RANKS[priority] for priority, _ in arrivals.kinds])[arrivals.kind]
        for test in sorted(carrying):
            places = np.unique(carrying[test])
            takes, chance = self._figures(test, ranks[places], arrivals.entered[places], arrivals.uniform[places])
            rejected = arrivals.other_uniform(places, 1) < chance
            finished = np.where(rejected, started[places], self._after(started[places], takes))
            yield ResultArrays(places, frozenset([test]), finished, finished, np.where(rejected, REJECTED, REPORTED))

    def _figures(self, test: str, ranks: np.ndarray, came: np.ndarray, uniform: np.ndarray) -> tuple[np.ndarray, ...]:
        """Each one's turnaround and chance of rejection, from the first rule that fits and gives it."""
        takes, chance = self._times(self._lab.turnaround, uniform), np.full(len(uniform), float(self._lab.rejected))
        for rule in reversed(self._rules_for(test)):
            fits = self._came_during(rule, came)
            if rule.priority:
                fits &= np.array([priority in rule.priority for priority in RANKS])[ranks]
            if rule.turnaround is not None:
                takes[fits] = self._times(rule.turnaround, uniform[fits])
            if rule.rejected is not None:
                chance[fits] = rule.rejected
        return takes, chance

    def _rules_for(self, test: str) -> list[Rule]:
        if test not in self._rules:
            self._rules[test] = [rule for rule in self._lab.rules if test in (rule.tests or [test])]
        return self._rules[test]

    def _came_during(self, rule: Rule, times: np.ndarray) -> np.ndarray:
        day, since = np.divmod(times - self._calendar.monday - rule.start, DAY)
        return (since < rule.length) & np.array([each in rule.days for each in range(7)])[day % 7]

    def _times(self, time: Distribution | Quantiles | None, uniform: np.ndarray) -> np.ndarray:
        assert time is not None
        if isinstance(time, Quantiles):
            return time.at(uniform)
        if time.shape == "constant":
            return np.full(len(uniform), round(time.mean))
        if time not in self._sorted_draws:
            self._sorted_draws[time] = np.sort(time.draw(self._streams.generator("turnaround"), _DRAWS))
        return self._sorted_draws[time][(uniform * _DRAWS).astype("int64")]

    def _after(self, started: np.ndarray, takes: np.ndarray) -> np.ndarray:
        """A result that is ready while the lab is closed comes when it opens."""
        clock = self._clock
        if self._lab.open_hours_only:
            return np.maximum(clock.end(clock.reading(started) + takes), started)
        ready = started + takes
        return np.where(clock.end(clock.reading(ready)) == ready, ready, clock.next_open(ready))
