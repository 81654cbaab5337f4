"""Excel and OpenDocument workbooks."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date, datetime, time
from itertools import zip_longest
from pathlib import Path
from typing import Any

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from labfed.errors import InputError
from labfed.reading import limits
from labfed.reading.dates import clock_text, stamp_text
from labfed.reading.numbers import number_text
from labfed.reading.text import check_size, first_bytes
from labfed.reading.workbook_survey import COMPOUND_FILE, SheetSurvey, survey
from units.parameters.spellings import excel_time_seconds

ZIP = b"PK\x03\x04"


def is_workbook(path: Path) -> bool:
    """By content, since laboratory systems often give text the ending .xls."""
    return first_bytes(path, 4) in (ZIP, COMPOUND_FILE)


class Sheet:
    """One worksheet. `title` is on its tab, and `name` is what messages call it."""

    separator = None  # by which readers tell it from delimited text

    def __init__(self, name: str, title: str, visible: bool, cells: Any, found: SheetSurvey | None) -> None:
        self.name, self.title, self.visible = name, title, visible
        self.notices: list[str] = []
        if found is None:
            self.notices.append(f"{name}: an error such as #REF! would read as an empty cell here. Save it as .xlsx.")
        self._cells, self._found = cells, found or SheetSurvey()

    def grid(self) -> Iterator[list[Any]]:
        """Every row from the first, each from column A."""
        margin = [""] * (self._cells.start or (0, 0))[1]
        rows = self._cells.iter_rows() if self._cells.start else ()
        # The library knows nothing of last rows that hold only uncalculated formulas.
        for index, (row, _) in enumerate(zip_longest(rows, range(max(self._found.faults, default=-1) + 1))):
            row = row or [""] * self._cells.width
            row = margin + row if len(row) <= self._cells.width else row
            for column, fault in self._found.faults.get(index, {}).items():
                row += [""] * (column + 1 - len(row))
                row[column] = fault
            yield row

    def records(self) -> Iterator[tuple[int, list[str]]]:
        """A merged cell counts in each of its rows, and if it is a number, in each of its columns too."""
        opening = defaultdict(list)
        for (top, left), (bottom, right) in self._cells.merged_cell_ranges or self._found.merged:
            opening[top].append((bottom, left, right))
        merged: list[tuple[int, int, list[Any]]] = []
        for index, row in enumerate(self.grid()):
            for bottom, left, right in opening.get(index, ()):
                if left < len(row):
                    width = min(right + 1, len(row)) - left if isinstance(row[left], int | float) else 1
                    merged.append((bottom, left, [row[left]] * width))
            merged = [area for area in merged if area[0] >= index]
            for _, left, values in merged:
                row[left : left + len(values)] = values
            yield index + 1, [cell if type(cell) is str else _text(cell) for cell in row]


def open_sheets(path: Path) -> list[Sheet]:
    """Every worksheet, hidden ones too, once the survey has found the workbook small enough to load."""
    found = survey(path)
    try:
        with path.open("rb") as file:
            book = CalamineWorkbook.from_filelike(file)
        listed = [sheet for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
        return [
            Sheet(
                f"{path.name} sheet {sheet.name}" if len(listed) > 1 else path.name,
                sheet.name,
                sheet.visible == SheetVisibleEnum.Visible,
                book.get_sheet_by_name(sheet.name),
                None if found is None else found.get(sheet.name, SheetSurvey()),
            )
            for sheet in listed
        ]
    except (KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # a panic in the library's Rust is not an Exception
        cause = "is protected by a password" if "password" in str(error).lower() else "is damaged"
        raise InputError(
            f"{path.name}: this workbook {cause}, or is no workbook. Open it and save a plain copy as .xlsx."
        ) from None


def read_sheets(path: Path) -> dict[str, list[list[Any]]]:
    """Each sheet's cells from A1 as the workbook types them: "" where empty, an error as its text."""
    check_size(path, limits.TABLE_BYTES)
    if not is_workbook(path):
        raise InputError(f"{path.name}: this is not a workbook. Give an .xlsx, .xls or .ods file.")
    return {sheet.title: list(sheet.grid()) for sheet in open_sheets(path)}


def _text(cell: Any) -> str:
    if isinstance(cell, bool):
        return str(cell).lower()
    if isinstance(cell, int | float):
        return number_text(cell)
    if type(cell) is date:
        cell = datetime.combine(cell, time())
    if isinstance(cell, datetime) and cell >= datetime(1900, 1, 8):  # an earlier one is a time of 24:00 or more
        return stamp_text(cell)
    return clock_text(excel_time_seconds(cell), in_full=True)
