"""A look inside a workbook before it is loaded: is it too large, and which cells hold no true value?

The library that loads it lays out every sheet in full, reads an error as an empty cell, and knows of no merged
cells in OpenDocument.
"""

import posixpath
import re
import zipfile
import zlib
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from html import unescape
from io import StringIO
from pathlib import Path

from labfed.errors import InputError
from labfed.reading import limits
from labfed.reading.text import first_bytes

UNCALCULATED = "#UNCALCULATED!"
COMPOUND_FILE = b"\xd0\xcf\x11\xe0"
Faults = dict[int, dict[int, str]]  # row, then column, from 0
Area = tuple[tuple[int, int], tuple[int, int]]  # its first and last cell

COLUMN = re.compile(rb' r="([A-Z]{1,3})[0-9]')
ROW = re.compile(rb' r="[A-Z]*([0-9]{1,10})"')
CELL = re.compile(rb"<(?:\w+:)?c ([^>]*[^/>])>(.*?)</(?:\w+:)?c>", re.DOTALL)
ODS_PART = re.compile(rb"<table:(table|table-row|table-cell|covered-table-cell)(\s[^>]*|/)?>")


@dataclass
class SheetSurvey:
    """How many cells a sheet spans, the text of its errors and, in OpenDocument, its merged cells."""

    cells: int = 0
    faults: Faults = field(default_factory=lambda: defaultdict(dict))
    merged: list[Area] = field(default_factory=list)


def survey(path: Path) -> dict[str, SheetSurvey] | None:
    """Each sheet's survey, by title. None where errors cannot be told from empty cells."""
    sheets = _survey_xls(path) if first_bytes(path, 4) == COMPOUND_FILE else _survey_zip(path)
    if sheets and (cells := sum(sheet.cells for sheet in sheets.values())) > limits.SHEET_CELLS:
        raise InputError(
            f"{path.name}: its sheets span {cells:,} cells, over the limit of {limits.SHEET_CELLS:,}. "
            "Delete stray cells far from the table, or save the sheet as CSV."
        )
    return sheets


def _survey_zip(path: Path) -> dict[str, SheetSurvey]:
    try:
        with zipfile.ZipFile(path) as archive:
            unpacked = sum(member.file_size for member in archive.infolist())
            if unpacked > limits.UNPACKED_WORKBOOK_BYTES:
                raise InputError(
                    f"{path.name}: it unpacks to {unpacked // limits.MB:,} MB, over the limit of "
                    f"{limits.UNPACKED_WORKBOOK_BYTES // limits.MB:,} MB. Save the sheet as CSV."
                )
            if "xl/workbook.bin" in archive.namelist():
                raise InputError(f"{path.name}: a binary workbook (.xlsb) is not read. Save a copy as .xlsx.")
            if "content.xml" in archive.namelist():
                return _survey_ods(archive)
            return {name: _survey_sheet(archive, member) for name, member in _sheet_members(archive)}
    except (zipfile.BadZipFile, zlib.error, KeyError, EOFError, RuntimeError, ValueError):
        raise InputError(f"{path.name}: this workbook is damaged. Open it and save a copy as .xlsx.") from None


def _survey_xls(path: Path) -> dict[str, SheetSurvey] | None:
    import xlrd

    sheets: dict[str, SheetSurvey] = {}
    try:
        with xlrd.open_workbook(str(path), logfile=StringIO(), on_demand=True, ragged_rows=True) as book:
            for sheet in book:
                found = sheets[sheet.name] = SheetSurvey(sheet.nrows * sheet.ncols)
                for row in range(sheet.nrows):
                    for column, kind in enumerate(sheet.row_types(row)):
                        if kind == xlrd.XL_CELL_ERROR:
                            code = sheet.cell_value(row, column)
                            found.faults[row][column] = xlrd.error_text_from_code.get(code, "#ERROR!")
                book.unload_sheet(sheet.name)
    except Exception:  # it raises all sorts, even for odd files that the other library reads
        return None
    return sheets


def _attribute(tag: bytes, name: bytes) -> str:
    found = re.search(rb"[\s:]" + name + rb"=([\"'])(.*?)\1", b" " + tag)
    return unescape(found[2].decode("utf-8", "replace")) if found else ""


def _sheet_members(archive: zipfile.ZipFile) -> Iterator[tuple[str, str]]:
    if "xl/workbook.xml" not in archive.namelist():
        return
    relations = re.findall(rb"<(?:\w+:)?Relationship\s[^>]*>", archive.read("xl/_rels/workbook.xml.rels"))
    targets = {_attribute(tag, b"Id"): _attribute(tag, b"Target") for tag in relations}
    for tag in re.findall(rb"<(?:\w+:)?sheet\s[^>]*>", archive.read("xl/workbook.xml")):
        member = posixpath.join("xl", targets.get(_attribute(tag, b"id"), "")).lstrip("/")
        if member in archive.NameToInfo:
            yield _attribute(tag, b"name"), member


def _pieces(archive: zipfile.ZipFile, member: str, boundary: bytes) -> Iterator[bytes]:
    """A member's XML, a few megabytes at a time, cut only after `boundary`."""
    rest = b""
    with archive.open(member) as file:
        while block := file.read(4 * limits.MB):
            piece, cut, rest = (rest + block).rpartition(boundary)
            if len(rest) > 40 * limits.MB:
                raise ValueError("no rows")
            yield piece + cut
    yield rest


def _survey_sheet(archive: zipfile.ZipFile, member: str) -> SheetSurvey:
    faults: Faults = defaultdict(dict)
    rows = columns = 0
    for piece in _pieces(archive, member, b"row>"):
        # Cells that are only formatted, often down to the last row, take no memory.
        piece = re.sub(rb"<c [^>]*/>", b"", piece)
        piece = re.sub(rb"<row [^>]*(/>|></row>)", b"", piece)
        rows = max([rows, *map(int, set(ROW.findall(piece)))])
        columns = max([columns, *(_column(letters.decode()) + 1 for letters in set(COLUMN.findall(piece)))])
        if rows * columns > limits.SHEET_CELLS:
            break
        if b't="e"' in piece or re.search(rb"[<:]f[ >/]", piece):
            _find_faults(piece, faults)
    return SheetSurvey(rows * columns, faults)


def _find_faults(piece: bytes, faults: Faults) -> None:
    for tag, content in CELL.findall(piece):
        is_error = b't="e"' in tag
        if not is_error and not re.match(rb"\s*<(?:\w+:)?f[ >/]", content):
            continue
        value = re.search(rb"<(?:\w+:)?v>([^<]+)", content)
        place = re.fullmatch(r"([A-Z]+)(\d+)", _attribute(tag, b"r"))
        if place and (is_error or not (value or b't="str"' in tag)):
            fault = value[1].decode("utf-8", "replace") if value else UNCALCULATED
            faults[int(place[2]) - 1][_column(place[1])] = fault


def _column(letters: str) -> int:
    return sum((ord(letter) - 64) * 26**power for power, letter in enumerate(reversed(letters))) - 1


def _survey_ods(archive: zipfile.ZipFile) -> dict[str, SheetSurvey]:
    """OpenDocument writes a run of equal rows or cells once, with a count."""
    sheets: dict[str, SheetSurvey] = {}
    sheet, rows = SheetSurvey(), range(0)
    column = columns = 0
    for piece in _pieces(archive, "content.xml", b">"):
        for kind, tag in ODS_PART.findall(piece):
            repeats = _count(tag, rb"number-\w+-repeated") if b"-repeated" in tag else 1
            if kind == b"table":
                sheet = sheets[_attribute(tag, b"name")] = SheetSurvey()
                rows, columns = range(0), 0
            elif kind == b"table-row":
                rows, column = range(rows.stop, rows.stop + repeats), 0
            else:
                column += repeats
                if b"value-type" in tag or b":formula=" in tag:
                    columns = max(columns, column)
                    sheet.cells = rows.stop * columns
                    if sheet.cells > limits.SHEET_CELLS:
                        return sheets
                    _note_ods_cell(tag, rows, column - repeats, sheet)
    return sheets


def _note_ods_cell(tag: bytes, rows: range, column: int, sheet: SheetSurvey) -> None:
    if b'value-type="error"' in tag:
        sheet.faults[rows.start][column] = "#ERROR!"
    elif b"value-type" not in tag:
        sheet.faults[rows.start][column] = UNCALCULATED
    if b"-spanned" in tag:
        down, across = (_count(tag, b"number-%s-spanned" % way) - 1 for way in (b"rows", b"columns"))
        sheet.merged += [((row, column), (row + down, column + across)) for row in rows[: limits.TABLE_ROWS]]


def _count(tag: bytes, name: bytes) -> int:
    return int(_attribute(tag, name) or 1)
