"""Stations that are banks of like instruments: single, batch and rack."""

from collections.abc import Iterable

from adapters.clock import Steps
from units.chemistry.visit import Visit
from units.chemistry.workplace import LoadTimes, Workplace
from units.lab.crew import Crew
from units.lab.instrument import Bank, DowntimeLog, Instrument, Service
from units.lab.intake import Load
from units.lab.machine import Machine
from units.parameters.batching import UNLIMITED
from units.parameters.upkeep import Maintenance
from units.tables import WORK_HOURS


class Instruments(Workplace):
    def set_up(self) -> None:
        instruments = []
        if self.station.maintenance or self.station.breakdowns:
            log = self.downtime_log()
            instruments = [Instrument(self.clock, self.pool, number, log) for number in range(self.pool.most)]
        self.install(Bank(self.pool, instruments))

    def install(self, bank: Bank) -> None:
        self.machine = Machine(self.clock, self.lab.records, bank.pool, self.staff, bench=self.bench, bank=bank)
        self.crew = self.machine.loaders
        self._instruments = bank.instruments
        for instrument in bank.instruments:
            self._plan_maintenance(instrument)
            self._plan_breakdowns(instrument)

    def finish(self) -> None:
        for instrument in self._instruments:
            instrument.log_maintenance(self.lab.setting.end)

    def downtime_log(self) -> DowntimeLog:
        station = self.station
        causes = [cause for cause, has in (("maintenance", station.maintenance), ("repair", station.breakdowns)) if has]
        metrics = {
            cause: self.lab.records.metric(f"time_{cause}", WORK_HOURS, ["total"], [self.name]) for cause in causes
        }
        return lambda cause, start, end: metrics[cause].add_over(start, end, self.name)

    def room(self, load: Load) -> int:
        self.machine.take(load)
        return UNLIMITED

    def _plan_maintenance(self, instrument: Instrument) -> None:
        for number, kind in enumerate(self.station.maintenance):
            streams = self.streams.under("maintenance", number, instrument.number)
            staff = self.staff if kind.staff is None else self.lab.able(kind.staff)
            service = Service(
                Crew(self.clock, staff) if staff else None,
                streams.sampler("takes", kind.time),
                streams.sampler("controls", kind.controls),
            )
            self.clock.start(instrument.keep_maintained(service, self._falls_due(kind)))

    def _falls_due(self, kind: Maintenance) -> Iterable[int]:
        calendar = self.lab.calendar
        if kind.every is None:
            return calendar.times([kind])  # type: ignore[list-item]
        first = calendar.at(kind.first)
        return range(first if first >= 0 else first % kind.every, calendar.end, kind.every)

    def _plan_breakdowns(self, instrument: Instrument) -> None:
        if not (breakdowns := self.station.breakdowns):
            return
        streams = self.streams.under("breakdowns", instrument.number)
        if breakdowns.between:
            between = streams.sampler("between", breakdowns.between)
            self.clock.start(instrument.wear_out(between, streams.sampler("repair", breakdowns.repair)))
        if instrument.number == 0:
            repair = streams.sampler("known", breakdowns.repair)
            for time in sorted(time for time in map(self.lab.calendar.at, breakdowns.at) if time >= 0):
                instrument.break_down_at(time, repair())


class Single(Instruments):
    """One specimen at a time."""

    def work(self, visit: Visit) -> Steps:
        machine, job, load = self.machine, visit.job, Load(visit.job.rank)

        def loading() -> int:
            self.pool.note_waiting(-1)
            machine.take(load)
            if not visit.keeps():
                return 0
            load.row = self.lab.records.load(self.name, 1, self.clock.now)
            return visit.time("load")

        self.pool.note_waiting(1)
        load.loading = self.crew.work(loading, job)
        yield load.loading
        if visit.rejected:
            load.instrument.free()
            return
        yield from machine.run(load.instrument, visit.time("run"), job)
        yield from machine.unload(load.instrument, visit.time("unload"), job)
        load.instrument.free()
        load.row.end = self.clock.now


class Batch(Instruments):
    """One run for the whole load."""

    def process(self, load: Load, times: LoadTimes) -> Steps:
        yield from self.machine.run(load.instrument, times["run"](), load)
        yield from self.machine.unload(load.instrument, times["unload"](), load)
        load.instrument.free()
        load.finish()


class Rack(Instruments):
    """Loaded as a batch and run one by one. Each specimen moves on when its own run ends."""

    def process(self, load: Load, times: LoadTimes) -> Steps:
        loaded = self.clock.now
        for place, _ in load.members:
            place.job.machine_wait += self.clock.now - loaded
            if place.cargo.keeps():
                yield from self.machine.run(load.instrument, place.cargo.time("run"), place.job)
            load.let_go(place)
        yield from self.machine.unload(load.instrument, times["unload"](), load)
        load.instrument.free()
