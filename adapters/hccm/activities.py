"""What rules and events can do: file requests, and start, finish, interrupt, join and leave activities.

Each action is checked, and one that breaks any of these raises a ControlError that names the rule at fault:

- An entity is in one activity at most, and all who take part in one are at the same place.
- A rule starts only the kinds of activity that its own control unit owns.
- A request waits on its owner's list alone. If it is withdrawn or interrupted, it comes back to its old place.

Every action ends in `note`, which has the rules applied again as the instant settles.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping
from itertools import count
from typing import Any, NamedTuple, Protocol

from adapters.clock import Clock
from adapters.hccm.behaviour import Activity, Entity, Request, Spell, Trigger
from adapters.hccm.requests import RequestList


class ControlError(Exception):
    """A model that breaks the rules of hierarchical control."""


class Owner(Protocol):
    """A control unit, as far as the requests and activities that it owns are concerned."""

    name: str
    requests: RequestList


class TraceLine(NamedTuple):
    """`rule` is a rule of `unit`, or with no unit "scheduled" or "sequential"."""

    time: int
    unit: str
    rule: str
    event: str
    kind: str
    who: tuple[str, ...]

    def __str__(self) -> str:
        cause = f"{self.unit} {self.rule}".strip()
        who = f" ({', '.join(self.who)})" if self.who else ""
        return f"{self.time / 60_000:g} {cause}: {self.event} {self.kind}{who}"


class Activities(ABC):
    """The part of the engine that rules and events act through. `owners` gives the control unit for each kind."""

    def __init__(
        self, owners: Mapping[str, Owner], clock: Clock, trace: bool, on_spell: Callable[[Spell], object] | None
    ) -> None:
        self.clock = clock
        self.tracing = trace
        self.trace: list[TraceLine] = []
        self._on_spell = on_spell
        self._owners = owners
        self._numbers = count()
        self._timers: set[int] = set()
        # Whose rule is acting, and which. With no unit it is a scheduled or sequential event.
        self._unit: Owner | None = None
        self._rule = "scheduled"
        self._awake = False
        self._changes = self._starts = 0

    @property
    def now(self) -> int:
        return self.clock.now

    def run(self, until: int) -> None:
        """For a model that stands alone. In a federation, the federate runs the clock."""
        self.clock.move_to(until)

    def schedule(self, time: int, event: Callable[[], object]) -> None:
        """A scheduled event. An activity that it starts is a scheduled activity."""
        if time < self.now:
            raise ControlError(f"{self._cause()} scheduled an event for {time} ms, but it is {self.now} ms")

        def fire() -> None:
            event()
            self.wake()

        self.clock.call_at(time, fire)

    def set_timer(self, time: int) -> None:
        """Have the rules applied at `time`, though nothing else may happen then."""
        if time != self.now and time not in self._timers:
            self.schedule(time, lambda: self._timers.remove(time))
            self._timers.add(time)

    def wake(self) -> None:
        """Have the rules applied once the events of this instant have run."""
        if not self._awake:
            self._awake = True
            self.clock.settling.append(self._settle)

    def file(self, request: Request) -> Request:
        """Put a request on the list of the control unit that owns its kind."""
        owner = self._owner(request.kind)
        if request in owner.requests:
            raise ControlError(f'{self._cause()} filed a request for "{request.kind}" that is already waiting')
        if request.number < 0:
            request.filed, request.number = self.now, next(self._numbers)
        if request.expires is not None:
            self.set_timer(request.expires)
        owner.requests.add(request)
        self.note("filed", request.kind, [request.by])
        return request

    def withdraw(self, request: Request) -> None:
        """Take a request off its list. If it is filed again it returns to the same place."""
        self._take(request)
        self.note("withdrew", request.kind, [request.by])

    def start(
        self,
        what: Request | str,
        *entities: Entity,
        duration: float | None = None,
        to: Any = None,
        then: Callable[[], object] | None = None,
    ) -> Activity:
        """Start a requested activity, or one of the kind named. A move ends at the place `to`.

        A request lasts for what remains of its duration unless another is given.
        `then` runs at the finish, and an activity that it starts is a sequential activity.
        """
        request, kind = (None, what) if isinstance(what, str) else (what, what.kind)
        if duration is None and request is not None:
            duration = request.remaining
        if duration is not None and not duration >= 0:
            raise ControlError(f'{self._cause()} started "{kind}" with a duration of {duration} ms')
        if self._unit is not None and self._owner(kind) is not self._unit:
            raise ControlError(f'{self._cause()} started "{kind}", which "{self._owner(kind).name}" owns')
        end = None if duration is None else self.now + round(duration)
        place = next((entity.place for entity in entities if entity.place is not None), None)
        activity = Activity(kind, self._trigger(request), self.now, end, place, to, request, then)
        for entity in entities:
            self._enter(activity, entity)
        if request is not None:
            self._take(request)
            if end is not None:
                request.duration = request.done + end - self.now
        if end is not None:
            self.clock.call_at(end, lambda: None if activity.over else self.finish(activity))
        self._starts += 1
        self.note("resumed" if request and request.done else "started", kind, entities)
        return activity

    def finish(self, activity: Activity) -> None:
        """End an activity now: a move arrives, and its `then` runs."""
        for entity in activity.entities if activity.to is not None else ():
            entity.place = activity.to
        self._close(activity, "finished")
        if activity.then is not None:
            cause = self._unit, self._rule
            self._unit, self._rule = None, "sequential"
            activity.then()
            self._unit, self._rule = cause

    def interrupt(self, activity: Activity, place: Any = None) -> None:
        """Stop an activity; a move stops at `place`. Its request keeps its place and its completion."""
        for entity in activity.entities if place is not None else ():
            entity.place = place
        self._close(activity, "interrupted")
        if request := activity.request:
            self._owner(request.kind).requests.add(request)

    def join(self, activity: Activity, entity: Entity, request: Request | None = None) -> None:
        """Add someone to an activity under way, which serves their `request` to join if they filed one."""
        self._check_under_way(activity)
        self._enter(activity, entity)
        if request is not None:
            self._take(request)
        self._starts += 1
        self.note("joined", activity.kind, [entity])

    def leave(self, entity: Entity) -> None:
        """Take someone out of an activity that goes on without them."""
        if entity.activity is None:
            raise ControlError(f"{self._cause()} took {entity.name} out of an activity, but they are in none")
        self.note("left", entity.activity.kind, [entity])
        self._release(entity.activity, entity, "left")

    def note(self, event: str, kind: str, who: Iterable[Any] = ()) -> None:
        """Tell the engine that something happened: it is traced, and the rules are applied again."""
        self._changes += 1
        self.wake()
        if self.tracing:
            names = tuple(str(getattr(each, "name", each)) for each in who if each is not None)
            unit = self._unit.name if self._unit else ""
            self.trace.append(TraceLine(self.now, unit, self._rule, event, kind, names))

    @abstractmethod
    def _settle(self) -> None:
        """Apply the rules until nothing more changes in this instant, and then clear `_awake`."""

    def _trigger(self, request: Request | None) -> Trigger:
        if request is not None:
            return "requested"
        if self._unit is not None:
            return "controlled"
        return "sequential" if self._rule == "sequential" else "scheduled"

    def _enter(self, activity: Activity, entity: Entity) -> None:
        if entity.activity is not None:
            raise ControlError(
                f'{self._cause()} put {entity.name} in "{activity.kind}" during "{entity.activity.kind}": '
                "interrupt that first, or wait for its end"
            )
        if entity.place is not None and activity.place is not None and entity.place != activity.place:
            raise ControlError(
                f'{self._cause()} put {entity.name}, who is at {entity.place}, in "{activity.kind}" '
                f"at {activity.place}: start a move first"
            )
        entity.activity = activity
        activity.entities[entity] = self.now

    def _close(self, activity: Activity, outcome: Any) -> None:
        self._check_under_way(activity)
        activity.over = True
        if activity.request is not None:
            activity.request.done += self.now - activity.start
        self.note(outcome, activity.kind, activity.entities)
        for entity in list(activity.entities):
            self._release(activity, entity, outcome)

    def _release(self, activity: Activity, entity: Entity, outcome: Any) -> None:
        entity.activity = None
        since = activity.entities.pop(entity)
        if self._on_spell is not None:
            self._on_spell(Spell(entity, activity, since, self.now, outcome))

    def _take(self, request: Request) -> None:
        requests = self._owner(request.kind).requests
        if request not in requests:
            raise ControlError(f'{self._cause()} took a request for "{request.kind}" that is not waiting')
        if requests.changed(request):
            raise ControlError(
                f'{self._cause()} took a request for "{request.kind}" whose priority or group was changed while '
                "it waited: withdraw it, change it, and file it again"
            )
        requests.remove(request)

    def _check_under_way(self, activity: Activity) -> None:
        if activity.over:
            raise ControlError(f'{self._cause()} acted on "{activity.kind}", which is already over')

    def _owner(self, kind: str) -> Owner:
        if kind not in self._owners:
            raise ControlError(f'no control unit owns the activity "{kind}": add it to the `owns` of one')
        return self._owners[kind]

    def _cause(self) -> str:
        return f'the {self._rule} rule of "{self._unit.name}"' if self._unit else f"a {self._rule} event"
