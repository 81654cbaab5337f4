"""Staff who carry batches to the next room, and walk back."""

from collections import deque
from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

from adapters.clock import Clock
from adapters.signals import Signal
from units.lab.crew import Crew, CrewTask, Stint
from units.lab.job import Job
from units.lab.pool import Pool
from units.lab.randomness import Streams
from units.lab.records import Records
from units.parameters.distributions import Distribution
from units.parameters.priorities import ROUTINE, URGENT


class TripTimes(NamedTuple):
    """`out` is to pick up, walk and drop off; the specimens move on after it. The runner is free after `back`."""

    out: int
    back: int


def trips(
    clock: Clock,
    streams: Streams,
    pick_up: Distribution,
    walk: Distribution,
    drop_off: Distribution,
    dated: Sequence[tuple[int, int, Distribution]] = (),
) -> Callable[[], TripTimes]:
    """Draws the trip that leaves now. `dated` gives (from, until, walk) for periods with another walk."""
    picking_up, usual, dropping_off = map(streams.sampler, ("pick_up", "walk", "drop_off"), (pick_up, walk, drop_off))
    slowest_first = sorted(dated, key=lambda period: -period[2].mean)
    periods = [(start, end, streams.sampler(f"walk {start}", time)) for start, end, time in slowest_first]

    def trip() -> TripTimes:
        walking = usual
        for start, end, other in periods:
            if start <= clock.now < end:
                walking = other
                break
        return TripTimes(picking_up() + walking() + dropping_off(), walking())

    return trip


class _Carriers(Crew):
    """Anyone of several roles, or of one that pauses. A trip that is paused on its way out arrives so much later."""

    def __init__(self, clock: Clock, able: Sequence[Pool]) -> None:
        super().__init__(clock, [able])
        # For each trip that has left and not arrived: its arrival, and the walk back that follows it.
        self._on_the_way: dict[Signal, tuple[Signal, int]] = {}

    def set_out(self, task: Signal, arrival: Signal, back: int) -> None:
        self._on_the_way[task] = (arrival, back)

    def start_first(self, team: tuple[Pool, ...]) -> None:
        task = self.queue[0][2]
        super().start_first(team)
        if task in self._on_the_way and isinstance(stint := task.place, Stint):
            self.clock.call_at(stint.end - self._on_the_way[task][1], partial(self._arrive, task, stint))

    def _arrive(self, task: CrewTask, stint: Stint) -> None:
        if not stint.broken_off:
            self._on_the_way.pop(task)[0].fire()


class Porter:
    """A batch is made up when it has `size`, or its first has waited `max_wait`. It then queues with `rank`.

    Anyone in the pools `able` may carry it. With `in_turn`, trips go in order, and the next asks for a runner only
    when the last is back. A delivery lies between two stages, so its waits are not added to anyone's.
    """

    def __init__(
        self,
        clock: Clock,
        records: Records,
        name: str,
        able: Sequence[Pool],
        trip: Callable[[], TripTimes],
        size: int,
        max_wait: int | None = None,
        *,
        rank: int = ROUTINE,
        in_turn: bool = False,
    ) -> None:
        self._clock = clock
        self._records = records
        self._name = name
        # A crew's work in a queue slows the giving out of all other work, so a plain pool serves where it can.
        self._staff = _Carriers(clock, able) if len(able) > 1 or able[0].pauses else able[0]
        self._trip = trip
        self._size = size
        self._max_wait = max_wait
        self._rank = rank
        self._in_turn = in_turn
        self._line: deque[tuple[int, Signal, int]] = deque()
        self._errand = Job()
        self._waiting = self._due = 0
        # One event for the whole batch: its arrival.
        self._batch = Signal(clock)

    def carry(self, since: int | None = None) -> Signal:
        """Wait for a batch, and go with it. Those who have waited `since` before the start must come oldest first."""
        since = self._clock.now if since is None else since
        if self._waiting and self._max_wait is not None and since > self._due:
            self._close(self._batch)
        batch = self._batch
        self._waiting += 1
        if self._waiting == self._size:
            self._close(batch)
        elif self._waiting == 1 and self._max_wait is not None:
            clock, self._due = self._clock, since + self._max_wait
            clock.call_at(max(clock.now, self._due), partial(clock.closing.append, partial(self._close, batch)))
        return batch

    def carry_alone(self) -> Signal:
        arrival = Signal(self._clock)
        self._send(1, arrival, URGENT)
        return arrival

    def _close(self, batch: Signal) -> None:
        if batch is self._batch:
            self._send(self._waiting, batch, self._rank)
            self._batch, self._waiting = Signal(self._clock), 0

    def _send(self, size: int, arrival: Signal, rank: int) -> None:
        if self._in_turn:
            self._line.append((size, arrival, rank))
        if len(self._line) < 2:
            self._ask(size, arrival, rank)

    def _ask(self, size: int, arrival: Signal, rank: int) -> None:
        trip: Signal = self._staff.work(lambda: self._leave(trip, size, arrival), self._errand, rank)
        if self._in_turn:
            trip.callbacks.append(self._back)

    def _back(self, _: object) -> None:
        self._line.popleft()
        if self._line:
            self._ask(*self._line[0])

    def _leave(self, trip: Signal, size: int, arrival: Signal) -> int:
        clock, (out, back) = self._clock, self._trip()
        row = self._records.load(self._name, size, clock.now, kind="delivery")
        arrival.callbacks.insert(0, lambda _: setattr(row, "end", clock.now))
        if isinstance(self._staff, _Carriers):
            self._staff.set_out(trip, arrival, back)
        else:
            clock.schedule(arrival, delay=out)
        return out + back
