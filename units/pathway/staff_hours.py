"""Shares an ordinary week's work out among the roles that may do it."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from itertools import combinations, pairwise

from units.kernel.opening import Levels
from units.parameters.quantities import HOUR, WEEK
from units.parameters.rosters import Roster
from units.parameters.unit import Workload
from units.pathway.steps import Need, roles_for

Staff = dict[str, Roster]
# Hours a week, by the people whom the work needs at once.
Work = Mapping[tuple[Need, ...], float]


def shared_out(staff: Staff, hours: Mapping[str, float], work: Work) -> dict[str, Workload]:
    """Work that several roles may do goes to the least loaded, after the work that fewer may do."""
    by_need: dict[Need, float] = defaultdict(float)
    for needs, time in work.items():
        for need in needs:
            by_need[need] += time
    does = dict.fromkeys(hours, 0.0)
    for need in sorted(by_need, key=lambda need: (len(roles_for(staff, need)), _text(need))):
        roles = roles_for(staff, need)
        able = [role for role in roles if hours[role]]
        if not able:
            does |= {role: does[role] + by_need[need] / len(roles) for role in roles}
        while able:
            level = (by_need[need] + sum(does[role] for role in able)) / sum(hours[role] for role in able)
            busiest = max(able, key=lambda role: does[role] / hours[role])
            if does[busiest] / hours[busiest] <= level:
                does |= {role: level * hours[role] for role in able}
                break
            able.remove(busiest)
    return {role: Workload(does[role], hours[role]) for role in hours}


def team_workloads(staff: Staff, work: Work, roles: Mapping[str, Workload]) -> dict[str, Workload]:
    """Work for several people at once, where their hours together are tighter than any of their own."""
    workloads = {}
    for needs, time in work.items():
        if len(needs) > 1:
            levels = pairwise([*teams_on(staff, needs), (WEEK, 0)])
            together = sum(teams * (end - start) for (start, teams), (end, _) in levels) / HOUR
            members = [roles[role] for need in needs for role in roles_for(staff, need) if roles[role].available]
            if all(round(time * each.available - each.needed * together, 6) > 0 for each in members):
                workloads[" + ".join(map(_text, needs))] = Workload(time, together)
    return workloads


def teams_on(staff: Staff, needs: Sequence[Need]) -> Levels:
    """How many tasks that need all these people at once can be staffed, from each time of the week."""
    able = [roles_for(staff, need) for need in needs]
    rosters = {role: dict(staff[role].weekly_levels()) for roles in able for role in roles}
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


def _text(need: Need) -> str:
    return need if isinstance(need, str) else " or ".join(need)
