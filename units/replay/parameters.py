"""What a scenario says of a replay."""

import re
from collections import Counter
from collections.abc import Iterator
from typing import Any, Self

from pydantic import Field, model_validator

from units.parameters.base import Mistake, Name, Names, Section
from units.parameters.dates import DateTime
from units.parameters.priorities import Priority
from units.parameters.quantities import Duration
from units.parameters.unit import Offer, UnitParameters

_LINES = re.compile(r"(?:\d{1,9},\d{1,18},-?\d{1,15},\d{0,15}\n)*+")


class Kind(Section):
    """What some of the specimens have in common."""

    source: Name = Field(description="The federate that collected them.")
    origin: Name = Field(description="Their stream.")
    route: list[Name] = Field(min_length=1, description="The federates after the source. The last is their lab.")
    priority: Priority = Field(description="Their priority.")
    tests: Names = Field(default=[], description="Their tests.")
    site: Name = Field(description="Where they were collected.")
    attributes: dict[str, Any] = Field(default={}, description="Whatever else travelled with them.")
    receiver: Name = Field(description="The federate on their route to which they are sent.")
    weekly: float = Field(default=0, ge=0, description="How many come in a week.")

    @model_validator(mode="after")
    def _is_sent_along_its_route(self) -> Self:
        if self.receiver not in self.route:
            raise Mistake(("receiver",), "this is not on the route. Remove `stored`, to read the results again.")
        return self


class Specimens(Section):
    """One replication's specimens."""

    specimens: str = Field(description="A line for each: kind, number, collected, and due if it ever was, in ms.")

    def rows(self) -> Iterator[tuple[int, int, int, int | None]]:
        for line in self.specimens.splitlines():
            kind, number, collected, due = line.split(",")
            yield int(kind), int(number), int(collected), int(due) if due else None


class Stored(Section):
    """The hand-offs, written out so that the scenario needs no other file."""

    start: DateTime = Field(description="When the earlier run began.")
    duration: Duration = Field(description="How long it lasted, with its warm-up and follow-up.")
    kinds: list[Kind] = Field(description="The kinds of specimen, numbered from 0.")
    replications: dict[int, Specimens] = Field(description="The specimens of each replication, in the order sent.")

    @model_validator(mode="after")
    def _lines_are_whole(self) -> Self:
        for number, replication in self.replications.items():
            text = replication.specimens
            whole = _LINES.fullmatch(text)
            if not whole or any(int(kind) >= len(self.kinds) for kind in set(re.findall(r"(?m)^\d+", text))):
                raise Mistake(("replications", str(number)), "damaged. Remove `stored`, to read the results again.")
        return self


class Parameters(UnitParameters):
    """Stands for all that lay upstream in an earlier run. Link it to whoever is to get their hand-offs again."""

    results: Name | None = Field(default=None, description="The results folder of the earlier run.")
    stored: Stored | None = Field(default=None, description="Written by labfed from `results`, as a run begins.")

    @model_validator(mode="after")
    def _has_hand_offs(self) -> Self:
        if not self.results and not self.stored:
            raise ValueError('"results" is missing. Add the folder of an earlier run, such as results: results/base.')
        if self.holidays:
            raise Mistake(("holidays",), "hand-offs are replayed as they were, on holidays too. Remove this.")
        return self

    def offers(self) -> list[Offer]:
        streams: dict[tuple[str, str, str], list[Kind]] = {}
        for kind in self.stored.kinds if self.stored else ():
            streams.setdefault((kind.source, kind.origin, kind.receiver), []).append(kind)
        return [_offer("/".join(stream), kinds) for stream, kinds in sorted(streams.items())]

    def _longest_run(self) -> int | None:
        return self.stored.duration if self.stored else None

    def is_lab(self) -> bool:
        return False

    def carries(self, site: str, lab: str) -> bool:
        return False


def _offer(name: str, kinds: list[Kind]) -> Offer:
    first, weekly = kinds[0], sum(kind.weekly for kind in kinds)
    priorities: Any = Counter()
    tests: Any = Counter()
    for kind in kinds:
        share = kind.weekly / weekly if weekly else 1 / len(kinds)
        priorities[kind.priority] += share
        tests[tuple(kind.tests)] += share
    *via, lab = first.route[first.route.index(first.receiver) :]
    internal = first.attributes.get("internal")
    return Offer(name, first.site, ("results",), weekly, dict(priorities), dict(tests), lab, via, internal)
