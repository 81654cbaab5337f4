import json
import socket
import subprocess
import sys
import time
from itertools import count

import pytest

LABFED = [sys.executable, "-P", "-m", "labfed"]

BENCH = """
start: 2026-01-05
duration: 2 days
replications: 2
liveness_limit: 2 s
join_limit: 2 min
federates:
  wards: {unit: source, streams: {routine: {rate: 6/h}}}
  lab: {unit: "slow_lab:Lab", pause: 0}
links:
  - {from: wards, to: lab, delay: 5 min}
"""
LAB = """
import time

from units.parameters.unit import UnitParameters
from units.unit import BaseUnit


class Lab(BaseUnit):
    class Parameters(UnitParameters):
        pause: float

    def pathway(self, specimen):
        if self.parameters.pause:
            print("working", flush=True)
            time.sleep(self.parameters.pause)
        yield self.clock.timeout(60_000)
"""


class Started:
    """A command that runs in the background, with all that it prints in a file."""

    def __init__(self, command, folder, log):
        self.log = log
        with log.open("wb") as output:
            self.process = subprocess.Popen(list(map(str, command)), cwd=folder, stdout=output, stderr=output)

    @property
    def output(self):
        return self.log.read_text(encoding="utf-8", errors="replace")

    def says(self, text):
        deadline = time.monotonic() + 120
        while (running := self.process.poll() is None) and text not in self.output and time.monotonic() < deadline:
            time.sleep(0.05)
        assert text in self.output, (running, self.output)
        return self

    def ends(self, status, text="", within=180):
        assert self.process.wait(within) == status, self.output
        return self.says(text)


@pytest.fixture
def start(tmp_path):
    started, numbers = [], count()

    def start(*arguments, program=LABFED, host=()):
        started.append(Started([*host, *program, *arguments], tmp_path, tmp_path / f"{next(numbers)}.log"))
        return started[-1]

    yield start
    for each in started:
        each.process.kill()
        each.process.wait()


@pytest.fixture
def bench(tmp_path):
    """A source and a lab of the user's own, which takes `pause` real seconds over each specimen."""
    (tmp_path / "slow_lab.py").write_text(LAB, encoding="utf-8")
    (tmp_path / "bench.yaml").write_text(BENCH, encoding="utf-8")
    return tmp_path / "bench.yaml"


@pytest.fixture
def address():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return f"127.0.0.1:{probe.getsockname()[1]}"


@pytest.fixture
def manifest(tmp_path):
    return lambda: json.loads((tmp_path / "out" / "manifest.json").read_text(encoding="utf-8"))
