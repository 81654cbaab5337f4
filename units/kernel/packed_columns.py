"""Columns of records as msgpack arrays, written and read by NumPy where their form allows it.

msgpack makes a Python object of every cell. But whole numbers that all have one width can be taken as one array, and
so can short ASCII texts. The bytes are plain msgpack either way, so any reader of the protocol can open them.
"""

import numpy as np
from msgpack import Packer

from federation.wire import unpack

# msgpack's marks: for no value, and for a whole number of each width.
_NIL = 0xC0
_WIDTHS = {0xCC: ">u1", 0xCE: ">u4", 0xD3: ">i8"}
# A text of under 32 bytes is marked by this plus its length.
_SHORT_TEXT = 0xA0
BETWEEN_TEXTS = "\x1f"
_MARKS_TO_BETWEEN = bytes(range(128)) + BETWEEN_TEXTS.encode() * 128


def packed_whole_numbers(values: np.ndarray, missing: int) -> bytes:
    """All in the least width that holds them, with no value for those that equal `missing`."""
    given = values != missing
    least, most = values.min(where=given, initial=0), values.max(where=given, initial=0)
    mark = 0xD3 if least < 0 or most >= 2**32 else 0xCE if most >= 2**8 else 0xCC
    cells = np.empty(len(values), [("mark", "u1"), ("value", _WIDTHS[mark])])
    cells["mark"], cells["value"] = np.where(given, mark, _NIL), values
    first_gap = len(values) if given.all() else given.argmin()
    rest = cells[first_gap:].view("u1").reshape(-1, cells.itemsize)
    kept = given[first_gap:, None] | (np.arange(cells.itemsize) == 0)
    return b"".join([Packer().pack_array_header(len(values)), cells[:first_gap].tobytes(), rest[kept].tobytes()])


def whole_numbers_in(column: bytes) -> tuple[np.ndarray, list]:
    """The column's first cells, for as long as they are whole numbers of one width; and then the other cells."""
    size, start = _header(column)
    if not size or len(column) <= start or column[start] not in _WIDTHS:
        return np.empty(0, "int64"), unpack(column)
    cell = np.dtype([("mark", "u1"), ("value", _WIDTHS[column[start]])])
    cells = np.frombuffer(column, cell, min(size, (len(column) - start) // cell.itemsize), start)
    alike = cells["mark"] == column[start]
    count = len(cells) if alike.all() else int(alike.argmin())
    rest = unpack(Packer().pack_array_header(size - count) + column[start + count * cell.itemsize :])
    return cells["value"][:count].astype("int64"), rest


def short_texts_in(column: bytes) -> str | None:
    """The cells with BETWEEN_TEXTS between them, if all are ASCII texts of under 32 letters and none holds that."""
    size, start = _header(column)
    letters = np.frombuffer(column, "u1", offset=min(start, len(column)))
    # Only a mark is not ASCII, and each must give the distance to the next.
    marks = np.flatnonzero(letters >= 128)
    if not size or len(marks) != size or marks[0] or column.find(BETWEEN_TEXTS.encode(), start) >= 0:
        return None
    lengths = np.diff(marks, append=len(letters)) - 1
    if lengths.max() >= 32 or (letters[marks] != _SHORT_TEXT + lengths).any():
        return None
    return str(memoryview(column.translate(_MARKS_TO_BETWEEN))[start + 1 :], "ascii")


def _header(column: bytes) -> tuple[int, int]:
    """The number of cells, and where the first begins. Arrays of under 16 cells are left to msgpack."""
    width = {b"\xdc": 2, b"\xdd": 4}.get(column[:1], 0)
    return int.from_bytes(column[1 : 1 + width]), 1 + width
