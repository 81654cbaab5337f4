"""The yardstick, and ways to time a piece of work against it."""

import gc
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from typing import NamedTuple

import simpy

# An installed package has its bytecode, so a command must not be timed compiling ours again.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)

# A small parent, because a child's peak memory starts from that of the process that spawned it.
_WATCHER = """
import resource, subprocess, sys, time
began = time.perf_counter()
subprocess.run(sys.argv[1:], check=True, stdout=subprocess.DEVNULL)
used = resource.getrusage(resource.RUSAGE_CHILDREN)
peak = used.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
print(time.perf_counter() - began, used.ru_utime + used.ru_stime, peak / 1e6)
"""


def yardstick() -> float:
    """The CPU seconds that SimPy takes for a million bare timeouts, in a hundred processes."""
    environment = simpy.Environment()

    def ticker(gap: float) -> Iterator[simpy.Event]:
        for _ in range(10_000):
            yield environment.timeout(gap)

    for number in range(100):
        environment.process(ticker(1 + number / 1000))
    return cpu_seconds(environment.run)


def cpu_seconds(work: Callable[[], object]) -> float:
    gc.collect()
    began = time.process_time()
    work()
    return time.process_time() - began


def wall_seconds(work: Callable[[], object]) -> float:
    gc.collect()
    began = time.perf_counter()
    work()
    return time.perf_counter() - began


class Cost(NamedTuple):
    wall: float
    cpu: float
    megabytes: float


def command(*arguments: str) -> Cost:
    """One whole `labfed` command, in an empty folder."""
    with tempfile.TemporaryDirectory() as folder:
        return python(folder, "-m", "labfed", *arguments)


def python(folder: str, *arguments: str) -> Cost:
    watched = [sys.executable, "-c", _WATCHER, sys.executable, *arguments]
    return Cost(*map(float, subprocess.check_output(watched, cwd=folder, text=True).split()))
