"""The rows of the loads table. They are kept in the order of starting, though loads end in any order."""

from collections import deque

from units.kernel.ledger import Ledger


class LoadRow:
    """Set its `end` when the load ends, and change nothing after that."""

    __slots__ = ("end", "kind", "label", "resource", "size", "start")

    def __init__(self, resource: str, size: int, start: int, label: str, kind: str) -> None:
        self.resource = resource
        self.size = size
        self.start = start
        self.end: int | None = None
        self.label = label
        self.kind = kind


class LoadLog:
    """Holds the rows from the first load that has not ended, and writes the earlier ones to the ledger."""

    def __init__(self, ledger: Ledger) -> None:
        self._ledger = ledger
        self._rows: deque[LoadRow] = deque()

    def start(self, resource: str, size: int, start: int, label: str = "", kind: str = "machine") -> LoadRow:
        """Note a machine load, delivery or round as it starts."""
        while self._rows and self._rows[0].end is not None:
            self._write_first()
        row = LoadRow(resource, size, start, label, kind)
        self._rows.append(row)
        return row

    def close(self) -> None:
        while self._rows:
            self._write_first()

    def _write_first(self) -> None:
        row = self._rows.popleft()
        self._ledger.add([row.resource, row.size, row.start, row.end, row.label, row.kind])
