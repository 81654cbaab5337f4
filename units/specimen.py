"""The specimen, and how it travels between units."""

from collections.abc import Sequence
from typing import Any

from units.lab.job import Job
from units.parameters.priorities import RANKS

REPORTED = "reported"
# The one outcome that gives no result, and so no turnaround.
REJECTED = "rejected"


class Specimen(Job):
    """The `number`th specimen of the stream `origin`, collected by the federate `source`.

    `route` lists the federates after the source; the last is its lab. A unit that sets `outcome` ends the
    route there. `attributes` travel with it and come back with its result.
    """

    __slots__ = (
        "__weakref__",
        "attributes",
        "collected",
        "entered",
        "lab_done",
        "number",
        "origin",
        "outcome",
        "priority",
        "route",
        "site",
        "source",
        "tests",
    )

    def __init__(
        self,
        source: str,
        origin: str,
        number: int,
        collected: int,
        route: Sequence[str] = (),
        priority: str = "routine",
        tests: Sequence[str] = (),
        site: str = "",
        attributes: dict[str, Any] | None = None,
    ) -> None:
        Job.__init__(self, f"{source}/{origin}/{number}", RANKS[priority])
        self.source = source
        self.origin = origin
        self.number = number
        self.collected = collected
        self.route = route
        self.priority = priority
        self.tests = tests
        self.site = site or origin
        self.attributes = attributes or {}
        self.outcome: str | None = None
        # When it came into the unit that holds it, and when that lab's own work ended if a report follows.
        self.entered = collected
        self.lab_done: int | None = None

    @property
    def urgent(self) -> bool:
        return self.priority == "urgent"

    @property
    def lab(self) -> str:
        return self.route[-1] if self.route else self.source

    def payload(self) -> dict[str, Any]:
        """`Specimen(**payload)` makes it again."""
        return {
            "source": self.source,
            "origin": self.origin,
            "number": self.number,
            "collected": self.collected,
            "route": self.route,
            "priority": self.priority,
            "tests": self.tests,
            "site": self.site,
            "attributes": self.attributes,
        }
