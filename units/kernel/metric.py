"""A figure that a unit declares for itself. Each of its values is a row of the observations table."""

from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import Any

from mypy_extensions import mypyc_attr

from units.kernel.ledger import Ledger


@mypyc_attr(allow_interpreted_subclasses=True)
class Metric:
    """The values may be of any type that a table can hold, such as NumPy's, so none is declared."""

    def __init__(self, name: str, scale: int, rows: Ledger, now: Callable[[], int], periods: Sequence[int]) -> None:
        self.name = name
        self.scale = scale
        self._rows = rows
        self._now = now
        self._periods = periods

    def add(self, value: Any = 1, subject: Any = "all", at: Any = None) -> None:
        """It counts under `subject` and under `all`, if `at` (now, by default) lies in the measured period."""
        self._rows.add([self.name, subject, self._now() if at is None else at, value / self.scale])

    def add_over(self, start: Any, end: Any, subject: Any = "all", value: Any = None) -> None:
        """What accrues evenly from `start` to `end`: the time itself, or else `value`, such as a distance.

        The measured period gets the part that lies in it, as with a resource's busy hours.
        """
        if start == end and value:
            self.add(value, subject, start)
        for first, last in pairwise(self._periods):
            if (part := min(end, last) - max(start, first)) > 0:
                self.add(part if value is None else value * (part / (end - start)), subject, max(start, first))
