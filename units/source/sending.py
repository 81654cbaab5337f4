"""Makes a source's specimens and hands them on, one after another."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from federation.contract import NEVER
from units.custody import Custody
from units.specimen import Specimen

# time, stream, number, priority, tests
Collection = tuple[int, str, int, str, tuple[str, ...]]
# What all the specimens of a stream share: their route, their site and their attributes.
Shared = tuple[Sequence[str], str, Any]


class Sender:
    """`collections` come in order of time. `next_time` is that of the first which has not been sent."""

    def __init__(
        self, source: str, collections: Iterator[Collection], streams: Mapping[str, Shared], custody: Custody
    ) -> None:
        self._source = source
        self._collections = collections
        self._streams = dict(streams)
        self._custody = custody
        self._next: Collection | None = next(collections, None)

    @property
    def next_time(self) -> int:
        return NEVER if self._next is None else self._next[0]

    def send_before(self, until: int) -> None:
        """Each hand-off is dated with its specimen's time of collection."""
        while self._next is not None and self._next[0] < until:
            time, name, number, priority, tests = self._next
            route, site, attributes = self._streams[name]
            specimen = Specimen(self._source, name, number, time, route, priority, tests, site, attributes)
            self._custody.collect(specimen)
            self._custody.hand_on(specimen, time)
            self._next = next(self._collections, None)
