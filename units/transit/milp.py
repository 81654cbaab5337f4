"""The third policy: a snapshot as a multiple travelling salesmen problem with time windows, for HiGHS.

Each job has a pick-up time, and for each role that it needs exactly one way in: from a worker's
present position, or from the end of another job. The roles meet only in the shared pick-up times.
"""

import warnings
from collections import defaultdict
from typing import NamedTuple

import numpy as np

from units.parameters.quantities import MINUTE
from units.transit.policies import Diary, Plan, Snapshot


class Costs(NamedTuple):
    """The cost of a minute of each."""

    lateness: float
    waiting: float
    empty_walking: float


class _Way(NamedTuple):
    """An empty move to `job`, by a worker whose first job it is, or else after the job `source`."""

    role: str
    first: bool
    source: int
    job: int
    walk: int
    soonest: int


def optimise(snapshot: Snapshot, costs: Costs, max_nodes: int) -> Plan | None:
    """The best plan found within the node limit, or None if the solver has none."""
    from scipy.optimize import Bounds, LinearConstraint, milp

    model = _Model(snapshot)
    rows, floors, ceilings = zip(*model.constraints(), strict=True)
    matrix = np.zeros((len(rows), model.size))
    for number, row in enumerate(rows):
        matrix[number, list(row)] = list(row.values())
    with warnings.catch_warnings():
        # SciPy warns as it hands HiGHS an option that it does not know itself.
        warnings.filterwarnings("ignore", "Unrecognized options")
        result = milp(
            model.objective(costs),
            integrality=[int(n < len(model.ways)) for n in range(model.size)],
            bounds=Bounds(*model.bounds()),
            constraints=LinearConstraint(matrix, floors, ceilings),
            options={"node_limit": max_nodes, "mip_rel_gap": 0.0, **_QUICK},
        )
    # The node limit gives the status "other", with the best plan so far.
    if result.status in (_INFEASIBLE, _UNBOUNDED) or result.x is None:
        return None
    return model.plan(result.x)


_INFEASIBLE, _UNBOUNDED = 2, 3
# On problems this small, these heuristics cost more than the whole search.
_QUICK = {
    "mip_heuristic_run_feasibility_jump": False,
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_root_reduced_cost": False,
}


class _Model:
    """The variables are the ways (0 or 1), then each job's pick-up time, then each job's lateness."""

    def __init__(self, snapshot: Snapshot) -> None:
        self.snapshot = snapshot
        self.jobs = jobs = snapshot.jobs
        self.zero = min(worker.free_at for worker in snapshot.workers)
        self.ways = self._first_ways()
        self.soonest = [
            max(min(way.soonest for way in self.ways if (way.job, way.role) == (n, role)) for role in job.roles)
            for n, job in enumerate(jobs)
        ]
        self.ways += self._later_ways()
        longest_walks = [max(way.walk for way in self.ways if way.job == n) for n in range(len(jobs))]
        last_free = max(*(job.ready for job in jobs), *(worker.free_at for worker in snapshot.workers))
        self.horizon = last_free + sum(longest_walks) + sum(job.duration for job in jobs)
        self.start = len(self.ways)
        self.late = self.start + len(jobs)
        self.size = self.late + len(jobs)

    def _first_ways(self) -> list[_Way]:
        ways = []
        for n, job in enumerate(self.jobs):
            for source, worker in enumerate(self.snapshot.workers):
                if worker.role in job.roles:
                    walk = self.snapshot.walk(worker.place, job.origin)
                    ways.append(_Way(worker.role, True, source, n, walk, max(job.ready, worker.free_at + walk)))
        return ways

    def _later_ways(self) -> list[_Way]:
        ways = []
        for n, job in enumerate(self.jobs):
            for source, before in enumerate(self.jobs):
                walk = self.snapshot.walk(before.destination, job.origin)
                soonest = self.soonest[source] + before.duration + walk
                shared = [role for role in job.roles if role in before.roles and source != n]
                ways += [_Way(role, False, source, n, walk, max(job.ready, soonest)) for role in shared]
        return ways

    def _minutes(self, time: int) -> float:
        """The solver's tolerances suit minutes better than milliseconds."""
        return (time - self.zero) / MINUTE

    def objective(self, costs: Costs) -> list[float]:
        walking = [costs.empty_walking * way.walk / MINUTE for way in self.ways]
        return walking + [costs.waiting] * len(self.jobs) + [costs.lateness] * len(self.jobs)

    def bounds(self) -> tuple[list[float], list[float]]:
        jobs, ways = len(self.jobs), len(self.ways)
        lower = [0.0] * ways + [self._minutes(time) for time in self.soonest] + [0.0] * jobs
        return lower, [1.0] * ways + [self._minutes(self.horizon)] * jobs + [np.inf] * jobs

    def constraints(self) -> list[tuple[dict[int, float], float, float]]:
        into, out_of = defaultdict(list), defaultdict(list)
        for n, way in enumerate(self.ways):
            into[way.job, way.role].append(n)
            out_of[way.role, way.first, way.source].append(n)
        rows: list[tuple[dict[int, float], float, float]]
        rows = [(dict.fromkeys(ways, 1.0), 0, 1) for ways in out_of.values()]
        for (job, _), ways in into.items():
            due = self.jobs[job].due
            soonest = {n: max(self.ways[n].soonest, self.soonest[job]) for n in ways}
            rows.append((dict.fromkeys(ways, 1.0), 1, 1))
            rows.append(({self.start + job: 1} | {n: -self._minutes(soonest[n]) for n in ways}, 0, np.inf))
            # Implied for whole numbers, but it tightens the relaxation a great deal.
            rows.append(({self.late + job: 1} | {n: -max(0, soonest[n] - due) / MINUTE for n in ways}, 0, np.inf))
        for n, each in enumerate(self.jobs):
            rows.append(({self.start + n: 1, self.late + n: -1}, -np.inf, self._minutes(each.due)))
        for n, way in enumerate(self.ways):
            if not way.first:
                gap = (self.jobs[way.source].duration + way.walk) / MINUTE
                slack = (self.horizon - self.soonest[way.job]) / MINUTE + gap
                row = {self.start + way.job: 1, self.start + way.source: -1, n: -slack}
                rows.append((row, gap - slack, np.inf))
        return rows

    def plan(self, values: np.ndarray) -> Plan | None:
        """Only the routes are read from the solver: the times are worked out again, exactly."""
        chosen = {(way.job, way.role): way for n, way in enumerate(self.ways) if values[n] > 0.5}
        diary = Diary(self.snapshot)
        done_by: dict[tuple[int, str], int] = {}
        for job in sorted(range(len(self.jobs)), key=lambda n: values[self.start + n]):
            for role in self.jobs[job].roles:
                # HiGHS has been known to call an answer optimal that breaks a constraint.
                way = chosen.get((job, role))
                if way is None or (not way.first and (way.source, role) not in done_by):
                    return None
                done_by[job, role] = way.source if way.first else done_by[way.source, role]
            diary.book(job, tuple(done_by[job, role] for role in self.jobs[job].roles))
        return diary.plan
