"""A control unit's list of requested activities."""

from bisect import bisect_left, insort
from collections.abc import Hashable, Iterator
from heapq import heappop, heappush, merge

from adapters.hccm.behaviour import Request


def place_in_list(request: Request) -> tuple[float, int]:
    return request.priority, request.number


class RequestList:
    """Iterating gives the requests in order, lazily: copy them first if you start several in one loop."""

    def __init__(self) -> None:
        self._groups: dict[tuple[str, Hashable], list[Request]] = {}
        # Each request's place and group as it was listed, which a later change to it cannot upset.
        self._places: dict[Request, tuple[float, int]] = {}
        self._keys: dict[Request, tuple[str, Hashable]] = {}
        self._expiries: list[tuple[int, int, int, Request]] = []
        self._added = 0

    def __len__(self) -> int:
        return len(self._places)

    def __contains__(self, request: Request) -> bool:
        return request in self._places

    def __iter__(self) -> Iterator[Request]:
        return merge(*self._groups.values(), key=place_in_list)

    def of(self, kind: str) -> Iterator[Request]:
        return merge(*(group for key, group in self._groups.items() if key[0] == kind), key=place_in_list)

    def heads(self, count: int = 1) -> list[Request]:
        """The first `count` of each kind and group, in order."""
        return sorted((each for group in self._groups.values() for each in group[:count]), key=place_in_list)

    def in_group_of(self, request: Request) -> int:
        return len(self._groups[request.kind, request.group])

    def changed(self, request: Request) -> bool:
        """Whether its priority, kind or group differs from what it was listed with."""
        return (self._places[request], self._keys[request]) != (place_in_list(request), (request.kind, request.group))

    def add(self, request: Request) -> None:
        key = self._keys[request] = request.kind, request.group
        self._places[request] = place_in_list(request)
        insort(self._groups.setdefault(key, []), request, key=self._places.__getitem__)
        if request.expires is not None:
            self._added += 1
            heappush(self._expiries, (request.expires, request.number, self._added, request))

    def remove(self, request: Request) -> None:
        key = self._keys.pop(request)
        group = self._groups[key]
        del group[bisect_left(group, self._places[request], key=self._places.__getitem__)]
        del self._places[request]
        if not group:
            del self._groups[key]

    def next_expired(self, now: int) -> Request | None:
        """A waiting request whose last instant has come. Each expiry is given once, so withdraw the request."""
        while self._expiries and self._expiries[0][0] <= now:
            request = heappop(self._expiries)[-1]
            if request in self._places:
                return request
        return None
