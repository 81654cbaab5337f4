"""The rows of a user's table, checked as they are appended so that an error shows the line at fault."""

from collections.abc import Mapping
from numbers import Integral, Real
from typing import Any

import numpy as np

from units.parameters.base import unknown

_TYPES: dict[str, Any] = {
    "text": str,
    "integer": Integral,
    "number": Real,
    "boolean": bool | np.bool_,
    "time": Integral,
    "duration": Integral,
}


class Rows(list[Any]):
    """A list that takes only rows that fit `columns`, which gives the type of each by name."""

    def __init__(self, name: str, columns: dict[str, str]) -> None:
        for kind in columns.values():
            if kind not in _TYPES:
                raise ValueError(unknown("type of column", kind, _TYPES))
        self._name = name
        self._columns = columns

    def append(self, row: Any) -> None:
        """A value for each column, in order or by name. None is an empty cell."""
        columns = self._columns
        if isinstance(row, Mapping) and row.keys() == columns.keys():
            row = [row[column] for column in columns]
        if not isinstance(row, tuple | list) or len(row) != len(columns):
            raise ValueError(
                f"a row of {self._name} is a tuple or a dict, with a value for each of {', '.join(columns)}"
            )
        for (column, kind), value in zip(columns.items(), row, strict=True):
            if value is not None and not isinstance(value, _TYPES[kind]):
                unit = " in whole milliseconds" * (kind in ("time", "duration"))
                raise TypeError(f"the column {column} of {self._name} holds {kind}{unit}, not {value!r}")
        super().append(tuple(row))

    def extend(self, rows: Any) -> None:
        for row in rows:
            self.append(row)

    def __iadd__(self, rows: Any) -> "Rows":  # type: ignore[misc]
        self.extend(rows)
        return self
