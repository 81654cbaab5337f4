"""A table that is packed as it grows. As Python objects, records would be most of a run's memory and slow the rest."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from msgpack import Packer

from federation.wire import plain, unpack

# Few enough that they are packed while the processor still has them at hand.
_MOST_LOOSE_CELLS = 1024


class Ledger:
    def __init__(self, columns: Iterable[str]) -> None:
        self._columns: dict[str, bytearray] = {name: bytearray() for name in columns}
        self._packer = Packer(default=plain, buf_size=1024)
        self._loose: list[Any] = []
        self._packed_rows = 0

    def __len__(self) -> int:
        return self._packed_rows + len(self._loose) // len(self._columns)

    def add(self, cells: Sequence[Any]) -> None:
        """The cells of one row, or of several in turn."""
        self._loose.extend(cells)
        if len(self._loose) > _MOST_LOOSE_CELLS:
            self._pack()

    def add_all(self, first: list[Any], other: "Ledger") -> None:
        """Another ledger's rows, each with the cells `first` in front."""
        self._pack()
        other._pack()
        before = [self._packer.pack(cell) * other._packed_rows for cell in first]
        for packed, more in zip(self._columns.values(), [*before, *other._columns.values()], strict=True):
            packed.extend(more)
        self._packed_rows += other._packed_rows

    def close(self) -> dict[str, bytes]:
        """Each column as a msgpack array."""
        self._pack()
        header = self._packer.pack_array_header(self._packed_rows)
        return {name: b"".join([header, self._columns.pop(name)]) for name in list(self._columns)}

    def _pack(self) -> None:
        width = len(self._columns)
        rows = len(self._loose) // width
        header = len(self._packer.pack_array_header(rows))
        for index, packed in enumerate(self._columns.values()):
            packed.extend(self._packer.pack(self._loose[index::width])[header:])
        self._packed_rows += rows
        self._loose.clear()


def cells_of(column: Any) -> Any:
    """A column's values, whether it came from a ledger or as a plain list."""
    return unpack(column) if isinstance(column, bytes) else column


def unpacked(tables: Mapping[str, Mapping[str, Any]]) -> dict[str, dict[str, Any]]:
    return {table: {name: cells_of(column) for name, column in columns.items()} for table, columns in tables.items()}
