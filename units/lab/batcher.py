"""Gathers specimens, blocks or slides until a batch is due.

Only those who still wait count, towards a batch's size and its deadlines alike. A place that has been taken or removed
has nothing `left`, and is dropped from each heap on reaching its front.
"""

from bisect import bisect_left
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from heapq import heappop, heappush
from itertools import count
from typing import Any

from adapters.clock import Clock
from adapters.signals import Signal
from federation.contract import NEVER
from units.lab.job import Job
from units.lab.randomness import Sampler, Streams
from units.parameters.batching import UNLIMITED, Batching
from units.parameters.priorities import URGENT


@dataclass(frozen=True)
class BatchRule:
    """Sizes are counted in whatever each specimen brings: itself, its blocks or its slides."""

    least: int = 1
    most: int = UNLIMITED
    max_wait: Sampler | None = None
    wait_for_next: Sampler | None = None
    # Times at which all who wait are due, however few.
    releases: Sequence[int] = ()
    # Whether even a full batch waits for a release.
    only_at_release: bool = False
    # Whether a specimen stays in one batch unless it is larger than any.
    whole: bool = True
    # Whether better ranks are taken first when not all fit.
    by_rank: bool = True
    # Whether an urgent specimen makes the batch due at once.
    urgent_at_once: bool = False

    @classmethod
    def of(cls, batching: Batching, streams: Streams, **rest: Any) -> "BatchRule":
        longest, for_next = batching.max_wait, batching.wait_for_next
        return cls(
            batching.least,
            batching.max,
            streams.sampler("max_wait", longest) if longest else None,
            streams.sampler("wait_for_next", for_next) if for_next else None,
            **rest,
        )


class Place(Signal):
    """A job's place in a batcher. `left` of it still waits; `loads` hold the rest."""

    __slots__ = ("cargo", "deadline", "job", "joined", "left", "loads", "unstarted", "without_machine")
    # When it makes a batch due, however few wait.
    deadline: int

    def __init__(self, clock: Clock, job: Job, size: int, cargo: Any = None) -> None:
        self.env = clock
        self.waiters = None
        self.job = job
        self.left = self.unstarted = size
        self.cargo = cargo
        self.joined = clock._now
        self.loads = self.without_machine = 0


class Batcher:
    """Calls `on_due` as the instant closes. The batch then stays due, and open to newcomers, until `take`.

    It is no longer due if `remove` leaves too few, none of whom has waited long enough.
    """

    def __init__(self, clock: Clock, rule: BatchRule, on_due: Callable[[], object]) -> None:
        self.clock = clock
        self.rule = rule
        self.size = 0
        self.due = False
        self.waiting: list[tuple[int, int, Place]] = []
        self._on_due = on_due
        self._deadlines: list[tuple[int, int, Place]] = []
        self._tickets = count()
        self._next_expected_by = 0
        self._alarm = NEVER
        self._changed = False

    def add(self, place: Place) -> None:
        rule, now, ticket = self.rule, place.joined, next(self._tickets)
        heappush(self.waiting, (place.job.rank if rule.by_rank else 0, ticket, place))
        self.size += place.left
        self._next_expected_by = now + rule.wait_for_next() if rule.wait_for_next else now
        deadline = now + rule.max_wait() if rule.max_wait else NEVER
        if rule.releases and (index := bisect_left(rule.releases, now)) < len(rule.releases):
            deadline = min(deadline, rule.releases[index])
        if rule.urgent_at_once and place.job.rank == URGENT:
            deadline = now
        place.deadline = deadline
        if deadline < NEVER:
            heappush(self._deadlines, (deadline, ticket, place))
        if not self.due and (deadline < self._alarm or self.size >= rule.least):
            self._mark_changed()

    def remove(self, place: Place) -> None:
        self.size -= place.left
        place.left = 0
        _clear_the_front(self.waiting)
        _clear_the_front(self._deadlines)
        enough = self.size >= self.rule.least and not self.rule.only_at_release
        self.due = self.due and (enough or self._first_deadline() <= self.clock.now)
        if not self.due:
            self._mark_changed()

    def take(self, room: int = UNLIMITED) -> list[tuple[Place, int]]:
        """The next batch, of at most `room`: each place, and how much of it is in."""
        waiting, most = self.waiting, self.rule.most
        room = min(room, most)
        batch: list[tuple[Place, int]] = []
        while waiting and room:
            place = waiting[0][2]
            if place.left > room and self.rule.whole and (batch or place.left <= most):
                break
            size = min(place.left, room)
            batch.append((place, size))
            place.left -= size
            room -= size
            self.size -= size
            while waiting and not waiting[0][2].left:
                heappop(waiting)
        _clear_the_front(self._deadlines)
        self.due = False
        if waiting:
            self._mark_changed()
        return batch

    def _first_deadline(self) -> int:
        return self._deadlines[0][0] if self._deadlines else NEVER

    def _mark_changed(self) -> None:
        if not self._changed:
            self._changed = True
            self.clock.closing.append(self.review)

    def _ring(self) -> None:
        if self._alarm <= self.clock.now:
            self._alarm = NEVER
            self._mark_changed()

    def review(self) -> None:
        """See whether a batch is due, or else when it will be."""
        self._changed = False
        if self.due or not self.waiting:
            return
        rule, now = self.rule, self.clock.now
        when = self._first_deadline()
        if self.size >= rule.least and not rule.only_at_release:
            when = now if self.size >= rule.most else min(when, self._next_expected_by)
        if when <= now:
            self.due = True
            self._on_due()
        elif when < self._alarm:
            self._alarm = when
            self.clock.call_at(when, self._ring)


def _clear_the_front(heap: list[tuple[int, int, Place]]) -> None:
    while heap and not heap[0][2].left:
        heappop(heap)
