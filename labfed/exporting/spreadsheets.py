"""An Excel workbook, and CSV files that Excel opens properly."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import polars as pl
from openpyxl import Workbook
from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
from openpyxl.styles import Alignment, Font
from openpyxl.utils import get_column_letter

from labfed.results.results import as_text

EXCEL_ROWS = 1_048_576
FIGURES = ("mean", "difference", "ci_low", "ci_high")
STAMP = "%Y-%m-%d %H:%M:%S%.3f"


def write_table(table: pl.LazyFrame, file: Path, *, for_excel: bool = True) -> None:
    """Durations become minutes, lists become text, and packed payloads are left out."""
    columns = []
    for name, kind in table.collect_schema().items():
        column = pl.nth(table.collect_schema().names().index(name))
        if isinstance(kind, pl.Duration):
            column, name = column.dt.total_milliseconds() / 60_000, f"{name}_min"
        elif isinstance(kind, pl.List):
            column = as_text(column.list.join(" + "))
        elif kind == pl.String:
            column = as_text(column)
        if kind != pl.Binary:
            columns.append(column.alias(pl.select(as_text(pl.lit(name))).item()))
    # Without a byte-order mark Excel reads UTF-8 as the local code page.
    table.select(columns).sink_csv(file, include_bom=for_excel, datetime_format=STAMP)


def write_workbook(manifest: Mapping[str, Any], sheets: Mapping[str, pl.DataFrame], file: Path) -> None:
    book = Workbook()
    book.remove(book.active)
    for title, table in sheets.items():
        _add_figures(book.create_sheet(title), table)
    _add_about(book.create_sheet("About"), manifest)
    if manifest.get("warnings"):  # whoever opens it should meet them before any figure
        book.move_sheet("About", -len(sheets))
    book.save(file)


def _add_figures(sheet: Any, table: pl.DataFrame) -> None:
    for column, name in enumerate(table.columns, 1):
        _put(sheet, 1, column, name).font = Font(bold=True)
        longest = table[name].cast(pl.String).str.len_chars().max() if name not in FIGURES else 0
        sheet.column_dimensions[get_column_letter(column)].width = min(max(longest or 0, len(name), 8) + 4, 50)  # type: ignore[type-var, operator]
    for number, row in enumerate(table.iter_rows(named=True), 2):
        for column, (name, value) in enumerate(row.items(), 1):
            cell = _put(sheet, number, column, value)
            if name in FIGURES:
                cell.number_format = "0.0%" if row.get("unit") == "share" else "#,##0.00#"
    sheet.freeze_panes = "A2"
    sheet.auto_filter.ref = sheet.dimensions


def _add_about(sheet: Any, manifest: Mapping[str, Any]) -> None:
    rows = [
        ("Name", manifest.get("name")),
        *(("Warning", warning) for warning in manifest.get("warnings", [])),
        *((key.capitalize(), manifest[key]) for key in ("seed", "replications", "start", "written") if key in manifest),
        ("Intervals", "ci_low and ci_high bound a 95% confidence interval; they are empty with one replication."),
        *(("Note", notice) for notice in manifest.get("notices", [])),
    ]
    if manifest.get("kind") == "study":
        rows.append(("Comparison", "Its intervals are those of the paired difference from the baseline."))
    for number, (label, value) in enumerate(rows, 1):
        _put(sheet, number, 1, label).font = Font(bold=True)
        _put(sheet, number, 2, value).alignment = Alignment(wrap_text=True, horizontal="left")
    sheet.column_dimensions["A"].width, sheet.column_dimensions["B"].width = 14, 110


def _put(sheet: Any, row: int, column: int, value: Any) -> Any:
    if isinstance(value, list | dict):
        value = str(value)
    if not isinstance(value, str):
        return sheet.cell(row, column, value)
    cell = sheet.cell(row, column, ILLEGAL_CHARACTERS_RE.sub("", value))
    cell.data_type = "s"
    if value.startswith(("=", "+", "-", "@")):
        cell.quotePrefix = True  # so that it stays text when someone edits the cell
    return cell
