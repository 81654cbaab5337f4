"""A site's shelf, where specimens wait for a van."""

from collections.abc import Callable
from dataclasses import dataclass
from heapq import heappop, heappush
from itertools import count

from units.specimen import Specimen


@dataclass(slots=True)
class Slip:
    """A dispatcher's note of one specimen."""

    ready: int
    taken: bool = False


class Site:
    """It tells whoever listens, which is the dispatcher of each round that calls here, of what comes and goes."""

    def __init__(self, name: str) -> None:
        self.name = name
        self.on_ready: list[Callable[[Site, Slip], None]] = []
        self.on_taken: list[Callable[[Site, int], None]] = []
        # Vans with room that are driving to this site, or standing at it.
        self.vans_near = 0
        # How to cancel each urgent trip that waits to come here, by kind of van. The first to leave cancels the rest.
        self.urgent_orders: dict[str, Callable[[], None]] = {}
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
        for tell in self.on_ready:
            tell(self, slip)

    def expect_van(self) -> None:
        self.vans_near += 1
        while self.urgent_orders:
            _, cancel = self.urgent_orders.popitem()
            cancel()

    def take(self, room: int | None) -> list[Specimen]:
        """The most urgent first, and of those the oldest."""
        taken = []
        for _ in range(self.waiting if room is None else min(room, self.waiting)):
            _, _, slip, specimen = heappop(self._shelf)
            slip.taken = True
            taken.append(specimen)
        for tell in self.on_taken:
            tell(self, len(taken))
        return taken
