"""The events still to come, by time and then by ticket.

Compiled, it keeps its own binary heap, since `heapq` would make and compare a tuple and two numbers for each event.
Otherwise `heapq` is much the quicker. Either way saves about a tenth of a run, and the order is the same.
"""

from heapq import heappop, heappush
from typing import Final, final

from mypy_extensions import mypyc_attr

from adapters import IS_COMPILED
from adapters.signals import Waiter

# Later than any event, even one at NEVER.
_NO_TIME: Final = 2**60


@final
@mypyc_attr(free_list_len=1)
class _Event:
    __slots__ = ("ticket", "time", "waiter")

    def __init__(self, time: int, ticket: int, waiter: Waiter) -> None:
        self.time = time
        self.ticket = ticket
        self.waiter = waiter


class EventHeap:
    """`first_time` is that of the first event."""

    def __init__(self) -> None:
        self.first_time = _NO_TIME
        self._events: list[_Event] = []
        self._tuples: list[tuple[int, int, Waiter]] | None = None if IS_COMPILED else []

    def schedule(self, waiter: Waiter, time: int, ticket: int) -> None:
        """Wake it among the events of `time`. No two that are scheduled may have one ticket."""
        if time < self.first_time:
            self.first_time = time
        if self._tuples is not None:
            heappush(self._tuples, (time, ticket, waiter))
            return
        events, event = self._events, _Event(time, ticket, waiter)
        place = len(events)
        events.append(event)
        while place:
            above = (place - 1) >> 1
            parent = events[above]
            if parent.time < time or (parent.time == time and parent.ticket < ticket):
                break
            events[place] = parent
            events[above] = event
            place = above

    def pop(self) -> Waiter:
        """Take out the first event, and give what it is to wake."""
        if (tuples := self._tuples) is not None:
            waiter = heappop(tuples)[2]
            self.first_time = tuples[0][0] if tuples else _NO_TIME
            return waiter
        events = self._events
        first, last = events[0], events.pop()
        size, time, place, below = len(events), last.time, 0, 1
        if not size:
            self.first_time = _NO_TIME
            return first.waiter
        while below < size:
            child = events[below]
            if below + 1 < size:
                other = events[below + 1]
                if other.time < child.time or (other.time == child.time and other.ticket < child.ticket):
                    child = other
                    below += 1
            if time < child.time or (time == child.time and last.ticket < child.ticket):
                break
            events[place] = child
            place = below
            below += below + 1
        events[place] = last
        self.first_time = events[0].time
        return first.waiter

    def clear(self) -> None:
        self._events.clear()
        if self._tuples is not None:
            self._tuples.clear()
        self.first_time = _NO_TIME
