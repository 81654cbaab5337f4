"""A made-up laboratory export, for the manual, the tests and the benchmark. Every figure in it is assumed."""

from datetime import datetime
from pathlib import Path

import numpy as np
import polars as pl

from labfed.errors import InputError
from labfed.new_files import write_files

START = datetime(2026, 1, 5)
# Specimens an hour from 08:00 to 17:00 on weekdays, at other times, and the share that is urgent.
SITES = {"Emergency": (3.0, 2.0, 0.7), "Wards": (6.0, 0.5, 0.15), "Outpatients": (5.0, 0.0, 0.0)}
PANELS = {("NA", "K", "CREA"): 0.5, ("NA", "K", "CREA", "CRP"): 0.2, ("TSH",): 0.2, ("TROP",): 0.1}
MEDIAN_MINUTES = {"STAT": 45, "Routine": 150}
CANCELLED = 0.02


def example_export(weeks: int = 8, scale: float = 1, seed: int = 1) -> pl.DataFrame:
    """A row for each test, as text, with dates written day first."""
    rng = np.random.default_rng(seed)
    specimens = pl.concat(_site(site, weeks, scale, rng) for site in SITES).sort("minute", maintain_order=True)
    size = specimens.height
    panels = pl.Series([list(panel) for panel in PANELS])
    rows = specimens.with_columns(
        number=pl.int_range(size) + 100_001,
        patient=rng.integers(1_000_000, 1_000_000 + size, size),
        test=panels.gather(rng.choice(len(PANELS), size, p=list(PANELS.values()))),
        wait=pl.col("priority").replace_strict(MEDIAN_MINUTES) * rng.lognormal(0, 0.5, size),
        done=rng.random(size) > CANCELLED,
    ).explode("test")

    def stamp(minutes: pl.Expr) -> pl.Expr:
        return (START + pl.duration(seconds=(minutes * 60).cast(pl.Int64))).dt.strftime("%d/%m/%Y %H:%M:%S")

    return rows.select(
        pl.format("S{}", "number").alias("Lab No"),
        pl.format("MRN{}", "patient").alias("Hospital No"),
        pl.col("site").alias("Location"),
        pl.col("priority").alias("Priority"),
        pl.col("test").alias("Test Code"),
        stamp(pl.col("minute")).alias("Collected"),
        pl.when("done").then(stamp(pl.col("minute") + pl.col("wait"))).alias("Authorised"),
        pl.when("done").then(pl.lit("Final")).otherwise(pl.lit("Cancelled")).alias("Status"),
    )


def write_example(file: Path, force: bool = False) -> None:
    if file.suffix.lower() != ".csv":
        raise InputError(f"{file}: the made-up export is CSV. Give it a name that ends in .csv.")
    if file.exists() and not force:
        raise InputError(f"{file}: this file exists. Choose another name, or replace it with --force.")
    write_files({file: example_export().write_csv}, force)


def _site(site: str, weeks: int, scale: float, rng: np.random.Generator) -> pl.DataFrame:
    by_day, otherwise, urgent = SITES[site]
    hours = np.arange(weeks * 168)
    is_day = (hours % 168 < 120) & (hours % 24 >= 8) & (hours % 24 < 17)
    hours = hours.repeat(rng.poisson(np.where(is_day, by_day, otherwise) * scale))
    return pl.DataFrame(
        {
            "minute": (hours + rng.random(len(hours))) * 60,
            "site": site,
            "priority": np.where(rng.random(len(hours)) < urgent, "STAT", "Routine"),
        }
    )
