"""Where a tube with several tests goes: together while their routes agree, then as aliquots.

Tests take a step together if it is at the same station and they may share a load there. Otherwise the tube splits, and
its aliquots never join again. The steps depend only on the tests and the place in their routes, so each is worked out
once, and the run and the load estimate follow the same ones.
"""

from dataclasses import dataclass
from typing import NamedTuple

from units.chemistry.catalogue import Test
from units.chemistry.layout import TIMES, Station
from units.parameters.distributions import Distribution


class LoadKind(NamedTuple):
    """Specimens share a load only if all of this is the same."""

    test: str
    times: tuple[tuple[str, Distribution], ...]
    orders: tuple[tuple[int, int], ...]


@dataclass(frozen=True, eq=False)
class Step:
    """One visit to a station, by the tests that make it together. `place` counts along their routes."""

    station: str
    place: int
    tests: tuple[Test, ...]
    kind: LoadKind
    # For each time that belongs to the specimen: its parts, each with the test whose own it is, or "".
    times: dict[str, list[tuple[str, Distribution]]]
    # The shortest stability limit that still holds here.
    limit: int | None
    ending: tuple[Test, ...]
    going_on: tuple[Test, ...]


class Routes:
    def __init__(self, stations: dict[str, Station]) -> None:
        self._stations = stations
        self._known: dict[tuple[tuple[Test, ...], int], list[Step]] = {}

    def steps(self, tests: tuple[Test, ...], place: int = 0) -> list[Step]:
        """The steps that these tests take next, side by side."""
        if (tests, place) not in self._known:
            together: dict[tuple[str, LoadKind], list[Test]] = {}
            for test in tests:
                together.setdefault((test.route[place], self._kind(test, place)), []).append(test)
            self._known[tests, place] = [self._step(*key, tuple(group), place) for key, group in together.items()]
        return self._known[tests, place]

    def _kind(self, test: Test, place: int) -> LoadKind:
        name = test.route[place]
        station = self._stations[name]
        times = tuple((time, test.times.get((name, time), getattr(station, time))) for time in station.load_times)
        return LoadKind("" if station.mix_tests else test.name, times, test.orders.get(place, ()))

    def _step(self, name: str, kind: LoadKind, tests: tuple[Test, ...], place: int) -> Step:
        station = self._stations[name]
        times = {}
        for time in (time for time in TIMES[station.type] if time not in station.load_times):
            usual = getattr(station, time)
            if time in ("sampling", "incubation"):
                times[time] = [(test.name, test.times.get((name, time), usual)) for test in tests]
                continue
            own = [(test.name, test.times[name, time]) for test in tests if (name, time) in test.times]
            parts = own if len(own) == len(tests) else [("", usual), *own]
            times[time] = [part for part in parts if part[1].mean]
        limits = [test.stability for test in tests if test.stability is not None and place <= test.stable_until]
        ending = tuple(test for test in tests if len(test.route) == place + 1)
        going_on = tuple(test for test in tests if len(test.route) > place + 1)
        return Step(name, place, tests, kind, times, min(limits, default=None), ending, going_on)
