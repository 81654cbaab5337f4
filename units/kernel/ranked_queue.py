"""A queue by rank and then by ticket, for work and for batches alike.

The entries are linked to each other in order, and the queue lists the last of each rank. So joining, and leaving from
any place, take the same time however long the queue is.
"""

from typing import Any, Generic, TypeVar

from adapters.signals import Signal


class Entry(Signal):
    """It is in at most one queue, and its rank and ticket stay as they are while it is there.

    A user's rank may be something that no float can stand for, such as a tuple. It is then the `finer_rank`, which
    orders those of one `rank`.
    """

    __slots__ = ("ahead", "behind", "finer_rank", "rank", "ticket")

    def __init__(self, rank: float) -> None:
        self.waiter = None
        self.fired = False
        self.rank = rank
        self.finer_rank: Any = None
        self.ticket = 0
        self.ahead: Any = None
        self.behind: Any = None

    def goes_before(self, other: "Entry") -> bool:
        if self.rank != other.rank:
            return self.rank < other.rank
        if self.finer_rank is not None and other.finer_rank is not None and self.finer_rank != other.finer_rank:
            return bool(self.finer_rank < other.finer_rank)
        return self.ticket < other.ticket


Waiting = TypeVar("Waiting", bound=Entry)


class RankedQueue(Generic[Waiting]):
    """`first` is the entry with the lowest rank and, among those, the lowest ticket."""

    def __init__(self) -> None:
        self.first: Waiting | None = None
        self._lasts: list[Entry] = []

    def insert(self, entry: Waiting) -> None:
        lasts = self._lasts
        if not lasts:
            self.first = entry
            lasts.append(entry)
            return
        index = len(lasts) - 1
        if lasts[index].rank != entry.rank:
            index = self._index_of(entry.rank)
        ahead: Entry | None = lasts[index - 1] if index else None
        if index == len(lasts) or lasts[index].rank != entry.rank:
            lasts.insert(index, entry)
        elif lasts[index].ticket < entry.ticket if entry.finer_rank is None else lasts[index].goes_before(entry):
            ahead = lasts[index]
            lasts[index] = entry
        else:  # As for paused work, whose old place is near the front of its rank.
            other: Any = self.first if ahead is None else ahead.behind
            while other.goes_before(entry):
                ahead, other = other, other.behind
        behind: Entry | None = self.first if ahead is None else ahead.behind
        entry.ahead = ahead
        entry.behind = behind
        if ahead is None:
            self.first = entry
        else:
            ahead.behind = entry
        if behind is not None:
            behind.ahead = entry

    def unlink(self, entry: Waiting) -> None:
        ahead: Entry | None = entry.ahead
        behind: Waiting | None = entry.behind
        if behind is None or behind.rank != entry.rank:
            index = 0 if ahead is None else self._index_of(entry.rank)
            if ahead is not None and ahead.rank == entry.rank:
                self._lasts[index] = ahead
            else:
                self._lasts.pop(index)
        if ahead is None:
            self.first = behind
        else:
            ahead.behind = behind
            entry.ahead = None
        if behind is not None:
            behind.ahead = ahead
            entry.behind = None

    def _index_of(self, rank: float) -> int:
        """Where the last of this rank is listed, or would be. A unit may give each task a rank of its own."""
        low, high = 0, len(self._lasts)
        while low < high:
            middle = (low + high) >> 1
            if self._lasts[middle].rank < rank:
                low = middle + 1
            else:
                high = middle
        return low
