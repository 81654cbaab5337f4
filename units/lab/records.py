"""What a unit writes down. The front door turns it into the result tables and the summary."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from operator import itemgetter
from typing import Any

from federation.contract import PlainRecords
from federation.wire import as_sent
from units.lab.meter import Meter
from units.lab.stage_log import StageLog
from units.parameters.quantities import HOUR
from units.tables import STANDARD_METRIC, STATISTICS, TABLES, WORK_HOURS


@dataclass(slots=True)
class LoadRow:
    resource: str
    size: int
    start: int
    end: int | None
    label: str
    kind: str


class Records:
    def __init__(self, now: Callable[[], int], cuts: Sequence[int]) -> None:
        self.specimens: list[tuple[Any, ...]] = []
        self.visits: list[tuple[Any, ...]] = []
        self.stages = StageLog()
        self._now = now
        self._cuts = cuts
        self._results: list[tuple[str, str, int, str]] = []
        self._loads: list[LoadRow] = []
        self._meters: dict[str, tuple[str, Meter]] = {}
        self._metrics: list[tuple[str, str, str, str]] = []
        self._observations: list[tuple[str, str, int, float]] = []
        self._warnings: dict[str, None] = {}
        self._own_tables: dict[str, dict[str, Any]] = {}

    def meter(self, resource: str, kind: str) -> Meter:
        """`kind` is staff, machine, or whatever else fits: van, bench."""
        if resource in self._meters:
            raise ValueError(f'two resources are called "{resource}": rename one')
        meter = Meter(self._cuts)
        self._meters[resource] = (kind, meter)
        return meter

    def load(self, resource: str, size: int, start: int, label: str = "", kind: str = "machine") -> LoadRow:
        """Note a machine load, delivery or round as it starts. Set the row's `end` when it ends."""
        self._loads.append(row := LoadRow(resource, size, start, None, label, kind))
        return row

    def result(self, specimen: str, test: str, outcome: str) -> None:
        """One of a specimen's tests is over. A test that is not noted ends with its specimen."""
        self._results.append((specimen, test, self._now(), outcome))

    def metric(
        self, name: str, unit: str, statistics: Sequence[str] = ("mean",), subjects: Sequence[str] = ()
    ) -> "Metric":
        """A figure for the summary. A `total` is zero, not missing, for `all` and for each of `subjects`.

        With the unit "h" or "work h", values are given in milliseconds like every other time.
        A name that the summary already uses, such as `wait`, becomes `own_wait`.
        """
        name = f"own_{name}" if STANDARD_METRIC.fullmatch(name) else name
        for statistic in statistics:
            if statistic not in STATISTICS:
                raise ValueError(f'no statistic "{statistic}": choose from {", ".join(STATISTICS)}')
        self._metrics += [(name, subject, unit, how) for subject in ("all", *subjects) for how in statistics]
        return Metric(name, HOUR if unit in ("h", WORK_HOURS) else 1, self._observations, self._now)

    def table(self, name: str, /, **columns: str) -> list[tuple[Any, ...]]:
        """A table of the unit's own, stored as NAME.parquet. Types: text, integer, number, boolean, time."""
        table = self._own_tables.setdefault(name, {"types": columns, "rows": []})
        if list(table["types"].items()) != list(columns.items()):
            raise ValueError(f'two tables with different columns are called "{name}": rename one')
        return table["rows"]

    def warn(self, text: str) -> None:
        """Something that the reader of the results must know. It is printed, and kept in the manifest."""
        self._warnings[text] = None

    def close(self) -> PlainRecords:
        rows: dict[str, Sequence[tuple[Any, ...]]] = {
            "specimens": self.specimens,
            "visits": self.visits,
            "results": self._results,
            "loads": [(row.resource, row.size, row.start, row.end, row.label, row.kind) for row in self._loads],
            "metrics": sorted(set(self._metrics)),
            "observations": self._observations,
        }
        tables = {name: _columns(TABLES[name], rows[name]) for name in rows if rows[name]}
        tables |= {name: _columns(own["types"], own["rows"]) for name, own in self._own_tables.items()}
        # A user's unit may have put anything in those; the others hold only what the clock gave.
        tables = as_sent(tables)
        for name, columns in (("resources", self._resources()), ("stages", self.stages.columns())):
            if columns:
                tables[name] = columns
        types = {name: own["types"] for name, own in self._own_tables.items()}
        return PlainRecords(tables=tables, **as_sent({"types": types, "warnings": list(self._warnings)}))

    def _resources(self) -> dict[str, list[Any]]:
        columns: dict[str, list[Any]] = {name: [] for name in TABLES["resources"]} if self._meters else {}
        for name, (kind, meter) in sorted(self._meters.items()):
            meter.close_rows(self._cuts[-1])
            size = len(meter.rows)
            for column, cells in zip(
                columns.values(), ([name] * size, [kind] * size, *zip(*meter.rows, strict=True)), strict=True
            ):
                column += cells
        return columns


class Metric:
    def __init__(self, name: str, scale: int, rows: list[tuple[str, str, int, float]], now: Callable[[], int]) -> None:
        self._name = name
        self._scale = scale
        self._rows = rows
        self._now = now

    def add(self, value: float = 1, subject: str = "all", at: int | None = None) -> None:
        """It counts under `subject` and under `all`, if `at` (now, by default) lies in the measured period."""
        self._rows.append((self._name, subject, self._now() if at is None else at, value / self._scale))


def _columns(names: dict[str, str], rows: Sequence[tuple[Any, ...]]) -> dict[str, list[Any]]:
    return {name: list(map(itemgetter(index), rows)) for index, name in enumerate(names)}
