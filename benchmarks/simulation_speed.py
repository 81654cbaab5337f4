"""The speed of the shipped labs, and how it grows. Each row returns the samples of one ratio."""

from collections.abc import Callable
from typing import Any

from measuring import command, cpu_seconds, wall_seconds, yardstick

from labfed import Scenario, load_scenario
from labfed.running.simulating import Simulator

ONE = ("run", "histopathology", "--replications", "1", "--no-report")


def histopathology_simulation(samples: int) -> list[float]:
    """Ten weeks, one replication inline: the CPU of the simulation, in yardsticks."""
    simulate = _simulation(load_scenario("histopathology"))
    return [cpu_seconds(simulate) / yardstick() for _ in range(samples)]


def histopathology_command(samples: int) -> list[float]:
    """The same as a whole command with --no-report: CPU, in yardsticks."""
    return [command(*ONE).cpu / yardstick() for _ in range(samples)]


def histopathology_memory(samples: int) -> list[float]:
    """That command's peak memory, in MB."""
    return [command(*ONE).megabytes for _ in range(samples)]


def hospital_simulation(samples: int) -> list[float]:
    """One replication of `hospital` inline: the CPU of the simulation, in yardsticks."""
    simulate = _simulation(load_scenario("hospital"))
    return [cpu_seconds(simulate) / yardstick() for _ in range(samples)]


def hospital_in_processes(samples: int) -> list[float]:
    """Its wall time in processes, as a multiple of that inline, start-up left out."""
    hospital = load_scenario("hospital")
    inline = _simulation(hospital)
    with Simulator(hospital.changed({"deploy": "processes"})) as processes:
        processes.outcome(1)
        return [wall_seconds(lambda: processes.outcome(1)) / wall_seconds(inline) for _ in range(samples)]


def study_on_two_cores(samples: int) -> list[float]:
    """The whole command for `extra-staff`, four replications: how many times faster on two cores than on one."""
    study = ("study", "extra-staff", "--replications", "4", "--no-report", "--jobs")
    return [command(*study, "1").wall / command(*study, "2").wall for _ in range(min(samples, 3))]


def ten_times_the_length(samples: int) -> list[float]:
    """The CPU of `histopathology` for a hundred weeks, as a multiple of that for ten."""
    usual = load_scenario("histopathology")
    return _ratios(usual.changed({"duration": "96 weeks"}), usual, samples)


def ten_times_the_length_memory(samples: int) -> list[float]:
    """The whole command's memory above that of a one-day run, for a hundred weeks as a multiple of ten."""
    day = ("--set", "warm_up=0", "--set", "duration=1 day", "--set", "follow_up=0")
    ratios = []
    for _ in range(min(samples, 2)):
        least, usual, long = (command(*ONE, *more).megabytes for more in (day, (), ("--set", "duration=96 weeks")))
        ratios.append((long - least) / (usual - least))
    return ratios


def ten_times_the_demand(samples: int) -> list[float]:
    """The CPU with ten times the demand, staff and machines, as a multiple of the usual."""
    return _ratios(_enlarged(10), load_scenario("histopathology"), samples)


def backlog_at_reporting(samples: int) -> list[float]:
    """The CPU for 59,000 specimens when one pathologist leaves over 50,000 waiting, as a multiple of a stable lab's."""
    stable = _enlarged(4)
    one = [{"days": "mon-fri", "from": "09:00", "to": "17:00"}]
    overloaded = stable.changed({"federates.histology.staff.histopathologist.shifts": one})
    assert _simulation(overloaded)().records["histology"]["held"] > 50_000
    return _ratios(overloaded, stable, samples)


def help_command(samples: int) -> list[float]:
    """`labfed --help`: CPU, in yardsticks."""
    return [command("--help").cpu / yardstick() for _ in range(samples)]


def check_command(samples: int) -> list[float]:
    """`labfed check hospital`: CPU, in yardsticks."""
    return [command("check", "hospital").cpu / yardstick() for _ in range(samples)]


# Each row, and its target.
ROWS = {
    histopathology_simulation: "at most 0.9",
    histopathology_command: "at most 2",
    histopathology_memory: "at most 260",
    hospital_simulation: "at most 3",
    hospital_in_processes: "at most 1",
    study_on_two_cores: "at least 1.8",
    ten_times_the_length: "at most 12",
    ten_times_the_length_memory: "at most 10",
    ten_times_the_demand: "at most 12",
    backlog_at_reporting: "at most 1.5",
    help_command: "at most 0.3",
    check_command: "at most 1",
}


def _simulation(scenario: Scenario) -> Callable[[], Any]:
    inline = scenario.changed({"deploy": "inline"})
    Simulator(inline.changed({"warm_up": 0, "duration": "1 h", "follow_up": 0})).outcome(1)  # for the imports
    return lambda: Simulator(inline).outcome(1)


def _ratios(large: Scenario, small: Scenario, samples: int) -> list[float]:
    slow, quick = _simulation(large), _simulation(small)
    return [cpu_seconds(slow) / cpu_seconds(quick) for _ in range(min(samples, 3))]


def _enlarged(times: int) -> Scenario:
    usual = load_scenario("histopathology")
    lab = usual.document.data["federates"]["histology"]
    staff = {
        role: {"shifts": [shift | {"count": shift["count"] * times} for shift in roster["shifts"]]}
        for role, roster in lab["staff"].items()
    }
    machines = {name: count * times for name, count in lab["machines"].items()}
    changes = {"source.scale": times, "histology.staff": staff, "histology.machines": machines}
    return usual.changed({f"federates.{key}": value for key, value in changes.items()})
