"""Checks the records of a federate that labfed did not build, where a slip would pass for a figure."""

from collections.abc import Iterator
from typing import Any

from federation.wire import Malformed
from labfed.errors import RunError
from units.kernel.ledger import unpacked
from units.parameters.base import unknown
from units.tables import STATISTICS, TABLES

_COUNTS = ("created", "finished", "held")
_KEYS = (*_COUNTS, "tables", "types", "warnings", "random")


def check_records(name: str, records: dict[str, Any]) -> None:
    """Raises RunError, naming the federate and what is wrong."""
    for slip in _slips(records):
        raise RunError(f'federate "{name}" returned records that cannot be used: {slip} See docs/protocol.md.')


def _slips(records: dict[str, Any]) -> Iterator[str]:
    """Only the first may be taken: each later check relies on those before it."""
    for key in records.keys() - set(_KEYS):
        yield unknown("key", key, _KEYS)
    for key in _COUNTS:
        if type(records.get(key, 0)) is not int or records.get(key, 0) < 0:
            yield f'"{key}" must be a whole number, 0 or more.'
    tables, types = records.get("tables", {}), records.get("types", {})
    for key, maps in (("tables", tables), ("types", types)):
        if not isinstance(maps, dict) or not all(isinstance(each, dict) for each in maps.values()):
            yield f'"{key}" must hold a map for each table.'
    try:
        tables = unpacked(tables)
    except Malformed as error:
        yield f"a column that is binary must hold one packed array, but is {error}."
    for table, columns in tables.items():
        yield from _table_slips(table, columns, TABLES | types)
    yield from _disagreements(records, tables)


def _table_slips(table: str, columns: dict[str, Any], known: dict[str, dict[str, str]]) -> Iterator[str]:
    if table not in known:
        yield unknown("table", table, map(str, known))
    for column, values in columns.items():
        if column not in known[table]:
            yield unknown(f"column of {table} called", column, map(str, known[table]))
        if not isinstance(values, list):
            yield f"the column {column} of {table} must be an array."
    if len({len(values) for values in columns.values()}) > 1:
        yield f"the columns of {table} differ in length."


def _disagreements(records: dict[str, Any], tables: dict[str, dict[str, list[Any]]]) -> Iterator[str]:
    def column(table: str, name: str) -> list[Any]:
        return tables.get(table, {}).get(name, [])

    endings = zip(*(column("visits", name) for name in ("specimen", "left", "outcome")), strict=False)
    rows = {
        "created": (len(column("specimens", "specimen")), "rows of specimens"),
        "finished": (sum(None not in row for row in endings), "rows of visits with specimen, left and outcome"),
    }
    for key, (count, what) in rows.items():
        if records.get(key, 0) != count:
            yield f'"{key}" is {records.get(key, 0)}, but there are {count} {what}.'
    for statistic in column("metrics", "statistic"):
        if statistic not in STATISTICS:
            yield unknown("statistic", statistic, STATISTICS)
