"""The time to draw a report, and its size."""

import tempfile

from measuring import command, yardstick

import labfed


def hospital_report(samples: int) -> list[float]:
    """The whole command `labfed report` for `hospital` with its five replications: CPU, in yardsticks."""
    with tempfile.TemporaryDirectory() as folder:
        labfed.run("hospital", out=folder, deploy="inline", report=False)
        return [command("report", folder).cpu / yardstick() for _ in range(samples)]


def year_long_report(samples: int) -> list[float]:
    """The report of a year of `hospital`, in MB."""
    with tempfile.TemporaryDirectory() as folder:
        results = labfed.run("hospital", out=folder, changes={"duration": "52 weeks"}, replications=1)
        return [(results.folder / "report.html").stat().st_size / 1e6]


ROWS = {hospital_report: "at most 3", year_long_report: "at most 8"}
