"""The workbook's weekly grids: hourly arrivals and half-hourly rosters."""

from collections import Counter
from itertools import groupby, pairwise
from typing import Any

from labfed.fitting.workbook.book import LabelledTable
from labfed.fitting.workbook.cells import Cell, key_of
from units.parameters.dates import DAY_NAMES, time_of_day_text
from units.parameters.quantities import DAY, HOUR


def rounded(number: float) -> float:
    """Six significant figures: far finer than any input is known, and short enough to read."""
    short = float(f"{number:.6g}")
    return int(short) if short.is_integer() else short


def hourly_rates(table: LabelledTable, notices: list[str]) -> list[dict[str, float]]:
    """A source's table of rates, without the hours and days that have none."""
    rows = []
    for hour, label in sorted(_hours(table).items()):
        cells = {day: table.cell(label, day) for day in DAY_NAMES}
        if empty := [cell.address for cell in cells.values() if not cell.text]:
            notices.append(f"sheet {label.sheet}: no arrivals were taken for the empty {', '.join(empty)}.")
        rates = {day: rounded(cell.number("the mean number in that hour")) for day, cell in cells.items() if cell.text}
        if any(rates.values()):
            rows.append({"hour": hour} | {day: rate for day, rate in rates.items() if rate})
    table.pass_over("Total")
    return rows


def _hours(table: LabelledTable) -> dict[int, Cell]:
    hours: dict[int, Cell] = {}
    for label in table.labels:
        if key_of(label.value) == "total" or len(hours) == 24:
            break
        clock = label.time_of_day()
        hour = clock // HOUR if clock is not None and clock % HOUR == 0 else label.whole(0, 23)
        if hours.setdefault(hour, label) is not label:
            raise label.error(f"hour {hour} is also in {hours[hour].address}. Keep one row for it.")
    if missing := set(range(24)) - hours.keys():
        raise table.corner.error(f"this table has no row for hour {min(missing)}. Add one, with zeros if need be.")
    return hours


class Rosters:
    """The grid with a row for each role or machine: a 1 under each day it works, and its number in each half hour."""

    def __init__(self, table: LabelledTable) -> None:
        self._table = table
        slots = [(time, cell) for cell in table.headings if (time := cell.time_of_day()) is not None]
        self._slots = sorted(slots, key=lambda slot: slot[0])
        self._edges = [*(time for time, _ in self._slots), DAY]
        if self._edges[0] or len({end - start for start, end in pairwise(self._edges)}) > 1:
            raise table.corner.error(
                "this table needs a column for each half hour, from 00:00 to 23:30. Mend its headings."
            )

    def days(self, resource: str) -> list[int]:
        return [number for number, day in enumerate(DAY_NAMES) if _is_on(self._table.cell(resource, day))]

    def roster(self, resource: str, *, needed: bool = True) -> Any:
        """A number if it never changes. Otherwise shifts, each the hours of those who come and go together."""
        days = self.days(resource)
        cells = [self._table.cell(resource, heading) for _, heading in self._slots]
        levels = [cell.whole() if cell.text else 0 for cell in cells]
        if not days or not any(levels):
            if needed:
                label = self._table.cell(resource, self._table.corner)
                raise label.error(f"{resource} is never on, and the lab needs it. Give it a day and some hours.")
            return 0
        if len(days) == 7 and len(set(levels)) == 1:
            return levels[0]
        layers = Counter(tuple(level > below for level in levels) for below in range(max(levels)))
        return {"shifts": [self._shift(days, on, count) for on, count in layers.items()]}

    def _shift(self, days: list[int], on: tuple[bool, ...], count: int) -> dict[str, Any]:
        runs = [list(slots) for working, slots in groupby(range(len(on)), on.__getitem__) if working]
        times = [time_of_day_text(self._edges[slot]) for run in runs for slot in (run[0], run[-1] + 1)]
        breaks = [f"{start}-{end}" for start, end in zip(times[1:-1:2], times[2:-1:2], strict=True)]
        shift = {"days": days_text(days), "from": times[0], "to": times[-1], "count": count}
        return shift | {"breaks": breaks} if breaks else shift


def _is_on(cell: Cell) -> bool:
    cell.used = True
    if cell.text.lower() in ("", "true", "false"):
        return cell.text.lower() == "true"
    if (value := cell.number("0 or 1", 1)) % 1:
        raise cell.error(f'"{cell.text}" will not do. Enter 0 or 1.')
    return value == 1


def days_text(days: list[int]) -> str:
    if len(days) > 2 and days[-1] - days[0] == len(days) - 1:
        return f"{DAY_NAMES[days[0]]}-{DAY_NAMES[days[-1]]}"
    return " ".join(DAY_NAMES[day] for day in days)
