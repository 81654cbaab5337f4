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
        self._listed: set[Request] = set()
        self._expiries: list[tuple[int, int, int, Request]] = []
        self._added = 0

    def __len__(self) -> int:
        return len(self._listed)

    def __contains__(self, request: Request) -> bool:
        return request in self._listed

    def __iter__(self) -> Iterator[Request]:
        return merge(*self._groups.values(), key=place_in_list)

    def of(self, kind: str) -> Iterator[Request]:
        return merge(*(group for key, group in self._groups.items() if key[0] == kind), key=place_in_list)

    def heads(self, count: int = 1) -> list[Request]:
        """The first `count` of each kind and group, in order."""
        return sorted((each for group in self._groups.values() for each in group[:count]), key=place_in_list)

    def in_group_of(self, request: Request) -> int:
        return len(self._groups[request.kind, request.group])

    def add(self, request: Request) -> None:
        self._listed.add(request)
        insort(self._groups.setdefault((request.kind, request.group), []), request, key=place_in_list)
        if request.expires is not None:
            self._added += 1
            heappush(self._expiries, (request.expires, request.number, self._added, request))

    def remove(self, request: Request) -> None:
        self._listed.remove(request)
        key = request.kind, request.group
        group = self._groups[key]
        del group[bisect_left(group, place_in_list(request), key=place_in_list)]
        if not group:
            del self._groups[key]

    def next_expired(self, now: int) -> Request | None:
        while self._expiries and self._expiries[0][0] <= now:
            request = heappop(self._expiries)[-1]
            if request in self._listed:
                return request
        return None
