"""Prints the table of docs/speed.md. Name some rows, or parts of their names, to run only those."""

import argparse
import importlib
import os
import platform
import statistics

from measuring import yardstick

MODULES = (
    "line_speed",
    "simulation_speed",
    "chemistry_speed",
    "federation_speed",
    "coarse_speed",
    "export_reading",
    "report_speed",
)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("rows", nargs="*", default=[""])
    parser.add_argument("--samples", type=int, default=5)
    options = parser.parse_args()
    print(f"{platform.platform()}, {os.cpu_count()} cores, Python {platform.python_version()}")
    print(f"One yardstick: {yardstick():.2f} s\n\n| row | median | range | target | |\n| --- | --- | --- | --- | --- |")
    for module in MODULES:
        for row, target in importlib.import_module(module).ROWS.items():
            if any(part in row.__name__ for part in options.rows):
                samples = row(options.samples)
                median = statistics.median(samples)
                spread = f"{min(samples):.3g} to {max(samples):.3g}"
                print(
                    f"| {row.__name__} | {median:.3g} | {spread} | {target} | {verdict(median, target)} |", flush=True
                )


def verdict(figure: float, target: str) -> str:
    """`target` is "at most N", "at least N", or empty."""
    if not target:
        return ""
    bound = float(target.split()[-1])
    return "met" if (figure <= bound if "most" in target else figure >= bound) else "missed"


if __name__ == "__main__":
    main()
