"""The stages table, kept packed: as Python numbers it would be most of a run's memory, and slow all the rest."""

import struct
from typing import Any

from units.lab.job import StageCells
from units.tables import TABLES

_COLUMNS = TABLES["stages"]
_WIDTH = len(_COLUMNS)
# Few enough that they are packed while the processor still has them at hand.
_MOST_LOOSE = 256 * _WIDTH


class StageLog:
    def __init__(self) -> None:
        self._loose: StageCells = []
        self._texts: dict[str, list[Any]] = {name: [] for name, kind in _COLUMNS.items() if kind == "text"}
        self._times = {name: bytearray() for name in _COLUMNS if name not in self._texts}

    def add(self, cells: StageCells) -> None:
        """Stages that have ended."""
        self._loose += cells
        if len(self._loose) > _MOST_LOOSE:
            self._pack()

    def add_open(self, cells: StageCells) -> None:
        """Stages that may have no end. Nothing is added after them but more of their kind."""
        self._loose += cells

    def _pack(self) -> None:
        for index, name in enumerate(_COLUMNS):
            cells = self._loose[index::_WIDTH]
            if name in self._texts:
                self._texts[name] += cells
                continue
            try:
                self._times[name] += struct.pack(f"{len(cells)}q", *cells)
            except struct.error:
                raise TypeError("a stage's times are whole milliseconds: give self.now to enter and leave") from None
        self._loose.clear()

    def columns(self) -> dict[str, list[Any]]:
        """Empties the log."""
        columns = {}
        for index, name in enumerate(_COLUMNS):
            cells = (
                self._texts.pop(name) if name in self._texts else memoryview(self._times.pop(name)).cast("q").tolist()
            )
            cells += self._loose[index::_WIDTH]
            columns[name] = cells
        return columns if columns["specimen"] else {}
