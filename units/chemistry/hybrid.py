"""The hybrid station: tubes are loaded in batches, sampled assay by assay, and incubate side by side."""

from heapq import heappop, heappush
from itertools import count

from adapters.clock import Steps
from adapters.signals import Signal
from units.chemistry.instruments import Instruments
from units.chemistry.workplace import LoadTimes
from units.lab.batcher import Place
from units.lab.instrument import DowntimeLog, Instrument
from units.lab.intake import Load
from units.lab.job import Job
from units.lab.pool import Pool
from units.parameters.batching import UNLIMITED


class Hybrid(Instruments):
    """The station's utilisation is that of its sampling arms; `NAME places` is that of its processing capacity."""

    def set_up(self) -> None:
        lab, capacity = self.lab, self.station.processing_capacity
        levels = lab.calendar.levels(self.station.roster)
        self.places: Pool | None = None
        if capacity < UNLIMITED:
            name = f"{self.name} places"
            scaled = [(time, number * capacity) for time, number in levels]
            self.places = Pool(self.clock, name, scaled, lab.records.meter(name, "place"))
        # An analyser can be loaded while it works, so loaders claim its hatch and not the whole of it.
        hatches, log = self.unrecorded(levels), self.downtime_log()
        self.install(hatches, [Analyser(self, hatches, number, log) for number in range(self.most())])

    def room(self, load: Load) -> int:
        super().room(load)
        return load.instrument.open_hatch()

    def give_back(self, load: Load) -> None:
        load.instrument.close_hatch([])
        super().give_back(load)

    def process(self, load: Load, times: LoadTimes) -> Steps:
        self.machine.leave_bench()
        tray = Tray(load, self.clock.now, Signal(self.clock), Signal(self.clock))
        load.instrument.close_hatch([Tube(place, tray) for place, _ in load.members])
        if unloading := times["unload"]():
            self.clock.start(self._clear_away(tray, unloading))
        yield tray.all_done
        load.instrument.free()

    def _clear_away(self, tray: "Tray", unloading: int) -> Steps:
        """It takes someone's time, and holds up neither results nor the next load."""
        yield tray.all_sampled
        yield from self.machine.unload(unloading, Job())


class Tray:
    """The tubes that were loaded together."""

    def __init__(self, load: Load, loaded: int, all_sampled: Signal, all_done: Signal) -> None:
        self.load = load
        self.loaded = loaded
        self.all_sampled = all_sampled
        self.all_done = all_done
        self.unsampled = self.unfinished = len(load.members)


class Tube:
    __slots__ = ("least", "place", "tray", "unfinished")

    def __init__(self, place: Place, tray: Tray) -> None:
        self.place = place
        self.tray = tray
        # `least` is what it would take with the analyser to itself.
        self.least = self.unfinished = 0

    def take_turn(self) -> list[tuple[int, int]]:
        """The sampling and incubation of each assay, for the tests that are still fit."""
        visit = self.place.cargo
        if not visit.keeps():
            return []
        times = zip(visit.step.tests, visit.times("sampling"), visit.times("incubation"), strict=True)
        assays = [(sampling, incubation) for test, sampling, incubation in times for _ in range(test.assays)]
        self.unfinished = len(assays)
        sampled = 0
        for sampling, incubation in assays:
            sampled += sampling
            self.least = max(self.least, sampled + incubation)
        return assays

    def leave_if_done(self, now: int) -> None:
        if not self.unfinished:
            tray = self.tray
            self.place.job.machine_wait += now - tray.loaded - self.least
            tray.load.let_go(self.place)
            tray.unfinished -= 1
            if not tray.unfinished:
                tray.all_done.fire()


class Analyser(Instrument):
    def __init__(self, hybrid: Hybrid, hatches: Pool, number: int, log: DowntimeLog) -> None:
        super().__init__(hybrid.clock, hatches, number, log)
        self._hybrid = hybrid
        self._waiting: list[tuple[int, int, Tube]] = []
        self._tickets = count()
        self._room = hybrid.station.load_capacity
        self._free_places = hybrid.station.processing_capacity
        self._place_freed: Signal | None = None
        self._being_loaded = self._sampling = self._shown_busy = False

    def full(self) -> bool:
        return self._being_loaded or not self._room

    def open_hatch(self) -> int:
        self._being_loaded = True
        return self._room

    def close_hatch(self, tubes: list[Tube]) -> None:
        self._being_loaded = False
        self._room -= len(tubes)
        for tube in tubes:
            heappush(self._waiting, (tube.place.job.rank, next(self._tickets), tube))
        self._hybrid.pool.note_waiting(len(tubes))
        if not self._sampling:
            self._sampling = True
            self.clock.start(self._sample())
        self.review()

    def review(self) -> None:
        super().review()
        busy = self._sampling or self.down
        if busy != self._shown_busy:
            self._shown_busy = busy
            _occupy(self._hybrid.pool, 1 if busy else -1)

    def _sample(self) -> Steps:
        while self._waiting:
            # The tube is chosen once there is a place, so that an urgent one loaded meanwhile goes first.
            yield from self._await_place()
            tube = heappop(self._waiting)[2]
            self._hybrid.pool.note_waiting(-1)
            assays = tube.take_turn()
            tube.leave_if_done(self.clock.now)
            for sampling, incubation in assays:
                yield from self._await_place()
                self._free_places -= 1
                _occupy(self._hybrid.places, 1)
                yield from self.run(sampling)
                self.clock.start(self._incubate(tube, incubation))
            self._room += 1
            tube.tray.unsampled -= 1
            if not tube.tray.unsampled:
                tube.tray.all_sampled.fire()
            self.review()
        self._sampling = False
        self.review()

    def _await_place(self) -> Steps:
        if not self._free_places:
            self._place_freed = Signal(self.clock)
            yield self._place_freed

    def _incubate(self, tube: Tube, incubation: int) -> Steps:
        yield from self.run(incubation)
        self._free_places += 1
        _occupy(self._hybrid.places, -1)
        tube.unfinished -= 1
        tube.leave_if_done(self.clock.now)
        if freed := self._place_freed:
            self._place_freed = None
            freed.fire()


def _occupy(pool: Pool | None, change: int) -> None:
    if pool:
        pool.busy += change
        pool.stir()
