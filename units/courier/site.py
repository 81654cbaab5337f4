"""A site's shelf, where specimens wait for a van."""

from __future__ import annotations

from dataclasses import dataclass
from heapq import heappop, heappush
from itertools import count
from typing import TYPE_CHECKING

from units.specimen import Specimen

if TYPE_CHECKING:
    from units.courier.dispatcher import Dispatcher
    from units.courier.garage import Order


@dataclass(slots=True)
class Slip:
    """A dispatcher's note of one specimen."""

    ready: int
    taken: bool = False


class Site:
    def __init__(self, name: str) -> None:
        self.name = name
        # Those of the rounds that call here.
        self.dispatchers: list[Dispatcher] = []
        # Vans with room that are driving to this site, or standing at it.
        self.vans_near = 0
        # The urgent trips that wait to come here, by kind of van. The first to leave cancels the rest.
        self.urgent_orders: dict[str, Order] = {}
        self._shelf: list[tuple[int, int, Slip, Specimen]] = []
        self._tickets = count()

    @property
    def waiting(self) -> int:
        return len(self._shelf)

    @property
    def needs_urgent_van(self) -> bool:
        return bool(self._shelf) and self._shelf[0][3].urgent and not self.vans_near

    def put(self, specimen: Specimen) -> None:
        slip = Slip(specimen.entered)
        heappush(self._shelf, (specimen.rank, next(self._tickets), slip, specimen))
        for dispatcher in self.dispatchers:
            dispatcher.note_ready(self, slip)

    def expect_van(self) -> None:
        self.vans_near += 1
        while self.urgent_orders:
            self.urgent_orders.popitem()[1].cancel()

    def take(self, room: int | None) -> list[Specimen]:
        """The most urgent first, and of those the oldest."""
        taken = []
        for _ in range(self.waiting if room is None else min(room, self.waiting)):
            _, _, slip, specimen = heappop(self._shelf)
            slip.taken = True
            taken.append(specimen)
        for dispatcher in self.dispatchers:
            dispatcher.note_taken(self, len(taken))
        return taken
