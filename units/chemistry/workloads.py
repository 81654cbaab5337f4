"""The hours a week that a lab's demand asks of each station, bench and role, without running.

Each set of tests is followed along its routes, which gives the specimens a week at each station. The size of their
loads is estimated from the batching rule or the storage orders. Work that several roles may do goes to the least
loaded. An instrument's hours leave out those in which nobody is there to load it, but for the run that it has in hand.
"""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import combinations, pairwise
from typing import TYPE_CHECKING

from units.chemistry.layout import Station
from units.chemistry.routes import LoadKind, Routes, Step
from units.lab.opening import Levels, Opening
from units.parameters.batching import UNLIMITED, Batching
from units.parameters.quantities import DAY, HOUR, WEEK
from units.parameters.rosters import Roster, holders
from units.parameters.unit import Offer, Workload

if TYPE_CHECKING:
    from units.chemistry.parameters import Parameters


class _Flow:
    """A week's specimens that may share loads at one station, and the sum of each of their own times."""

    def __init__(self) -> None:
        self.specimens = 0.0
        self.times: dict[str, float] = defaultdict(float)
        # The weekly orders that set them off; None if any come at other times.
        self.orders: set[tuple[int, int]] | None = set()

    def add(self, step: Step, weekly: float, orders: tuple[tuple[int, int], ...]) -> None:
        self.specimens += weekly
        self.orders = self.orders | set(orders) if orders and self.orders is not None else None
        for time, parts in step.times.items():
            means = [part.mean for _, part in parts]
            if time in ("sampling", "incubation"):
                means = [mean * test.assays for mean, test in zip(means, step.tests, strict=True)]
            self.times[time] += weekly * (max(means, default=0) if time == "hands_off" else sum(means))


def estimate(lab: Parameters, demand: list[Offer]) -> dict[str, Workload]:
    times: dict[str, dict[str, float]] = {name: defaultdict(float) for name in lab.stations}
    closures = {name: _closures(lab, station) for name, station in lab.stations.items()}
    all_loads: dict[str, float] = defaultdict(float)
    for (name, kind), flow in _flows(lab, demand).items():
        loads = _loads(lab.stations[name], kind, flow, WEEK - sum(closures[name]))
        all_loads[name] += loads
        for time, total in [*flow.times.items(), *((time, loads * one.mean) for time, one in kind.times)]:
            times[name][time] += total / HOUR
    workloads: dict[str, Workload] = {}
    by_need: dict[str, float] = defaultdict(float)
    by_team: dict[tuple[str, ...], float] = defaultdict(float)
    by_bench = dict.fromkeys(lab.benches, 0.0)
    stops: dict[str, list[float]] = defaultdict(list)
    for name, station in sorted(lab.stations.items()):
        hours = times[name]
        hands_on = sum(hours[time] for time in ("load", "per_specimen", "unload", "hands_on"))
        for needs, work in _staff_work(station, hands_on, hours):
            by_team[tuple(sorted(needs))] += work
            for need in needs:
                by_need[need] += work
        loads = all_loads[name] or 1
        if station.bench:
            by_bench[station.bench] += hands_on + hours["hands_off"]
            stops[station.bench].append(_stopped(closures[name], hours["hands_off"] / loads))
        if station.counted:
            stopped = _stopped(closures[name], (hours["run"] + hours["hands_off"]) / loads)
            workloads |= _station_workloads(name, station, hands_on, hours, stopped, _awaiting_staff(lab, station))
    for name, needed in sorted(by_bench.items()):
        # A bench has the hours of whichever of its stations is open longest.
        workloads[name] = Workload(needed, lab.benches[name] * (WEEK / HOUR - min(stops[name], default=0)))
    roles = _shared_out(lab.staff, by_need)
    return workloads | roles | _team_workloads(lab, by_team, roles)


def _stopped(closures: list[int], run: float) -> float:
    """Hours lost in a week, since only the load in hand can run on while nobody is there."""
    return sum(max(0, closure / HOUR - run) for closure in closures)


def _flows(lab: Parameters, demand: list[Offer]) -> dict[tuple[str, LoadKind], _Flow]:
    routes, known = Routes(lab.stations), lab.checked_tests
    flows: dict[tuple[str, LoadKind], _Flow] = defaultdict(_Flow)

    def follow(steps: list[Step], weekly: float, orders: tuple[tuple[int, int], ...]) -> None:
        for step in steps:
            flows[step.station, step.kind].add(step, weekly, step.kind.orders or orders)
            follow(routes.steps(step.going_on, step.place + 1), weekly, step.kind.orders or orders)

    for offer in demand:
        for names, share in offer.tests.items():
            if offer.weekly * share:
                follow(routes.steps(tuple(known[name] for name in names if name in known)), offer.weekly * share, ())
    return flows


def _closures(lab: Parameters, station: Station) -> list[int]:
    """The length of each stretch of the week in which nobody is there to load it."""
    if not station.staff:
        return []
    stretches = [0]
    for (start, teams), (end, _) in pairwise([*_teams(lab, station.staff), (WEEK, 0)]):
        if teams:
            stretches.append(0)
        else:
            stretches[-1] += end - start
    # The week's last stretch runs on into its first.
    return [stretches[0] + stretches[-1], *stretches[1:-1]]


def _teams(lab: Parameters, needs: Sequence[str]) -> Levels:
    """How many tasks that need all these people at once can be staffed, from each time of the week."""
    able = [holders(lab.staff, need) for need in needs]
    rosters = {role: dict(lab.staff[role].weekly_levels()) for roles in able for role in roles}
    # One person may be able to meet several needs, so every part of the team must find enough people.
    kinds = sorted(set(map(tuple, able)))
    parts = [
        ({role for roles in part for role in roles}, sum(able.count(list(roles)) for roles in part))
        for size in range(1, len(kinds) + 1)
        for part in combinations(kinds, size)
    ]
    on: dict[str, int] = {}
    levels = []
    for time in sorted({time for roster in rosters.values() for time in roster}):
        on = {role: roster.get(time, on.get(role, 0)) for role, roster in rosters.items()}
        levels.append((time, min(sum(on[role] for role in roles) // size for roles, size in parts)))
    return levels


def _team_workloads(
    lab: Parameters, by_team: dict[tuple[str, ...], float], roles: dict[str, Workload]
) -> dict[str, Workload]:
    """Work for several people at once, where their hours together are tighter than any of their own."""
    workloads = {}
    for needs, work in by_team.items():
        if len(needs) > 1:
            levels = pairwise([*_teams(lab, needs), (WEEK, 0)])
            together = sum(teams * (end - start) for (start, teams), (end, _) in levels) / HOUR
            members = [roles[role] for need in needs for role in holders(lab.staff, need) if roles[role].available]
            if all(round(work * each.available - each.needed * together, 6) > 0 for each in members):
                workloads[" + ".join(needs)] = Workload(work, together)
    return workloads


def _awaiting_staff(lab: Parameters, station: Station) -> int:
    """How long in a week an instrument could be loaded, but is held for maintenance whose staff are off."""

    def on_duty(needs: list[str]) -> Opening:
        levels = _teams(lab, needs) if needs else [(0, 1)]
        return Opening.of([(week + time, teams) for week in (-WEEK, 0, WEEK) for time, teams in levels])

    waits = []
    for kind in station.maintenance:
        if kind.staff:
            staff = on_duty(kind.staff)
            times = (week + day * DAY + at for week in (-WEEK, 0) for day in kind.days for at in kind.at)
            waits += [(due, staff.next_open(due)) for due in times]
    loaders = on_duty(station.staff)
    this_week = ((max(start, 0), min(end, WEEK)) for start, end in Opening(waits).spans)
    return sum(loaders.reading(end) - loaders.reading(start) for start, end in this_week if start < end)


def _loads(station: Station, kind: LoadKind, flow: _Flow, open_for: float) -> float:
    if not station.load_times:
        return flow.specimens
    batching = station.batching or Batching()
    most = min(batching.max, station.load_capacity)
    if flow.orders:
        size = flow.specimens / len(flow.orders)
        return min(flow.specimens, len(flow.orders) * math.ceil(size / most))
    rate = flow.specimens / open_for
    size = float(batching.least)
    if batching.wait_for_next:
        size += math.expm1(min(rate * batching.wait_for_next.mean, 20))
    if batching.max_wait:
        size = min(size, 1 + rate * batching.max_wait.mean)
    if station.counted and station.type != "hybrid":
        # Loads grow while the machine is busy. For one `batch` machine with no rule, this mean is exact.
        meanwhile = rate * sum(time.mean for _, time in kind.times) / (station.count or 1)
        size = meanwhile + size * math.exp(-meanwhile / size)
    return flow.specimens / min(size, most)


def _staff_work(station: Station, hands_on: float, hours: dict[str, float]) -> Iterator[tuple[list[str], float]]:
    yield station.staff, hands_on
    yield station.verifiers, hours["verify"]
    yield station.reporters, hours["report"]
    for kind in station.maintenance:
        work = (station.count or 1) * kind.weekly * kind.time.mean / HOUR
        yield station.staff if kind.staff is None else kind.staff, work


def _station_workloads(
    name: str, station: Station, hands_on: float, hours: dict[str, float], stopped: float, held: int
) -> dict[str, Workload]:
    available = station.roster.weekly_hours
    down = (held + sum(kind.weekly * (kind.time.mean + kind.controls.mean) for kind in station.maintenance)) / WEEK
    if station.breakdowns and station.breakdowns.between:
        down += station.breakdowns.repair.mean / (station.breakdowns.repair.mean + station.breakdowns.between.mean)
    if station.type != "hybrid":
        needed = hands_on + hours["run"] + hours["hands_off"] + down * available
        return {name: Workload(needed, available - stopped * (station.count or 1))}
    workloads = {name: Workload(hours["sampling"] + down * available, available)}
    if station.processing_capacity < UNLIMITED:
        places = max(0, 1 - down) * available * station.processing_capacity
        workloads[f"{name} places"] = Workload(hours["sampling"] + hours["incubation"], places)
    return workloads


def _shared_out(staff: dict[str, Roster], by_need: dict[str, float]) -> dict[str, Workload]:
    """Work that several roles may do goes to the least loaded, after the work that fewer may do."""
    has = {role: staff[role].weekly_hours for role in sorted(staff)}
    does = dict.fromkeys(has, 0.0)
    for need in sorted(by_need, key=lambda need: (len(holders(staff, need)), need)):
        able = [role for role in holders(staff, need) if has[role]]
        while able:
            level = (by_need[need] + sum(does[role] for role in able)) / sum(has[role] for role in able)
            busiest = max(able, key=lambda role: does[role] / has[role])
            if does[busiest] / has[busiest] <= level:
                does |= {role: level * has[role] for role in able}
                break
            able.remove(busiest)
    return {role: Workload(does[role], has[role]) for role in has}
