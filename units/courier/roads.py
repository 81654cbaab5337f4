"""The road graph, and the quickest way between two places."""

from __future__ import annotations

from collections.abc import Collection, Iterable
from itertools import pairwise
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from units.courier.parameters import Road


class Way(NamedTuple):
    """The roads from one place to another, with their mean and least time in all."""

    roads: tuple[Road, ...]
    mean: float
    least: int


class RoadMap:
    """`hubs` are the places that many ways begin or end at. One search from each serves them all."""

    def __init__(self, roads: Iterable[Road], hubs: Collection[str]) -> None:
        import networkx as nx

        given = {(road.start, road.end): road for road in roads}
        both_ways = {(end, start): road for (start, end), road in given.items()} | given
        self._graph: nx.DiGraph = nx.DiGraph()
        # Sorted, so that the choice between equal ways does not depend on the order of rows.
        for ends in sorted(both_ways):
            self._graph.add_edge(*ends, weight=both_ways[ends].time.mean, road=both_ways[ends])
        back = self._graph.reverse(copy=False)
        self._from = {hub: nx.dijkstra_predecessor_and_distance(self._graph, hub)[0] for hub in hubs}
        self._to = {hub: nx.dijkstra_predecessor_and_distance(back, hub)[0] for hub in hubs}
        self._ways: dict[tuple[str, str], Way] = {}

    def reached_from(self, hub: str) -> Collection[str]:
        return self._from[hub].keys()

    def way(self, start: str, end: str) -> Way:
        if (start, end) not in self._ways:
            roads = tuple(self._graph.edges[ends]["road"] for ends in pairwise(self._places(start, end)))
            self._ways[start, end] = Way(
                roads,
                sum(road.time.mean for road in roads),
                sum(road.time.least for road in roads),
            )
        return self._ways[start, end]

    def _places(self, start: str, end: str) -> list[str]:
        import networkx as nx

        if end in self._to:
            return _follow(self._to[end], start, end)
        if start in self._from:
            return _follow(self._from[start], end, start)[::-1]
        return nx.bidirectional_dijkstra(self._graph, start, end)[1]


def _follow(towards: dict[str, list[str]], place: str, hub: str) -> list[str]:
    places = [place]
    while places[-1] != hub:
        places.append(towards[places[-1]][0])
    return places
