"""The records of a user's unit. Each value is checked as it is given, so that an error shows the line at fault."""

from collections.abc import Sequence
from math import isfinite
from numbers import Real
from typing import Any

import numpy as np

from federation.contract import PlainRecords
from units.custom.rows import Rows
from units.kernel import metric, records
from units.parameters.quantities import HOUR, SECOND
from units.specimen import Specimen


class Metric(metric.Metric):
    """A figure of the user's own, which takes only finite numbers."""

    largest: float = 0

    def add(self, value: float = 1, subject: str | Specimen = "all", at: int | None = None) -> None:
        """A specimen as the subject counts as its turnaround does: by its priority, and when it was collected."""
        if not isinstance(value, Real | np.bool_) or not isfinite(value):
            raise TypeError(f"the metric {self.name} takes a finite number, and then a specimen or a subject's name")
        if isinstance(subject, Specimen):
            subject, at = subject.priority, subject.collected if at is None else at
        if not isinstance(subject, str):
            raise TypeError(f"a subject of the metric {self.name} is a specimen or text, not {subject!r}")
        if not isinstance(at, Real | None):
            raise TypeError(f"the metric {self.name} takes `at` in milliseconds, as self.now is, not {at!r}")
        self.largest = max(self.largest, abs(float(value)))
        super().add(float(value), subject, None if at is None else round(at))


class Records(records.Records):
    """Gives out checked metrics and tables, and warns of a time that seems not to be in milliseconds."""

    _Metric = Metric

    def __init__(self, *arguments: Any) -> None:
        super().__init__(*arguments)
        self._times: dict[str, list[Any]] = {}

    def metric(
        self, name: str, unit: str, statistics: Sequence[str] = ("mean",), subjects: Sequence[str] = ()
    ) -> metric.Metric:
        made = super().metric(name, unit, statistics, subjects)
        if made.scale == HOUR:
            self._times.setdefault(name, []).append(made)
        return made

    def close(self) -> PlainRecords:
        for name, metrics in self._times.items():
            if 0 < max(each.largest for each in metrics) < SECOND:
                self.warn(f"the metric {name} never got as much as a second. Give it ms: write 3 * HOUR, not 3.")
        return super().close()

    def _new_rows(self, name: str, columns: dict[str, str]) -> list[Any]:
        return Rows(name, columns)
