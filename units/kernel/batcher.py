"""The one batcher: it gathers specimens, blocks or slides until a batch is due.

Machines, stores, deliveries, a clinic's dispatch and users' units all use it. Only those who still wait count, towards
a batch's size and its deadlines alike. A place that has been taken or removed has nothing `left`, and is dropped from
the heap of deadlines on reaching its front.
"""

from bisect import bisect_left
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from heapq import heappop, heappush
from typing import Any

from adapters.scheduler import Scheduler
from federation.contract import NEVER
from units.kernel.job import Job
from units.kernel.randomness import Sampler, Streams
from units.kernel.ranked_queue import Entry, RankedQueue
from units.kernel.waits import Waits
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


def rule_of(batching: Batching, streams: Streams, urgent_at_once: bool = False) -> BatchRule:
    """The rule that a scenario's `batching` gives."""
    longest, for_next = batching.max_wait, batching.wait_for_next
    return BatchRule(
        batching.least,
        batching.max,
        streams.sampler("max_wait", longest) if longest else None,
        streams.sampler("wait_for_next", for_next) if for_next else None,
        urgent_at_once=urgent_at_once,
    )


class Place(Entry):
    """A job's place in a batcher. `left` of it still waits; `loads` hold the rest. It fires when the job moves on."""

    __slots__ = ("cargo", "deadline", "job", "joined", "left", "loads", "off_duty", "unstarted", "without_machine")

    def __init__(self, job: Job, joined: int, size: int = 1, cargo: Any = None) -> None:
        self.waiter = None
        self.fired = False
        self.rank = float(job.rank)
        self.finer_rank = None
        self.ticket = 0
        self.ahead = None
        self.behind = None
        self.job = job
        self.cargo = cargo
        self.joined = joined
        self.left = size
        self.unstarted = size
        self.loads = 0
        # For whoever notes its wait: how long a machine, and anyone on duty, had been lacking when it joined.
        self.without_machine = 0
        self.off_duty = 0
        # When it makes a batch due, however few wait.
        self.deadline = 0


class Member(Waits):
    """So much of a place as is in one batch, and how long that waited for it."""

    __slots__ = ("place", "size")

    def __init__(self, place: Place, size: int) -> None:
        self.staff_wait = 0
        self.machine_wait = 0
        self.batch_wait = 0
        self.off_duty_wait = 0
        self.place = place
        self.size = size


class Batcher(RankedQueue[Place]):
    """Calls `on_due` as the instant closes. The batch then stays due, and open to newcomers, until `take`.

    It is no longer due if `remove` leaves too few, none of whom has waited long enough.
    """

    def __init__(self, scheduler: Scheduler, rule: BatchRule, on_due: Callable[[], object]) -> None:
        super().__init__()
        self.scheduler = scheduler
        self.rule = rule
        self.size = 0
        self.due = False
        self._on_due = on_due
        self._deadlines: list[tuple[int, int, Place]] = []
        self._tickets = 0
        self._next_expected_by = 0
        self._never: int = NEVER
        self._alarm: int = NEVER
        # Where all go in the order of coming, a deadline that is in that order too needs no place in the heap.
        self._latest_deadline: int = -NEVER
        self._changed = False

    def add(self, place: Place, since: int | None = None) -> None:
        """`since` is for one that has waited from before the start: the rule's waits count from then."""
        rule, now = self.rule, place.joined
        self._tickets += 1
        place.ticket = self._tickets
        if not rule.by_rank:
            place.rank = 0.0
        self.insert(place)
        self.size += place.left
        came = now if since is None else since
        self._next_expected_by = now if rule.wait_for_next is None else came + rule.wait_for_next()
        deadline = self._never
        if rule.max_wait is not None:
            deadline = came + rule.max_wait()
        if rule.releases and (index := bisect_left(rule.releases, now)) < len(rule.releases):
            deadline = min(deadline, rule.releases[index])
        if rule.urgent_at_once and place.job.rank <= URGENT:
            deadline = now
        place.deadline = deadline
        if not rule.by_rank and deadline >= self._latest_deadline:
            self._latest_deadline = deadline
        elif deadline < self._never:
            heappush(self._deadlines, (deadline, place.ticket, place))
        if not self.due and (deadline < self._alarm or self.size >= rule.least):
            self._mark_changed()

    def remove(self, place: Place) -> None:
        self.size -= place.left
        place.left = 0
        self.unlink(place)
        enough = self.size >= self.rule.least and not self.rule.only_at_release
        self.due = self.due and (enough or self._first_deadline() <= self.scheduler.now)
        if not self.due:
            self._mark_changed()

    def take(self, room: int = UNLIMITED) -> list[Member]:
        """The next batch, of at most `room`."""
        most = self.rule.most
        room = min(room, most)
        batch: list[Member] = []
        while room and (place := self.first) is not None:
            if place.left > room and self.rule.whole and (batch or place.left <= most):
                break
            size = min(place.left, room)
            batch.append(Member(place, size))
            place.left -= size
            room -= size
            self.size -= size
            if not place.left:
                self.unlink(place)
        self.due = False
        if self.first is None:
            self._deadlines.clear()
        else:
            self._mark_changed()
        return batch

    def review(self) -> None:
        """See whether a batch is due, or else when it will be."""
        self._changed = False
        if self.due or self.first is None:
            return
        rule, now = self.rule, self.scheduler.now
        when = self._first_deadline()
        if self.size >= rule.least and not rule.only_at_release:
            when = now if self.size >= rule.most else min(when, self._next_expected_by)
        if when <= now:
            self.due = True
            self._on_due()
        elif when < self._alarm:
            self._alarm = when
            self.scheduler.call_at(when, self._ring)

    def _first_deadline(self) -> int:
        deadlines = self._deadlines
        while deadlines and not deadlines[0][2].left:
            heappop(deadlines)
        first = self._never if self.first is None else self.first.deadline
        return min(first, deadlines[0][0]) if deadlines else first

    def _mark_changed(self) -> None:
        if not self._changed:
            self._changed = True
            self.scheduler.closing.append(self.review)

    def _ring(self) -> None:
        if self._alarm <= self.scheduler.now:
            self._alarm = self._never
            self._mark_changed()
