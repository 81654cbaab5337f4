"""Stations with no instrument: manual tasks and storage."""

from adapters.clock import Steps
from units.chemistry.routes import LoadKind
from units.chemistry.visit import Visit
from units.chemistry.workplace import LoadTimes, Workplace
from units.lab.batcher import BatchRule
from units.lab.crew import Crew
from units.lab.intake import Load
from units.parameters.batching import UNLIMITED
from units.parameters.rosters import Schedule


class ByHand(Workplace):
    def set_up(self) -> None:
        places = [self.pool] if self.station.counted else []
        places += [self.bench] if self.bench else []
        if not places and not self.staff:
            places = [self.unrecorded([(0, UNLIMITED)])]
        self.crew = Crew(self.clock, self.staff, places, self.bench)

    def give_back(self) -> None:
        for place in self.crew.equipment:
            place.release()


class Manual(ByHand):
    """Hands-on time, then hands-off time, for a specimen or a batch. Its bench place is held throughout."""

    def work(self, visit: Visit) -> Steps:
        return super().work(visit) if self.station.batching else self._alone(visit)

    def _alone(self, visit: Visit) -> Steps:
        def hands_on() -> int:
            self.pool.note_waiting(-1)
            return visit.time("hands_on") + visit.time("per_specimen") if visit.keeps() else 0

        self.pool.note_waiting(1)
        yield self.crew.work(hands_on, visit.job)
        if not visit.rejected and (hands_off := max(visit.times("hands_off"), default=0)):
            yield self.clock.timeout(hands_off)
        self.give_back()

    def loading(self, load: Load, times: LoadTimes) -> int:
        return times["hands_on"]() + self.per_specimen(load)

    def process(self, load: Load, times: LoadTimes) -> Steps:
        yield self.clock.timeout(times["hands_off"]())
        self.give_back()
        load.finish()


class Storage(ByHand):
    """Holds specimens until an order takes out those that match."""

    def set_up(self) -> None:
        super().set_up()
        self._put_away = self.doer(self.station.staff)

    def serve(self, visit: Visit) -> Steps:
        if self.station.urgent_at_once and visit.specimen.urgent:
            return
        if putting_away := visit.time("load"):
            yield self._put_away(putting_away, visit.job)
        visit.put_away()
        if not visit.rejected:
            yield from self.work(visit)

    def rule(self, kind: LoadKind) -> BatchRule:
        orders = [Schedule.model_construct(days=frozenset([day]), at=[at]) for day, at in kind.orders]
        return BatchRule(releases=self.lab.calendar.times(orders), only_at_release=True)

    def loading(self, load: Load, times: LoadTimes) -> int:
        return times["unload"]()

    def process(self, load: Load, times: LoadTimes) -> Steps:
        self.give_back()
        load.finish()
        yield from ()
