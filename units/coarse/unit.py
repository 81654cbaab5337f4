"""The coarse lab. It has no event for a specimen: it works out many at a time, and dates their results ahead.

Once a specimen's work has started, nothing that comes later can change its result. So arrivals can be gathered and
worked out in arrays, and the size of those arrays changes nothing. They are worked out at once if their source awaits
the results. Each specimen has one uniform draw of its own, which gives both its time and its outcome.
"""

from collections.abc import Iterable, Iterator
from functools import partial
from operator import itemgetter
from typing import Any

import msgpack
import numpy as np

from federation.contract import NEVER, HandOff, Reply
from units.coarse.by_hand import ByHand, IntakeQueue
from units.coarse.calibrated import Calibrated
from units.coarse.flow import Arrivals, Kind, ResultArrays
from units.coarse.parameters import Parameters
from units.kernel.opening import FAR
from units.kernel.randomness import Streams
from units.kernel.traits import Traits
from units.parameters.quantities import WEEK
from units.specimen import REJECTED, REPORTED
from units.tables import TABLES
from units.unit import BaseUnit

# Unless someone awaits their results, arrivals are gathered until there are this many.
_AT_A_TIME = 4096
_FACTS = itemgetter("source", "origin", "number", "collected", "priority", "tests")
# id, entered, collected, kind, uniform, and the payload if its source awaits the result
Held = tuple[str, int, int, Kind, float, dict[str, Any] | None]


def _uniform(shares: list[float], streams: Streams, size: int) -> list[float]:
    # A stream's name is part of its seed, so another name would change the results.
    return streams.chances("luck", size, *shares).tolist()


class Coarse(BaseUnit):
    """Takes whole inboxes in `advance`, and makes no Specimen objects, which is why it is fast."""

    Parameters = Parameters

    def set_up(self) -> None:
        lab = self.parameters
        # A time before the end may be reckoned from a cut-off after it.
        calendar = self.calendar.longer(4 * WEEK)
        rejected = [0.5] if lab.fit else [lab.rejected, *(rule.rejected or 0 for rule in lab.rules)]
        self._uniform = Traits(self.streams, partial(_uniform, rejected))
        self._calibrated = Calibrated(lab.fit, calendar) if lab.fit else None
        self._by_hand = ByHand(lab, calendar, self.streams)
        self._intake = IntakeQueue(lab, calendar)
        self._waiting: dict[int, Held] = {}  # for their turn at the intake
        self._arrived = 0
        self._started: list[Held] = []  # not yet worked out
        self._start_times: list[int] = []
        self._unfinished: list[str] = []  # their results come after the end
        self._awaited = False
        self._finished = 0
        self._visits: list[list[Any]] = [[] for _ in TABLES["visits"]]
        self._results: list[tuple[str, str, int, str]] = []

    def advance(self, inbox: list[HandOff], until: int) -> Reply:
        self.clock.move_to(inbox[-1].due if inbox else self.now)
        arrivals = list(self._unpacked(inbox))
        started = arrivals if self._calibrated else self._take_in(arrivals, until)
        self._started += started
        if (self._awaited and any(held[5] for held in started)) or len(self._started) >= _AT_A_TIME:
            self._work_out()
        turn = self._intake.next_turn()
        return Reply(self._outbox.take(), turn if turn < FAR else NEVER)

    def _unpacked(self, inbox: list[HandOff]) -> Iterator[Held]:
        unpack, uniform, links = msgpack.unpackb, self._uniform.of, self.links
        for sender, _, kind, _, due, packed in inbox:
            if kind != "specimen":
                raise ValueError(f'{sender} sent a "{kind}", which {self.name} does not take')
            payload = unpack(packed, use_list=False)
            source, origin, number, collected, priority, tests = _FACTS(payload)
            if source in links:
                self._awaited = True
            else:
                payload = None
            id = f"{source}/{origin}/{number}"
            yield id, due, collected, (priority, tests or ("",)), uniform(source, origin, number), payload

    def _take_in(self, arrivals: list[Held], until: int) -> list[Held]:
        turns: list[tuple[int, int]] = []
        for number, held in enumerate(arrivals, self._arrived):
            _, entered, _, (priority, _), _, _ = self._waiting[number] = held
            self._intake.start_before(entered, turns)
            self._intake.join(number, priority, entered)
        self._arrived += len(arrivals)
        self._intake.start_before(until, turns)
        self._start_times += [time for _, time in turns]
        return [self._waiting.pop(number) for number, _ in turns]

    def _work_out(self) -> None:
        ids, entered, collected, kinds, uniform, payloads = zip(*self._started, strict=True)
        numbers = {kind: number for number, kind in enumerate(dict.fromkeys(kinds))}
        kind = np.array([numbers[each] for each in kinds])
        arrivals = Arrivals(np.array(entered), np.array(collected), kind, np.array(uniform), list(numbers))
        if self._calibrated:
            results = list(self._calibrated.follow(arrivals))
        else:
            results = list(self._by_hand.follow(arrivals, np.array(self._start_times)))
        self._started, self._start_times = [], []
        left, lab_done, outcomes = self._endings(len(ids), results)
        self._add_visits(ids, entered, left, lab_done, outcomes)
        self._note_tests(ids, arrivals, results)
        self._unfinished += [id for id, time in zip(ids, left, strict=True) if time is None]
        self._finished += len(left) - left.count(None)
        if self._awaited:
            for payload, time, outcome in zip(payloads, left, outcomes, strict=True):
                if payload and outcome:
                    self.send(payload["source"], "result", payload | {"outcome": outcome}, sent=time)

    def _endings(self, size: int, results: list[ResultArrays]) -> list[list[Any]]:
        """A specimen is finished with its last test, and rejected if any is. Nothing is known past the end."""
        left, lab_done = np.zeros(size, "int64"), np.zeros(size, "int64")
        outcomes = np.full(size, REPORTED, object)
        for places, _, finished, done, outcome in results:
            left[places] = np.maximum(left[places], finished)
            lab_done[places] = np.maximum(lab_done[places], done)
            worse = (outcome != REPORTED) & (outcomes[places] != REJECTED)
            outcomes[places[worse]] = outcome[worse]
        end = self.setting.end
        columns = ((left, left), (lab_done, lab_done), (outcomes, left))
        return [np.where(times < end, values, np.array(None)).tolist() for values, times in columns]

    def _add_visits(self, *columns: Iterable[Any]) -> None:
        for column, values in zip(self._visits, columns, strict=True):
            column += values

    def _note_tests(self, ids: tuple[str, ...], arrivals: Arrivals, results: list[ResultArrays]) -> None:
        """A specimen's only test needs no row, since it ends with the specimen."""
        several = np.array([len(tests) > 1 for _, tests in arrivals.kinds])[arrivals.kind]
        rows = []
        for places, tests, finished, _, outcome in results:
            noted = several[places] & (finished < self.setting.end)
            columns = (places[noted], arrivals.kind[places[noted]], finished[noted], outcome[noted])
            rows += [
                (place, test, time, word)
                for place, kind, time, word in zip(*(column.tolist() for column in columns), strict=True)
                for test in tests.intersection(arrivals.kinds[kind][1])
            ]
        self._results += [(ids[place], test, time, word) for place, test, time, word in sorted(rows)]

    def finish(self) -> dict[str, Any]:
        if self._started:
            self._work_out()
        for id, entered, *_ in self._waiting.values():
            self._add_visits([id], [entered], [None], [None], [None])
        tables = {"visits": dict(zip(TABLES["visits"], self._visits, strict=True))}
        if self._results:
            tables["results"] = dict(zip(TABLES["results"], map(list, zip(*self._results, strict=True)), strict=True))
        held = len(self._unfinished) + len(self._waiting)
        return {"tables": tables, "types": {}, "created": 0, "finished": self._finished, "held": held}
