"""Reading a CSV export of a million rows. Each reading is a process of its own, and includes its imports."""

import tempfile
from functools import cache
from pathlib import Path

from measuring import Cost, python, yardstick

from labfed.fitting.lis.example import example_export

ROWS_A_YEAR = 125_000  # of the example export, at its own scale
READ = (
    "import sys, labfed.reading.lis.specimens as e; assert e.read_export(sys.argv[1]).rows.height == int(sys.argv[2])"
)


def export_of_a_million_rows(samples: int = 5, scale: float = 1) -> list[float]:
    """CPU time over all threads, in yardsticks."""
    return [large.cpu / unit for large, _, unit in _measured(samples, scale)]


def export_memory(samples: int = 5, scale: float = 1) -> list[float]:
    """Peak memory in MB."""
    return [large.megabytes for large, _, _ in _measured(samples, scale)]


def export_ten_times_the_rows(samples: int = 5, scale: float = 1) -> list[float]:
    """CPU time for a million rows, as a multiple of that for 100,000."""
    return [large.cpu / small.cpu for large, small, _ in _measured(samples, scale)]


ROWS = {export_of_a_million_rows: "at most 10", export_memory: "at most 1000", export_ten_times_the_rows: "at most 10"}


@cache
def _measured(samples: int, scale: float) -> list[tuple[Cost, Cost, float]]:
    large, small = round(1_000_000 * scale), round(100_000 * scale)
    with tempfile.TemporaryDirectory() as folder:
        for rows in (large, small):
            example_export(52, 1.2 * rows / ROWS_A_YEAR).head(rows).write_csv(Path(folder) / f"{rows}.csv")
        return [(_reading(folder, large), _reading(folder, small), yardstick()) for _ in range(samples)]


def _reading(folder: str, rows: int) -> Cost:
    return python(folder, "-c", READ, f"{rows}.csv", str(rows))
