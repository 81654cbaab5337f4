"""A hot start: one table with a column `stage`, or a workbook with a sheet for each stage."""

import re
from dataclasses import dataclass, field, replace
from itertools import islice
from pathlib import Path
from typing import Any

from labfed.errors import InputError
from labfed.reading import limits
from labfed.reading.layout import heading_key
from labfed.reading.options import TableOptions
from labfed.reading.table import Table, read_table
from labfed.reading.text import check_size
from labfed.reading.workbook import Sheet, is_workbook, open_sheets
from units.histopathology.steps import STAGES, plain_name
from units.parameters.base import unknown

NAMES = ("id", "specimen", "specimen_id")
HEADINGS = (*NAMES, "stage", "step", "since", "priority", "type", "blocks", "slides", "received")


@dataclass
class StageSheets:
    """The rows of several sheets as one table."""

    name: str
    rows: list[dict[str, Any]] = field(default_factory=list)
    notices: list[str] = field(default_factory=list)
    _homes: list[tuple[Table, int]] = field(default_factory=list)

    def add(self, stage: str, table: Table) -> None:
        for number, row in enumerate(table.rows):
            if plain_name(row.get("stage", stage)) != stage:
                where = table.locate(number, "stage")
                raise InputError(f'{where}: "{row["stage"]}" is not this sheet\'s stage. Mend it, or move the row.')
            self.rows.append({"stage": stage} | row)
            self._homes.append((table, number))
        self.notices += table.notices
        if len(self.rows) > limits.TABLE_ROWS:
            raise InputError(f"{self.name}: over the limit of {limits.TABLE_ROWS:,} rows in all its sheets.")

    def locate(self, row: int, heading: str | int | None = None, *, in_headings: bool = False) -> str:
        if not 0 <= row < len(self.rows):
            return self.name
        table, number = self._homes[row]
        return table.locate(number, heading, in_headings=in_headings)


def read_stage_sheets(path: Path, options: TableOptions) -> Table | StageSheets:
    """A file with no sheet that is named after a stage is read as one table."""
    check_size(path, limits.TABLE_BYTES)
    sheets = open_sheets(path) if options.sheet is None and is_workbook(path) else []
    if not any(_stage(sheet) in STAGES for sheet in sheets):
        return read_table(path, options, expect=HEADINGS)
    joined = StageSheets(path.name)
    for sheet in sheets:
        filled = list(islice((cells for _, cells in sheet.records() if any(cells)), 50))
        header = next((n for n, cells in enumerate(filled) if {*map(heading_key, cells)} & {*NAMES}), None)
        if _stage(sheet) not in STAGES:
            if header is not None and sheet.visible:
                raise InputError(f"{sheet.name}: {unknown('stage', sheet.title, STAGES)} Rename the sheet.")
            joined.notices += [f"{sheet.name}: left out, since it is not named after a stage."] * bool(filled)
        elif header is None and filled:
            raise InputError(f'{sheet.name}: no column is headed "id". Add that heading above the specimens.')
        elif header is not None and filled[header + 1 :]:
            joined.add(_stage(sheet), read_table(path, replace(options, sheet=sheet.title), expect=HEADINGS))
    return joined


def _stage(sheet: Sheet) -> str:
    """ "2. Cut-up" is the sheet of `cutup`."""
    return plain_name(re.sub(r"^\s*\d+\W*", "", sheet.title))
