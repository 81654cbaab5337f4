"""Entities, what they ask for and what they do. Times are milliseconds."""

from collections.abc import Callable, Hashable
from dataclasses import KW_ONLY, dataclass, field
from typing import Any, Literal, NamedTuple

Trigger = Literal["scheduled", "sequential", "requested", "controlled"]


@dataclass(eq=False)
class Entity:
    """Anyone or anything that takes part in activities, whether it gives or receives.

    During a move `place` is where the move began.
    """

    name: str
    place: Any = None
    activity: "Activity | None" = field(default=None, init=False, repr=False)

    @property
    def free(self) -> bool:
        return self.activity is None

    def doing(self, *kinds: str) -> bool:
        return self.activity is not None and self.activity.kind in kinds


@dataclass(eq=False)
class Request:
    """A wish for an activity. Its place in the list is by `priority`, lowest first, then by order of filing.

    Requests of one kind and `group` are listed together, so a rule can look at the head of each group
    and leave the backlog unread. `expires` is the last instant at which the activity may start.
    """

    kind: str
    by: Any = None
    _: KW_ONLY
    duration: int | None = None
    priority: float = 0
    group: Hashable = None
    expires: int | None = None
    filed: int = field(default=-1, init=False)
    number: int = field(default=-1, init=False)
    done: int = field(default=0, init=False)

    @property
    def remaining(self) -> int | None:
        return None if self.duration is None else self.duration - self.done

    @property
    def completion(self) -> float:
        """The share of the work that was done before the last interruption."""
        return self.done / self.duration if self.duration else 0.0


@dataclass(eq=False)
class Activity:
    """Something under way. With no `end` it lasts until a rule finishes or interrupts it."""

    kind: str
    trigger: Trigger
    start: int
    end: int | None
    place: Any
    to: Any
    request: Request | None
    then: Callable[[], object] | None
    # Those who take part now, and since when.
    entities: dict[Entity, int] = field(default_factory=dict)
    over: bool = False


class Spell(NamedTuple):
    """One entity's unbroken part in one activity."""

    entity: Entity
    activity: Activity
    start: int
    end: int
    outcome: Literal["finished", "interrupted", "left"]
