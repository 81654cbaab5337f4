"""A line of ten benches in labfed, in SimPy written by hand, and in Ciw.

Each bench has three people and is 85% busy. 30,000 specimens pass, and each stage of each is recorded. labfed is timed
through `labfed.run`, so its time also covers checking the scenario, the hand-offs, the tables, the summary and the
files. The others only simulate. Imports are left out of all three.
"""

import os
import random
import statistics
import subprocess
import sys
from collections.abc import Callable, Iterator

import simpy
from measuring import cpu_seconds

import labfed

BENCHES, PEOPLE, BUSY, SPECIMENS = 10, 3, 0.85, 30_000
WORK = 5.0  # minutes
GAP = WORK / PEOPLE / BUSY
LENGTH = round(SPECIMENS * GAP)
# By Erlang's formula, each bench takes 2.62 times its work. One run is within about a tenth of that.
TURNAROUND = BENCHES * WORK * 2.62


def in_labfed() -> float:
    """The mean minutes from the first bench to the end, as the other two give."""
    names = [f"bench{number}" for number in range(BENCHES)]
    stations = {
        name: {"type": "manual", "staff": f"at_{name}", "hands_on": f"exponential({WORK}) min"} for name in names
    }
    scenario = {
        "start": "2026-01-05",
        "duration": f"{LENGTH} min",
        "federates": {
            "wards": {"unit": "source", "streams": {"all_day": {"rate": f"{60 / GAP}/h", "tests": "test"}}},
            "lab": {
                "unit": "chemistry",
                "staff": {f"at_{name}": PEOPLE for name in names},
                "stations": stations,
                "tests": {"test": {"route": names}},
            },
        },
        "links": [{"from": "wards", "to": "lab"}],
    }
    return 60 * labfed.run(scenario, replications=1).value("lab", "all", "turnaround")


def in_simpy() -> float:
    environment, dice = simpy.Environment(), random.Random(1)
    benches = [simpy.Resource(environment, PEOPLE) for _ in range(BENCHES)]
    stages, turnarounds = [], []

    def specimen(number: int) -> Iterator[simpy.Event]:
        came = environment.now
        for place, bench in enumerate(benches):
            asked = environment.now
            with bench.request() as turn:
                yield turn
                started = environment.now
                yield environment.timeout(dice.expovariate(1 / WORK))
            stages.append((number, place, asked, started, environment.now))
        turnarounds.append(environment.now - came)

    def arrivals() -> Iterator[simpy.Event]:
        for number in range(2 * SPECIMENS):
            yield environment.timeout(dice.expovariate(1 / GAP))
            environment.process(specimen(number))

    environment.process(arrivals())
    environment.run(LENGTH)
    return statistics.fmean(turnarounds)


def in_ciw() -> float:
    import ciw

    ciw.seed(1)
    network = ciw.create_network(
        arrival_distributions=[ciw.dists.Exponential(1 / GAP), *[None] * (BENCHES - 1)],
        service_distributions=[ciw.dists.Exponential(1 / WORK)] * BENCHES,
        routing=[[float(to == place + 1) for to in range(BENCHES)] for place in range(BENCHES)],
        number_of_servers=[PEOPLE] * BENCHES,
    )
    simulation = ciw.Simulation(network)
    simulation.simulate_until_max_time(LENGTH)
    return BENCHES * statistics.fmean(stage.exit_date - stage.arrival_date for stage in simulation.get_all_records())


def line_in_labfed(samples: int) -> list[float]:
    """CPU, as a multiple of SimPy's."""
    return _against_simpy(in_labfed, samples)


def line_in_labfed_uncompiled(samples: int) -> list[float]:
    """The same, in a process that passes the compiled files over."""
    command, uncompiled = [sys.executable, __file__, str(samples)], os.environ | {"LABFED_COMPILED": "no"}
    return [float(ratio) for ratio in subprocess.check_output(command, env=uncompiled, text=True).split()]


def line_in_ciw(samples: int) -> list[float]:
    """CPU, as a multiple of SimPy's."""
    return _against_simpy(in_ciw, min(samples, 3))


ROWS = {line_in_labfed: "at most 0.5", line_in_labfed_uncompiled: "at most 1.25", line_in_ciw: ""}


def _against_simpy(model: Callable[[], float], samples: int) -> list[float]:
    for each in (model, in_simpy):
        assert abs(each() / TURNAROUND - 1) < 0.15, f"{each.__name__} is not the line that it should be"
    return [cpu_seconds(model) / cpu_seconds(in_simpy) for _ in range(samples)]


if __name__ == "__main__":
    print(*line_in_labfed(int(sys.argv[1])))
