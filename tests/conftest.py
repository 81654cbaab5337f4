import os
import subprocess
import sys
import zipfile
from datetime import datetime, time
from pathlib import Path
from textwrap import dedent

import polars as pl
import pytest

from labfed.api import store_run
from labfed.errors import InputError
from labfed.results.results import Results
from labfed.scenario.overrides import Overrides
from labfed.scenario.scenario import Scenario, scenario_document


class TimedResults(Results):
    def minutes(self, table, column):
        """A column of times as minutes from the start. `table` is a name or a frame."""
        frame = self.tables[table] if isinstance(table, str) else table
        since = pl.col(column) - datetime.fromisoformat(self.manifest["start"])
        return frame.select(since.dt.total_milliseconds() / 60_000).to_series().to_list()


@pytest.fixture(scope="session", autouse=True)
def _calibrations_are_kept_apart(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("LABFED_CACHE", str(tmp_path_factory.mktemp("cache")))
        yield


@pytest.fixture
def load(tmp_path):
    """A scenario from YAML text (saved as bench.yaml), a dict, a path or a shipped name, with --set settings."""

    def load(source, *settings):
        if isinstance(source, str) and "\n" in source:
            (tmp_path / "bench.yaml").write_text(dedent(source).lstrip("\n"), encoding="utf-8")
            source = tmp_path / "bench.yaml"
        return Scenario(Overrides(settings=settings).applied(scenario_document(source)))

    return load


@pytest.fixture
def run(load, tmp_path_factory):
    def run(source, *settings, jobs=1):
        folder = tmp_path_factory.mktemp("results")
        return TimedResults(store_run(load(source, *settings), folder, jobs=jobs).folder)

    return run


@pytest.fixture
def refusal(load):
    def refusal(source, *settings):
        with pytest.raises(InputError) as error:
            load(source, *settings)
        return str(error.value)

    return refusal


@pytest.fixture
def cli(tmp_path):
    """The real command, run in the test's folder."""

    def cli(*arguments, timeout=300, **environment):
        command = [sys.executable, "-P", "-m", "labfed", *map(str, arguments)]
        environment = os.environ | {"PYTHONIOENCODING": "utf-8"} | environment
        return subprocess.run(
            command, cwd=tmp_path, capture_output=True, encoding="utf-8", timeout=timeout, env=environment
        )

    return cli


@pytest.fixture(scope="session")
def shared():
    folder = Path(__file__).resolve().parents[2] / "shared"
    if not (folder / "data").is_dir():
        pytest.skip("needs the reference data in ../shared")
    return folder


@pytest.fixture
def save_workbook():
    """Save typed cells as the path's ending says. A merged area is (top, bottom, left, right), from 0."""

    def save(path, rows, merged=()):
        {".xlsx": _save_xlsx, ".xls": _save_xls, ".ods": _save_ods}[path.suffix](path, rows, merged)
        return path

    return save


def _save_xlsx(path, rows, merged):
    import openpyxl

    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    for top, bottom, left, right in merged:
        book.active.merge_cells(None, top + 1, left + 1, bottom + 1, right + 1)
    book.save(path)


def _save_xls(path, rows, merged):
    import xlwt

    book = xlwt.Workbook()
    sheet = book.add_sheet("S", cell_overwrite_ok=True)
    for row, cells in enumerate(rows):
        for column, cell in enumerate(cells):
            style = "h:mm" if isinstance(cell, time) else "dd/mm/yyyy h:mm" if hasattr(cell, "year") else "General"
            if cell == "#REF!":
                sheet.row(row).set_cell_error(column, cell)
            elif cell is not None:
                sheet.write(row, column, cell, xlwt.easyxf(num_format_str=style))
    for area in merged:
        sheet.merge(*area)
    book.save(path)


def _save_ods(path, rows, merged):
    spans = {
        (
            top,
            left,
        ): f' table:number-rows-spanned="{bottom - top + 1}" table:number-columns-spanned="{right - left + 1}"'
        for top, bottom, left, right in merged
    }

    def cell(value, row, column):
        if value is None:
            covered = any(top <= row <= bottom and left <= column <= right for top, bottom, left, right in merged)
            return "<table:covered-table-cell/>" if covered else "<table:table-cell/>"
        tag = f"<table:table-cell{spans.get((row, column), '')} office:value-type="
        if value == "#REF!":
            return f'{tag}"string" office:string-value="" calcext:value-type="error"/>'
        if isinstance(value, str):
            return f'{tag}"string"><text:p>{value}</text:p></table:table-cell>'
        if isinstance(value, time):
            return f'{tag}"time" office:time-value="PT{value:%HH%MM%SS}"/>'
        if hasattr(value, "year"):
            return f'{tag}"date" office:date-value="{value.isoformat()}"/>'
        return f'{tag}"float" office:value="{value}"/>'

    lines = (
        "".join(cell(value, row, at) for at, value in enumerate(cells or [None])) for row, cells in enumerate(rows)
    )
    table = "".join(f"<table:table-row>{line}</table:table-row>" for line in lines)
    space = "urn:oasis:names:tc:opendocument:xmlns"
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", f'<manifest:manifest xmlns:manifest="{space}:manifest:1.0"/>')
        archive.writestr(
            "content.xml",
            f'<office:document-content xmlns:office="{space}:office:1.0" xmlns:table="{space}:table:1.0" '
            f'xmlns:text="{space}:text:1.0"><office:body><office:spreadsheet><table:table table:name="S">'
            f"{table}</table:table></office:spreadsheet></office:body></office:document-content>",
        )
