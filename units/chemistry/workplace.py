"""What every type of station has: a queue, loads made up by one rule, and results to verify and report."""

from collections.abc import Callable, Sequence

from adapters.clock import Steps
from adapters.signals import Signal
from units.chemistry.layout import Station
from units.chemistry.routes import LoadKind
from units.chemistry.visit import Visit
from units.lab.batcher import BatchRule
from units.lab.crew import Crew
from units.lab.intake import Intake, Load
from units.lab.job import Job
from units.lab.meter import Meter
from units.lab.pool import Pool
from units.lab.randomness import Sampler, Streams
from units.parameters.batching import UNLIMITED, Batching
from units.unit import BaseUnit

LoadTimes = dict[str, Sampler]


class Workplace:
    """A station at work. Each type sets `crew`, and writes `work` or, to take loads, `loading` and `process`."""

    crew: Crew

    def __init__(self, lab: BaseUnit, name: str, station: Station) -> None:
        self.lab = lab
        self.clock = lab.clock
        self.name = name
        self.station = station
        self.streams = lab.streams.under("station", name)
        self.staff = lab.able(station.staff)
        self.bench = lab.pools[station.bench] if station.bench else None
        self._kind = station.type if station.type in ("manual", "storage") else "machine"
        # A store, or a manual task with no count, has only a queue to show.
        self.pool = lab.resource(name, station.roster if station.counted else 0, self._kind)
        self._intakes: dict[LoadKind, Intake] = {}
        self._verifiers = self.doer(station.verifiers)
        self._reporters = self.doer(station.reporters)
        self._one_sitting = station.verifiers == station.reporters
        self.set_up()

    def set_up(self) -> None:
        raise NotImplementedError

    def finish(self) -> None:
        """Called as the run ends."""

    def serve(self, visit: Visit) -> Steps:
        yield from self.work(visit)
        if visit.rejected:
            return
        station, verifying, reporting = self.station, visit.time("verify"), visit.time("report")
        # Whoever is named for the work must be there, even if it takes no time.
        verifies, reports = verifying or station.verified_by, reporting or station.reported_by
        if self._one_sitting:
            verifying, verifies, reports = verifying + reporting, verifies or reports, None
        if verifies:
            yield self._verifiers(verifying, visit.job)
        if reports:
            yield self._reporters(reporting, visit.job)

    def work(self, visit: Visit) -> Steps:
        kind = visit.step.kind
        if kind not in self._intakes:
            self._intakes[kind] = self._intake(kind)
        yield self._intakes[kind].put(visit.job, cargo=visit)

    def rule(self, kind: LoadKind) -> BatchRule:
        batching, streams = self.station.batching or Batching(), self._streams_of(kind)
        return BatchRule.of(batching, streams, urgent_at_once=self.station.urgent_at_once)

    def room(self, load: Load) -> int:
        """Called as loading starts, before the load is made up."""
        return UNLIMITED

    def loading(self, load: Load, times: LoadTimes) -> int:
        return times["load"]() + self.per_specimen(load)

    def process(self, load: Load, times: LoadTimes) -> Steps:
        """What follows the loading. It lets each member go."""
        raise NotImplementedError

    def per_specimen(self, load: Load) -> int:
        return sum(place.cargo.time("per_specimen") for place, _ in load.members)

    def doer(self, needs: Sequence[str]) -> Callable[[int, Job], Signal]:
        """How to have work done by one person for each of `needs`; with none, it only takes time."""
        if needs:
            return self.lab.workers(*needs).work
        return lambda duration, job: self.clock.timeout(duration)  # type: ignore[return-value]

    def unrecorded(self, levels: list[tuple[int, int]]) -> Pool:
        return Pool(self.clock, self.name, levels, Meter([self.lab.setting.end]))

    def _streams_of(self, kind: LoadKind) -> Streams:
        """No two kinds of load share draws."""
        own = [(name, time.shape, *time.values) for name, time in kind.times if time != getattr(self.station, name)]
        return self.streams.under(kind.test, str(own), str(kind.orders))

    def _intake(self, kind: LoadKind) -> Intake:
        times = {name: self._streams_of(kind).sampler(name, time) for name, time in kind.times}

        def loading(load: Load) -> int:
            load.row = self.lab.records.load(self.name, load.size, load.start, kind.test, self._kind)
            return self.loading(load, times)

        def then(load: Load) -> Steps:
            yield from self.process(load, times)
            load.row.end = self.clock.now

        return Intake(
            self.clock,
            self.rule(kind),
            self.crew,
            loading,
            then,
            rank=None,
            room=self.room,
            perishable=True,
            queue_in=self.pool,
        )
