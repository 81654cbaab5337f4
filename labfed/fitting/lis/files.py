"""A fit as files: the scenario, and beside it a folder of tables to edit in a spreadsheet."""

import re
from functools import partial
from pathlib import Path

import polars as pl

from labfed.fitting.lis.fit import ExportFit, stream
from labfed.new_files import Writer, write_files
from labfed.reading.document import dump
from labfed.reading.lis.specimens import USED
from labfed.results.results import write_csv


def tables_folder(out: Path) -> Path:
    return out.with_name(f"{out.stem}-tables")


def write_fit(fit: ExportFit, out: Path, force: bool = False) -> None:
    """Beside the sites' tables go the comparison and rows.csv, the rows that were unused or gave no turnaround."""
    folder, streams, stems = tables_folder(out), {}, set[str]()
    unused = fit.export.rows if "resulted" in fit.export.columns else fit.export.rows.with_columns(timing=None)
    unused = unused.filter((pl.col("fate") != USED) | pl.col("timing").is_not_null())
    tables = {"rows.csv": unused.select("row", pl.col("fate").cast(pl.String), no_turnaround="timing")}
    for number, site in enumerate(fit.sites, 1):
        stem = re.sub(r"\W+", "-", site.name).strip("-")[:60] or "site"
        stems.add(stem := f"{stem}-{number}" if stem in stems else stem)
        rates, tests = f"{stem}-rates.csv", f"{stem}-tests.csv"
        streams[site.name] = stream(site, f"{folder.name}/{rates}", f"{folder.name}/{tests}")
        tables |= {rates: site.rates} | ({} if site.tests is None else {tests: site.tests})
    if fit.comparison is not None:
        tables["comparison.csv"] = fit.comparison
    writers: dict[Path, Writer] = {folder / name: partial(write_csv, table) for name, table in tables.items()}
    write_files(writers | {out: dump(fit.scenario(streams))}, force)
    if force and fit.comparison is None:
        (folder / "comparison.csv").unlink(missing_ok=True)  # an earlier fit's
