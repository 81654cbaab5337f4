"""Finds the table in a file: which sheet, and which row holds the headings.

Both are judged from the first 50 filled rows: by the headings that the caller expects, or else by which row is fullest
and which rows hold figures. An option overrules either judgement.
"""

import re
from collections.abc import Collection, Iterator
from itertools import islice
from pathlib import Path

from labfed.errors import InputError
from labfed.reading import limits
from labfed.reading.delimited import Delimited
from labfed.reading.options import TableOptions
from labfed.reading.text import check_size, tidy
from labfed.reading.workbook import Sheet, is_workbook, open_sheets

Cells = Sheet | Delimited
Record = tuple[int, list[str]]  # a row's number, as a spreadsheet shows it, and its cells
UNIT = r"(?:s|secs?|seconds?|mins?|minutes?|h|hrs?|hours?|days?|weeks?)"
HEADING_WITH_UNIT = re.compile(rf"(.*?) ?[(\[]((?:/|per )?{UNIT}|m|km|km/h|m/s|%)[)\]]", re.IGNORECASE)
UNIT_CELL = re.compile(rf"[(\[]?((?:/|per )?{UNIT}|m|km|km/h|m/s|%)[)\]]?", re.IGNORECASE)
TOTAL = re.compile(r"(grand )?totals?:?|sum|\(\d+ rows?( affected)?\)", re.IGNORECASE)


def heading_key(heading: str) -> str:
    """`Collected At`, `CollectedAt` and `COLLECTED_AT` are all `collected_at`."""
    words = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z]|ID\b)", " ", tidy(heading))
    return re.sub(r"[\W_]+", "_", re.sub("['’]", "", words.lower())).strip("_")


class Layout:
    """A table's headings, and its rows as text. Rows are read afresh each time, never all held.

    `written` is the row of headings as it stands. `columns` gives the index for each heading's key, and `units` its
    unit, as in "Run (min)". `repeated` holds the keys that head more than one column.
    """

    def __init__(self, path: Path, options: TableOptions, expect: Collection[str] = ()) -> None:
        check_size(path, limits.TABLE_BYTES)
        self.options = options
        self._expected = {_letters(heading) for heading in expect}
        self.cells: Cells = self._sheet(path) if is_workbook(path) else Delimited(path, options)
        self.name, self.notices = self.cells.name, self.cells.notices
        top = _top(self.cells, options.header_row)
        if not top:
            what = f"row {options.header_row} and all below are" if options.header_row else "the table is"
            raise InputError(f"{self.name}: {what} empty. It needs a row of headings, then the data.")
        at = 0 if options.header_row else self._header(top)
        self.header_row, self.written = top[at]
        self._last_heading_row = self.header_row
        self.columns: dict[str, int] = {}
        self.units: dict[str, str] = {}
        self.repeated: dict[str, str] = {}
        self._name_columns(top[at + 1 :])
        self._first_rows = [cells for _, cells in top[at + 1 :]]
        if any(len(_filled(cells)) > 1 for _, cells in top[:at]):
            self.notices.append(
                f"{self.name}: the headings were found in row {self.header_row}, and what is above was left "
                f"out. If they are elsewhere, say so with {options.cure('header_row', 'N')}."
            )

    def records(self) -> Iterator[Record]:
        """Every row below the headings, empty ones too."""
        return islice(self.cells.records(), self._last_heading_row, None)

    def sample(self, key: str) -> list[str]:
        """A column's first few values."""
        index = self.columns[key]
        return [cells[index] for cells in self._first_rows if index < len(cells) and cells[index]]

    def _sheet(self, path: Path) -> Sheet:
        sheets, wanted = open_sheets(path), self.options.sheet
        titles = ", ".join(f'"{sheet.title}"' for sheet in sheets)
        if wanted is not None:
            named = [sheet for sheet in sheets if tidy(sheet.title).lower() == tidy(str(wanted)).lower()]
            if found := named or [sheet for n, sheet in enumerate(sheets, 1) if str(n) == str(wanted)]:
                return found[0]
            raise InputError(f'{path.name}: no sheet "{wanted}". Its sheets are {titles}.')
        filled = [(sheet, top) for sheet in sheets if sheet.visible and (top := _top(sheet, None))]
        if not filled:
            raise InputError(f"{path.name}: every sheet is empty. It needs a row of headings, then the data.")
        wide = [(sheet, top) for sheet, top in filled if sum(len(_filled(row)) > 1 for _, row in top) > 1]
        known = [(sheet, top) for sheet, top in filled if any(self._matches(row) > 1 for _, row in top)]
        (chosen, _), *others = known or wide or filled
        if others:
            raise InputError(
                f"{path.name}: more than one sheet could hold the table ({titles}). "
                f"Say which with {self.options.cure('sheet', chosen.title)}."
            )
        if len(filled) > 1:
            chosen.notices.append(f'{path.name}: read the sheet "{chosen.title}"; no other holds such a table.')
        return chosen

    def _matches(self, cells: list[str]) -> int:
        return len(self._expected.intersection(map(_letters, cells))) if self._expected else 0

    def _header(self, top: list[Record]) -> int:
        """The first of the fullest rows, unless that is data below a row which lacks a heading or two."""
        rows = [cells for _, cells in top]
        used = [_filled(cells) if not _is_remark(cells) else set() for cells in rows]
        best = max(range(len(rows)), key=lambda at: (self._matches(rows[at]), len(used[at])))
        if self._matches(rows[best]) > 1:
            return best
        fullest = max(range(len(rows)), key=lambda at: len(used[at]))
        if fullest and len(used[fullest]) > 2 and used[fullest - 1] == used[fullest] - {min(used[fullest])}:
            return fullest - 1 if _has_figures(rows[fullest]) else fullest
        if _has_figures(rows[fullest]):
            for at in range(fullest):
                if len(used[at]) > len(used[fullest]) / 2 and not _has_figures(rows[at]):
                    return at
        after = fullest + 1
        if after < len(rows) and used[after] == used[fullest] and not _has_figures(rows[after]):
            # Two lines of words above figures: details or group names, then the headings.
            is_units = any(UNIT_CELL.fullmatch(cell) for cell in rows[after])
            in_words = any(cell.lower() in ("na", "n/a", "null", "-") for cell in rows[after])
            if top[after][0] > top[fullest][0] + 1 and not is_units and not in_words:
                return after if after + 1 < len(rows) and _has_figures(rows[after + 1]) else fullest
        return fullest

    def _name_columns(self, below: list[Record]) -> None:
        if len(self.written) > limits.COLUMNS and any(self.written[limits.COLUMNS :]):
            raise InputError(f"{self.name}: over the limit of {limits.COLUMNS:,} columns. Delete some.")
        headings = dict(enumerate(self.written))
        first = min(_filled(self.written))
        if first and below and all(cells[first - 1 : first] not in ([], [""]) for _, cells in below):
            headings[first - 1] = "column 1"  # the blank corner of a matrix
        units = self._units_row(below)
        for index, heading in headings.items():
            with_unit = HEADING_WITH_UNIT.fullmatch(heading)
            key = heading_key(with_unit[1] if with_unit else heading)
            if re.fullmatch(r"\d{1,2}:\d\d(:\d\d)?( ?[-–] ?\d{1,2}:\d\d)?", heading):
                key = heading
            elif re.fullmatch(r"\d+[.,]0+", heading):  # hour 8, as some programs write it
                key = key.partition("_")[0]
            if key in self.columns:
                self.repeated[key] = heading
            elif key:
                self.columns[key] = index
                if unit := (with_unit[2] if with_unit else units.get(index)):
                    self.units[key] = unit.lower().replace("per ", "/")

    def _units_row(self, below: list[Record]) -> dict[int, str]:
        if len(below) < 2 or not _has_figures(below[1][1]):
            return {}
        number, cells = below[0]
        units = {index: UNIT_CELL.fullmatch(cell) for index, cell in enumerate(cells) if cell not in ("", "-")}
        if not all(units.values()):
            return {}
        self._last_heading_row = number
        return {index: unit[1] for index, unit in units.items() if unit}


def is_total(cells: list[str]) -> bool:
    """Whether a table's last row sums the others."""
    filled = [cell for cell in map(tidy, cells) if cell]
    return bool(filled and TOTAL.fullmatch(filled[0])) and all(_has_figures([cell]) for cell in filled[1:])


def is_decoration(cells: list[str]) -> bool:
    """A code fence or a rule of dashes."""
    is_ruled = re.fullmatch(r"```\w*|[-=+ ]{3,}", "".join(cells).strip()) is not None
    return is_ruled and any(len(cell) > 2 for cell in cells)


def _top(cells: Cells, start: int | None) -> list[Record]:
    rows = islice(cells.records(), (start or 1) - 1, (start or 1) + 10_000)
    tidied = ((number, [tidy(cell) for cell in row]) for number, row in rows if any(row))
    return list(islice(((number, row) for number, row in tidied if any(row) and not is_decoration(row)), 50))


def _letters(heading: str) -> str:
    return heading_key(heading).replace("_", "")


def _filled(cells: list[str]) -> set[int]:
    return {index for index, cell in enumerate(cells) if cell}


def _has_figures(cells: list[str]) -> bool:
    return any(re.match(r"[-+−]?[.,]?\d", cell) for cell in cells)


def _is_remark(cells: list[str]) -> bool:
    first, *rest = (cell for cell in cells if cell)
    labelled = first.endswith(":") or ": " in first
    return (labelled and len(rest) < 3) or first.startswith(("# ", "sep="))
