"""The one estimator of loads: the hours a week that routes ask of each role, station and bench, without a run.

A lab adds the route of each kind of specimen, with how many come in a week. Each step then adds its mean times to those
who do it. Deliveries are counted as full, as they become when their staff fall behind.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from units.parameters.distributions import variance_of
from units.parameters.quantities import HOUR, WEEK
from units.parameters.rosters import Roster
from units.parameters.unit import Filling, Workload
from units.pathway.cutting import positions
from units.pathway.load_sizes import Flow, Orders, loads_a_week
from units.pathway.machine_hours import (
    MeanLoad,
    closures,
    hours_lost,
    hours_lost_to_whole_loads,
    station_workloads,
    tied_up,
)
from units.pathway.staff_hours import shared_out, team_workloads
from units.pathway.steps import (
    Aliquots,
    Amount,
    AtStation,
    Column,
    Delivery,
    ForEach,
    HandsOn,
    Loads,
    Need,
    Route,
    Stage,
    Station,
)


class MeanRow(NamedTuple):
    """The mean of each column of a kind of specimen, and for those that count pieces the mean of the square."""

    means: Sequence[float] = ()
    squares: Mapping[Column, float] = {}

    def of(self, amount: Amount) -> float:
        return self.means[amount.place] if isinstance(amount, Column) else sum(draw.time.mean for draw in amount)


NO_ROW = MeanRow()
_FULL = 0.8


class Estimate:
    """`stations` are listed even if no route passes them. `hours` are those of each role, if not all are of use."""

    def __init__(
        self,
        staff: dict[str, Roster],
        stations: Sequence[Station] = (),
        benches: Mapping[str, int] | None = None,
        hours: Mapping[str, float] | None = None,
    ) -> None:
        self._staff = staff
        self._stations = stations
        self._benches = benches or {}
        self._hours = hours or {role: roster.weekly_hours for role, roster in sorted(staff.items())}
        # Hours a week, by the people whom the work needs at once.
        self._work: dict[tuple[Need, ...], float] = defaultdict(float)
        # For each station, the sum over a week of the variances of the times for which nobody need be there.
        self._variances: dict[Station, float] = defaultdict(float)
        self._flows: dict[Station, dict[Loads | None, Flow]] = defaultdict(lambda: defaultdict(Flow))

    def add(self, route: Route, weekly: float, row: MeanRow = NO_ROW, orders: Orders = ()) -> Orders:
        """So many a week take this route. `orders` are those of a store that sets them off; it returns the last."""
        for step in route:
            if isinstance(step, Stage):
                orders = self.add(step.steps, weekly, row, orders)
            elif isinstance(step, ForEach):
                self.add(step.steps, weekly * row.of(step.count), row, orders)
            elif isinstance(step, Aliquots):
                for each in step.routes:
                    self.add(each, weekly, row, orders)
            elif isinstance(step, HandsOn):
                self._add_work(step.needs, weekly * row.of(step.time))
            elif isinstance(step, Delivery):
                trips = step.trips
                time = trips.pick_up.mean + trips.drop_off.mean + 2 * trips.walk.mean
                self._add_work((trips.carrier,), weekly * time / (1 if step.alone else trips.size))
            elif isinstance(step, AtStation):
                orders = (step.loads and step.loads.orders) or orders
                pieces = row.of(step.pieces) if step.pieces else 1
                square = row.squares.get(step.pieces, pieces**2) if step.pieces else 1
                self._flows[step.station][step.loads].add(weekly, pieces, square, step.times, orders)
                self._add_work(step.station.staff, weekly * row.of(step.afterwards))
                self._variances[step.station] += weekly * sum(variance_of(draw.time) for draw in step.unattended)
        return orders

    def workloads(self) -> dict[str, Workload]:
        """Call it once, when every route has been added."""
        loads: dict[Station, list[tuple[float, Loads | None]]] = defaultdict(list)
        for station, number, kind in self._loads():
            loads[station].append((number, kind))
        workloads: dict[str, Workload] = {}
        at_bench: dict[str, list[tuple[float, float]]] = {name: [] for name in sorted(self._benches)}
        for station in dict.fromkeys([*self._stations, *loads]):
            hours, gaps = self._times_at(station, loads[station]), closures(self._staff, station)
            number = sum(number for number, _ in loads[station]) or 1
            hands_on = sum(hours[time] for time in ("load", "per_specimen", "unload", "hands_on"))
            self._add_work(station.staff, hands_on * HOUR)
            for upkeep in station.maintenance:
                machines = (station.roster and station.roster.count) or 1
                needs = station.staff if upkeep.staff is None else tuple(upkeep.staff)
                self._add_work(needs, machines * upkeep.weekly * upkeep.time.mean)
            if station.bench:
                lost = hours_lost(gaps, hours["hands_off"] / number)
                at_bench[station.bench].append((hands_on + hours["hands_off"], lost))
            if station.long_runs:
                workloads[station.name] = tied_up(self._staff, station, loads[station])
            elif station.roster:
                run = (hours["run"] + hours["hands_off"]) / number
                load = MeanLoad(hands_on / number * HOUR, run * HOUR, self._variances[station] / number)
                lost = hours_lost_to_whole_loads(self._staff, station, load)
                workloads |= station_workloads(self._staff, station, hands_on, hours, lost)
                if station.places is None and self._has_room(station, loads[station]):
                    workloads[station.name] = Filling(*workloads[station.name])
        for name, uses in at_bench.items():
            # A bench has the hours of whichever of its stations is open longest.
            lost = min((lost for _, lost in uses), default=0)
            workloads[name] = Workload(sum(held for held, _ in uses), self._benches[name] * (WEEK / HOUR - lost))
        roles = shared_out(self._staff, self._hours, self._work)
        return workloads | roles | team_workloads(self._staff, self._work, roles)

    def _add_work(self, needs: tuple[Need, ...], time: float) -> None:
        self._work[tuple(sorted(needs, key=str))] += time / HOUR

    def _loads(self) -> Iterator[tuple[Station, float, Loads | None]]:
        """How many a week there are of each kind. Where there are no loads, each specimen is one."""
        for station, flows in self._flows.items():
            open_for = WEEK - sum(closures(self._staff, station))
            for kind, flow in flows.items():
                number = loads_a_week(kind, flow, open_for) if kind else flow.pieces
                yield station, number, kind
                if kind and kind.then:
                    yield kind.then.station, number, kind.then

    def _times_at(self, station: Station, loads: list[tuple[float, Loads | None]]) -> dict[str, float]:
        """The hours a week of each of its times: those of the specimens and those of the loads."""
        hours: dict[str, float] = defaultdict(float)
        for flow in self._flows[station].values():
            for name, total in flow.times.items():
                hours[name] += total / HOUR
        for number, kind in loads:
            for name, time in kind.times.items() if kind else ():
                hours[name] += number * time.mean / HOUR
                self._variances[station] += number * variance_of(time) * (name in ("run", "hands_off"))
        return hours

    def _has_room(self, station: Station, loads: list[tuple[float, Loads | None]]) -> bool:
        pieces = sum(flow.pieces for flow in self._flows[station].values())
        return pieces < _FULL * sum(number * (kind.most if kind else 1) for number, kind in loads)


def time_before(route: Route, position: str) -> float:
    """The mean time that a specimen's draws and loads take before that position, with no waiting."""
    time = 0.0
    for step in route:
        if isinstance(step, Stage):
            time += time_before(step.steps, position)
        elif isinstance(step, Aliquots):
            time += max(time_before(each, position) for each in step.routes)
        if position in positions(step):
            break
        if isinstance(step, HandsOn):
            time += NO_ROW.of(step.time)
        elif isinstance(step, AtStation):
            time += sum(step.times.values()) + sum(
                each.mean for each in (step.loads.times if step.loads else {}).values()
            )
    return time
