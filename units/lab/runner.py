"""Staff who carry batches to the next room, and walk back."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from adapters.clock import Clock
from units.lab.batcher import BatchRule
from units.lab.crew import Crew
from units.lab.intake import Intake, Load
from units.lab.job import Job, Signal
from units.lab.pool import Pool
from units.lab.randomness import Streams
from units.lab.records import Records
from units.parameters.distributions import Distribution
from units.parameters.priorities import ROUTINE, URGENT


class Trip(NamedTuple):
    """`out` is loading, walking and unloading; the specimens move on after it. The runner is free after `back`."""

    out: int
    back: int


def trips(
    clock: Clock,
    streams: Streams,
    load: Distribution,
    walk: Distribution,
    unload: Distribution,
    dated: Sequence[tuple[int, int, Distribution]] = (),
) -> Callable[[], Trip]:
    """Draws the trip that leaves now. `dated` gives (from, until, walk) for periods with another walk."""
    loading, usual, unloading = map(streams.sampler, ("load", "walk", "unload"), (load, walk, unload))
    slowest_first = sorted(dated, key=lambda period: -period[2].mean)
    periods = [(start, end, streams.sampler(f"walk {start}", time)) for start, end, time in slowest_first]

    def trip() -> Trip:
        walking = usual
        for start, end, other in periods:
            if start <= clock.now < end:
                walking = other
                break
        return Trip(loading() + walking() + unloading(), walking())

    return trip


class Runner:
    def __init__(
        self,
        clock: Clock,
        records: Records,
        name: str,
        staff: Sequence[Pool],
        rule: BatchRule,
        trip: Callable[[], Trip],
    ) -> None:
        self._clock = clock
        self._records = records
        self._name = name
        self._trip = trip
        self._crew = Crew(clock, [staff])
        self._batches = Intake(clock, rule, self._crew, self._leave_with_batch, fixed=True, rank=ROUTINE)

    def carry(self, job: Job) -> Signal:
        """Wait for a batch, and go with it."""
        return self._batches.put(job)

    def carry_alone(self, job: Job, rank: int = URGENT) -> Signal:
        arrived = Signal(self._clock)
        self._crew.work(lambda: self._leave(1, arrived.fire), job, rank)
        return arrived

    def _leave_with_batch(self, load: Load) -> int:
        return self._leave(load.size, load.finish)

    def _leave(self, size: int, on_arrival: Callable[[], None]) -> int:
        now, trip = self._clock.now, self._trip()
        row = self._records.load(self._name, size, now, kind="delivery")

        def arrive() -> None:
            row.end = self._clock.now
            on_arrival()

        self._clock.call_at(now + trip.out, arrive)
        return trip.out + trip.back
