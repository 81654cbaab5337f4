"""Each resource's load, from rates and rosters alone."""

from math import inf

from labfed.scenario.scenario import Scenario
from units.parameters.unit import Workload


def workloads_of(scenario: Scenario) -> dict[tuple[str, str], Workload]:
    """The time that is needed and available, by federate and resource."""
    return {
        (name, resource): workload
        for name, member in scenario.members.items()
        for resource, workload in member.parameters.workloads(scenario.demand(name)).items()
    }


def load(workload: Workload) -> float:
    """The share of its hours that a resource is asked for."""
    if workload.available:
        return workload.needed / workload.available
    return inf if workload.needed else 0
