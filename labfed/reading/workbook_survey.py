"""A look inside a workbook before it is loaded: is it too large, and which cells hold no true value?

The library that loads it lays out every sheet in full, and reads an error as an empty cell.
"""

import posixpath
import re
import zipfile
import zlib
from collections import defaultdict
from collections.abc import Iterator
from html import unescape
from pathlib import Path

from labfed.errors import InputError
from labfed.reading import limits

UNCALCULATED = "#UNCALCULATED!"
Faults = dict[int, dict[int, str]]  # row, then column, from 0

COLUMN = re.compile(rb' r="([A-Z]{1,3})[0-9]')
ROW = re.compile(rb' r="[A-Z]*([0-9]{1,10})"')
CELL = re.compile(rb"<(?:\w+:)?c ([^>]*[^/>])>(.*?)</(?:\w+:)?c>", re.DOTALL)
ODS_PART = re.compile(rb"<table:(table|table-row|table-cell|covered-table-cell)(\s[^>]*|/)?>")


def survey(path: Path) -> dict[str, Faults]:
    if not zipfile.is_zipfile(path):
        return {}  # .xls is not packed, and holds 65,536 rows at most
    try:
        with zipfile.ZipFile(path) as archive:
            unpacked = sum(member.file_size for member in archive.infolist())
            if unpacked > limits.UNPACKED_WORKBOOK_BYTES:
                raise InputError(
                    f"{path.name}: it unpacks to {unpacked // limits.MB:,} MB, over the limit of "
                    f"{limits.UNPACKED_WORKBOOK_BYTES // limits.MB:,} MB. Save the sheet as CSV."
                )
            if "content.xml" in archive.namelist():
                sheets = _survey_ods(archive)
            else:
                sheets = {name: _survey_sheet(archive, member) for name, member in _sheet_members(archive)}
    except (zipfile.BadZipFile, zlib.error, KeyError, EOFError, RuntimeError, ValueError):
        raise InputError(f"{path.name}: this workbook is damaged. Open it and save a copy as .xlsx.") from None
    _check_cells(path, sum(cells for cells, _ in sheets.values()))
    return {name: faults for name, (_, faults) in sheets.items()}


def _check_cells(path: Path, cells: int) -> None:
    if cells > limits.SHEET_CELLS:
        raise InputError(
            f"{path.name}: its sheets span {cells:,} cells, over the limit of {limits.SHEET_CELLS:,}. "
            "Delete stray cells far from the table, or save the sheet as CSV."
        )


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


def _survey_sheet(archive: zipfile.ZipFile, member: str) -> tuple[int, Faults]:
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
    return rows * columns, faults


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


def _survey_ods(archive: zipfile.ZipFile) -> dict[str, tuple[int, Faults]]:
    """OpenDocument writes a run of equal rows or cells once, with a count."""
    sheets: dict[str, tuple[int, Faults]] = {}
    name, faults = "", Faults()
    row = column = columns = 0
    for piece in _pieces(archive, "content.xml", b">"):
        for kind, tag in ODS_PART.findall(piece):
            repeats = int(_attribute(tag, rb"number-\w+-repeated") or 1) if b"-repeated" in tag else 1
            if kind == b"table":
                name, faults, row, columns = _attribute(tag, b"name"), defaultdict(dict), 0, 0
            elif kind == b"table-row":
                row, column = row + repeats, 0
            else:
                column += repeats
                if b'value-type="error"' in tag:
                    faults[row - 1][column - 1] = "#ERROR!"
                elif b":formula=" in tag and b"value-type" not in tag:
                    faults[row - 1][column - 1] = UNCALCULATED
                if b"value-type" in tag:
                    columns = max(columns, column)
                    sheets[name] = row * columns, faults
    return sheets
