"""Finds a workbook's tables by their headings, wherever they lie, and knows which cells were never read."""

from collections import defaultdict
from pathlib import Path

from labfed.errors import InputError
from labfed.fitting.workbook.cells import Cell, key_of
from labfed.reading.workbook import read_sheets

MOST_CELLS = 200_000
# Filled cells by row, then by column.
Grid = dict[int, dict[int, Cell]]


class LabelledTable:
    """The rows are found by their labels, below the first of the headings."""

    def __init__(self, grid: Grid, corner: Cell) -> None:
        self.corner = corner
        self.headings = list(grid[corner.row].values())
        self._grid = grid
        self.labels: list[Cell] = []
        for row, cells in grid.items():
            if row > corner.row and (label := cells.get(corner.column)):
                if key_of(label.value) == key_of(corner.value):
                    break
                self.labels.append(label)

    def heading(self, name: str) -> Cell | None:
        """The nearest of that name, to the right if there is one: other tables may share the row."""
        named = [cell for cell in self.headings if key_of(cell.value) == key_of(name)]
        origin = self.corner.column
        return min(named, key=lambda cell: (cell.column < origin, abs(cell.column - origin)), default=None)

    def find(self, label: str) -> Cell | None:
        named = [cell for cell in self.labels if key_of(cell.value) == key_of(label)]
        if len(named) > 1:
            raise named[1].error(f'"{label}" is also in {named[0].address}. Keep one row for it.')
        return named[0] if named else None

    def cell(self, label: str | Cell, heading: str | Cell) -> Cell:
        """The cell in this row and column, which may be empty. Its label and heading count as used."""
        row = self.find(label) if isinstance(label, str) else label
        column = self.heading(heading) if isinstance(heading, str) else heading
        if row is None:
            raise self.corner.error(f'this table has no row "{label}". Add it, or mend its spelling.')
        if column is None:
            raise self.corner.error(f'this table has no column "{heading}". Add it, or mend its spelling.')
        row.used = column.used = True
        return self._grid[row.row].get(column.column) or Cell(row.book, row.sheet, row.row, column.column, "")

    def pass_over(self, name: str) -> None:
        """A row or column of this name, such as Total, holds no input."""
        if label := self.find(name):
            for heading in self.headings:
                if heading.used:
                    self.cell(label, heading).used = True
        if column := self.heading(name):
            for label in self.labels:
                if label.used:
                    self.cell(label, column).used = True

    def title(self) -> str:
        """The nearest words above the corner."""
        above = [cells for row, cells in self._grid.items() if row < self.corner.row]
        near = (
            cell for cells in reversed(above) for cell in cells.values() if abs(cell.column - self.corner.column) < 2
        )
        return next((cell.text for cell in near), "")


class Book:
    """A workbook's filled cells. A table is found by its first heading, with the others in the same row."""

    def __init__(self, path: Path) -> None:
        self.name = path.name
        self._grids: dict[str, Grid] = {}
        count = 0
        for sheet, rows in read_sheets(path).items():
            grid = self._grids[sheet] = {}
            for row, values in enumerate(rows):
                cells = (Cell(self.name, sheet, row, at, value) for at, value in enumerate(values) if value != "")
                if filled := {cell.column: cell for cell in cells if cell.text}:
                    grid[row] = filled
                if (count := count + len(filled)) > MOST_CELLS:
                    raise InputError(f"{self.name}: over the limit of {MOST_CELLS:,} filled cells. Delete other data.")
        self._by_key: dict[str, list[Cell]] = defaultdict(list)
        for cell in (cell for grid in self._grids.values() for cells in grid.values() for cell in cells.values()):
            if isinstance(cell.value, str):
                self._by_key[key_of(cell.value)].append(cell)

    def tables(self, first: str, *others: str) -> list[LabelledTable]:
        found = (LabelledTable(self._grids[corner.sheet], corner) for corner in self._by_key[key_of(first)][:100])
        return [table for table in found if all(map(table.heading, others))]

    def table(self, what: str, *headings: str, titled: str | None = None) -> LabelledTable:
        """The one table with these headings. `what` names it in a message."""
        found = [table for table in self.tables(*headings) if not titled or key_of(table.title()) == key_of(titled)]
        if not found:
            under = f' under the title "{titled}"' if titled else ""
            raise InputError(
                f"{self.name}: found no table of {what}. It needs a row with the headings {', '.join(headings)}{under}."
            )
        if len(found) > 1:
            first = found[0].corner
            raise found[1].corner.error(
                f"this is a second table of {what}; the first is at {first.address} of sheet {first.sheet}. Delete one."
            )
        return found[0]

    def unused(self) -> list[str]:
        """Each row that holds figures which nothing has read."""
        lines = []
        for sheet, grid in self._grids.items():
            for cells in grid.values():
                if left := [cell for cell in cells.values() if cell.is_figure and not cell.used]:
                    where = ":".join(dict.fromkeys((left[0].address, left[-1].address)))
                    lines.append(f"sheet {sheet}, {where}{_label(cells, left[0])}")
        return lines


def _label(row: dict[int, Cell], figure: Cell) -> str:
    """The first words of the unbroken run of cells that holds the figure."""
    column = figure.column
    while column - 1 in row:
        column -= 1
    return "" if row[column].is_figure else f" ({row[column].text[:60]})"
