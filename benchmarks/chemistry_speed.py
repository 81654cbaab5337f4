"""The speed of the chemistry lab. Each row returns the samples of one ratio."""

from measuring import cpu_seconds, yardstick

from labfed import load_scenario
from labfed.running.simulating import Simulator

_STATIONS = "federates.chemistry.stations"


def chemistry_simulation(samples: int) -> list[float]:
    """One replication of `chemistry` inline: the CPU of the simulation, in yardsticks."""
    simulator = Simulator(load_scenario("chemistry"))
    return [cpu_seconds(lambda: simulator.outcome(1)) / yardstick() for _ in range(samples)]


def backlog_in_chemistry(samples: int) -> list[float]:
    """The CPU of `chemistry` for 100 weeks when slow instruments leave 50,000 waiting, as a multiple of the usual."""
    usual = load_scenario("chemistry").changed({"duration": "97 weeks"})
    slow = {
        f"{_STATIONS}.analyser.unload": "2 h",
        f"{_STATIONS}.immulite.processing_capacity": 1,
        f"{_STATIONS}.immulite.incubation": "3 h",
        f"{_STATIONS}.lcms_1.batching.max": 2,
    }
    stable, overloaded = Simulator(usual), Simulator(usual.changed(slow))
    assert overloaded.outcome(1).records["chemistry"]["held"] > 50_000
    return [
        cpu_seconds(lambda: overloaded.outcome(1)) / cpu_seconds(lambda: stable.outcome(1))
        for _ in range(min(samples, 3))
    ]


# Each row, and its target.
ROWS = {chemistry_simulation: "", backlog_in_chemistry: "at most 1.5"}
