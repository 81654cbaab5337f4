"""Breakdowns that are too rare for a run to show, and yet long enough to matter.

No interval can cover what no replication met. An outage of length r, once in a time B, adds about r² / 2B to the mean
wait of what needs that machine, before any backlog.
"""

from typing import NamedTuple

from labfed.results.left_out import Groups
from labfed.scenario.scenario import Scenario
from units.parameters.distributions import variance_of
from units.parameters.quantities import HOUR

# In all the replications together.
ENOUGH = 10
# A share of the lab's mean turnaround.
_MATTERS = 0.02


class RareBreakdown(NamedTuple):
    """How many are `expected` in all the replications, and the hours that they would add to the mean wait."""

    federate: str
    machine: str
    expected: float
    adds: float


def rare_breakdowns(scenario: Scenario, groups: Groups, replications: int) -> list[RareBreakdown]:
    """Those that could matter."""
    found = []
    for name, member in scenario.members.items():
        whole = groups.get(name, {}).get("all")
        for machine, (count, between, repair) in member.parameters._random_breakdowns().items():
            expected = replications * count * scenario.file.duration / (between.mean + repair.mean)
            # Twins share the work, so each holds up only its own part of it.
            adds = (repair.mean**2 + variance_of(repair)) / 2 / (between.mean + repair.mean) / HOUR / max(count, 1)
            if whole and 0 < expected < ENOUGH and adds > _MATTERS * whole.mean:
                found.append(RareBreakdown(name, machine, expected, adds))
    return found
