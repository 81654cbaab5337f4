"""Reading a million-row CSV export: CPU time in yardsticks, peak memory, and growth from 100,000 rows.

Each reading is a process of its own, so that its memory is its own. Its time includes the imports.
"""

import argparse
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

import psutil
import simpy

from labfed.fitting.example import example_export

ROWS_A_WEEK = 2400  # of the example export, at its own scale
READ = """
import sys, time
from labfed.reading.export import read_export
assert read_export(sys.argv[1]).rows.height == int(sys.argv[2])
print(time.process_time())
"""


def yardstick() -> float:
    """The CPU seconds that SimPy takes for a million bare timeouts."""
    environment = simpy.Environment()

    def ticker(gap: float) -> Iterator[simpy.Event]:
        for _ in range(10_000):
            yield environment.timeout(gap)

    for number in range(100):
        environment.process(ticker(1 + number / 1000))
    began = time.process_time()
    environment.run()
    return time.process_time() - began


def reading(file: Path, rows: int) -> tuple[float, float]:
    """CPU seconds over all threads, and the peak of resident memory in GB."""
    process = psutil.Popen([sys.executable, "-c", READ, str(file), str(rows)], stdout=subprocess.PIPE)
    peak = 0
    while process.poll() is None:
        peak = max(peak, process.memory_info().rss)
        time.sleep(0.005)
    return float(process.stdout.read()), peak / 1e9


def measure(samples: int = 3, scale: float = 1) -> dict[str, list[float]]:
    large, small = round(1_000_000 * scale), round(100_000 * scale)
    found: dict[str, list[float]] = {"yardsticks": [], "GB": [], "growth": []}
    with tempfile.TemporaryDirectory() as folder:
        files = {rows: Path(folder) / f"{rows}.csv" for rows in (large, small)}
        for rows, file in files.items():
            example_export(52, 1.2 * rows / ROWS_A_WEEK / 52).head(rows).write_csv(file)
        for _ in range(samples):
            seconds, memory = reading(files[large], large)
            found["yardsticks"].append(seconds / yardstick())
            found["GB"].append(memory)
            found["growth"].append(seconds / reading(files[small], small)[0])
    return found


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--samples", type=int, default=3)
    parser.add_argument("--scale", type=float, default=1)
    targets = {"yardsticks": "at most 10", "GB": "at most 1", "growth": "10 is linear, for ten times the rows"}
    for name, values in measure(**vars(parser.parse_args())).items():
        print(f"{name}: {statistics.median(values):.2f} ({min(values):.2f} to {max(values):.2f}); {targets[name]}")
