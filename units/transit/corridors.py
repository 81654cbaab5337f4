"""Walking times on the corridor graph, from a named place or from part-way along a corridor."""

from collections.abc import Iterable
from itertools import pairwise
from typing import NamedTuple


class Between(NamedTuple):
    """A spot in a corridor, with the time to either end."""

    behind: str
    back: int
    ahead: str
    on: int

    def __str__(self) -> str:
        return f"between {self.behind} and {self.ahead}"


Place = str | Between


class Corridors:
    """From each corridor's two ends and its time. The ways to a place are searched once, when first asked for."""

    def __init__(self, corridors: Iterable[tuple[str, str, int]]) -> None:
        import networkx as nx

        self._graph: nx.Graph = nx.Graph()
        # Sorted, so that the choice between equal routes does not depend on the file's order;
        # longest first, so that the quicker of two corridors between the same places stands.
        ordered = sorted(((*sorted(ends), time) for *ends, time in corridors), reverse=True)
        self._graph.add_weighted_edges_from(ordered)
        self._towards: dict[str, tuple[dict[str, list[str]], dict[str, int]]] = {}

    def connects(self, start: str, end: str) -> bool:
        return end in self._graph and start in self._routes_to(end)[1]

    def walk(self, start: Place, end: str) -> int:
        times = self._routes_to(end)[1]
        if isinstance(start, str):
            return times[start]
        return min(start.back + times[start.behind], start.on + times[start.ahead])

    def reached(self, start: Place, end: str, walked: int) -> Place:
        """Where someone is who has walked for so long on the quickest way from `start` to `end`."""
        if isinstance(start, Between):
            if start.back + self.walk(start.behind, end) < start.on + self.walk(start.ahead, end):
                start = Between(start.ahead, start.on, start.behind, start.back)
            if walked < start.on:
                return Between(start.behind, start.back + walked, start.ahead, start.on - walked)
            return self.reached(start.ahead, end, walked - start.on)
        for here, there in pairwise(self._route(start, end)):
            length = self._graph[here][there]["weight"]
            if walked < length:
                return Between(here, walked, there, length - walked) if walked else here
            walked -= length
        return end

    def _route(self, start: str, end: str) -> list[str]:
        steps, route = self._routes_to(end)[0], [start]
        while route[-1] != end:
            route.append(steps[route[-1]][0])
        return route

    def _routes_to(self, end: str) -> tuple[dict[str, list[str]], dict[str, int]]:
        if end not in self._towards:
            import networkx as nx

            self._towards[end] = nx.dijkstra_predecessor_and_distance(self._graph, end)
        return self._towards[end]
