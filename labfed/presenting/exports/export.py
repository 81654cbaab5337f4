"""Which files each format writes, and where."""

from functools import partial
from pathlib import Path

import polars as pl

from labfed.errors import InputError
from labfed.new_files import Writer, write_files
from labfed.presenting.exports.event_logs import animation_log, animation_positions, mining_log, write_xes
from labfed.presenting.exports.files import FILES, FOLDER
from labfed.presenting.exports.spreadsheets import EXCEL_ROWS, write_table, write_workbook
from labfed.presenting.findings import findings_of, open_results
from labfed.results.results import Results
from labfed.results.tables import SAMPLES
from labfed.studies.results import StudyResults
from units.parameters.base import unknown


def export_results(
    folder: Path, to: str, out: Path | None = None, *, replication: int | None = None, force: bool = False
) -> tuple[list[Path], list[str]]:
    """The files written, and notices. `out` is a folder, or a file where it has the format's ending."""
    to = {"excel": "xlsx"}.get(to.lower(), to.lower())
    if to not in FILES:
        raise InputError(f"--to: {unknown('format', to, FILES)}")
    results, out = Results(folder), out or folder / FOLDER
    is_file = out.suffix.lower() in (".xlsx", ".csv", ".xes")
    if is_file and out.suffix.lower() != Path(FILES[to]).suffix:
        wanted = f"a folder, or a file such as {FILES[to]}" if FILES[to] else "a folder"
        raise InputError(f"--out: {out} does not suit --to {to}. Name {wanted}.")
    file, notices = out if is_file else out / FILES[to], list[str]()
    if to == "xlsx":
        if replication is not None:
            raise InputError("--replication: the workbook holds means over all replications. Leave this out.")
        writers = {file: _workbook(results)}
    elif to == "csv":
        writers = _tables(results, out, replication, notices)
    else:
        writers = _logs(results, to, file, replication, notices)
    for path in writers:
        if path.resolve().parent == folder.resolve() and path.name in results.manifest.get("files", ["summary.csv"]):
            raise InputError(f"{path}: this is one of the results. Choose another folder with --out.")
    return write_files(writers, force), notices


def _figures(results: Results) -> dict[str, pl.DataFrame]:
    if results.manifest.get("kind") != "study":
        return {"summary": results.summary}
    study = StudyResults(results.folder)
    return {"comparison": study.comparison, "summary": study.summary}


def _workbook(results: Results) -> Writer:
    sheets = {name.capitalize(): table for name, table in _figures(results).items()}
    if "Comparison" in sheets:  # beside a mean, a bare ci_low would be read as the mean's
        sheets["Comparison"] = sheets["Comparison"].rename({end: f"difference_{end}" for end in ("ci_low", "ci_high")})
    if any(table.height >= EXCEL_ROWS for table in sheets.values()):
        raise InputError(f"{results.folder}: there are more figures than an Excel sheet has rows. Use --to csv.")
    return partial(write_workbook, findings_of(open_results(results.folder)), sheets)


def _tables(results: Results, out: Path, replication: int | None, notices: list[str]) -> dict[Path, Writer]:
    tables = {name: table.lazy() for name, table in _figures(results).items()}
    if results.manifest.get("kind") == "study":
        notices.append(f"Each variant's own tables are exported from its folder in {results.folder / 'variants'}.")
    for name in (name for name in results.tables if name != SAMPLES):
        table = results.tables.scan(name)
        if replication is not None and "replication" in table.collect_schema():
            table = table.filter(pl.col("replication").is_in(_replications(results, replication)))
        if table.select(pl.len()).collect().item() >= EXCEL_ROWS:
            notices.append(f"{name}.csv has more rows than Excel shows. --replication N exports fewer.")
        tables[Path(name).name] = table
    return {out / f"{name}.csv": partial(write_table, table) for name, table in tables.items()}


def _logs(results: Results, to: str, file: Path, replication: int | None, notices: list[str]) -> dict[Path, Writer]:
    if results.manifest.get("kind") == "study":
        first = min(results.folder.glob("variants/*"), default=results.folder / "variants")
        raise InputError(f"{results.folder}: an event log comes from one variant. Name its folder, such as {first}.")
    if "stages" not in results.tables:
        raise InputError(f"{results.folder}: no specimen's events were kept. Repeat the study with --tables first.")
    numbers = _replications(results, replication)
    if to == "xes":
        return {file: partial(write_xes, results, numbers)}
    if to == "pm4py":
        log = pl.concat((mining_log(results, number) for number in numbers), parallel=False)
        return {file: partial(write_table, log, for_excel=False)}
    if len(numbers) > 1:
        notices.append(f"vidigi animates one replication: this is the first of {len(numbers)}. See --replication.")
    log = animation_log(results, numbers[0])
    return {
        file: partial(write_table, log, for_excel=False),
        file.with_stem(f"{file.stem}-positions"): partial(write_table, animation_positions(log), for_excel=False),
    }


def _replications(results: Results, wanted: int | None) -> list[int]:
    numbers = results.manifest.get("table_replications") or list(range(1, results.manifest["replications"] + 1))
    if wanted is not None and wanted not in numbers:
        raise InputError(f"--replication: there are tables for replications 1 to {numbers[-1]}, not {wanted}.")
    return numbers if wanted is None else [wanted]
