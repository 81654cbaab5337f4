"""Control units, their rules and the tree that they form."""

from collections import deque
from collections.abc import Iterable
from typing import Any, NamedTuple

from adapters.hccm.activities import Activities, ControlError
from adapters.hccm.behaviour import Entity, Request
from adapters.hccm.requests import RequestList


class Delegate(NamedTuple):
    """A message from a control unit to its parent or to one of its children."""

    sender: "ControlUnit"
    receiver: "ControlUnit"
    kind: str
    content: Any


class ControlUnit:
    """Subclass it, name the requested and controlled activities that it `owns`, and write its rules."""

    owns: tuple[str, ...] = ()
    engine: Activities

    def __init_subclass__(cls) -> None:
        for name, value in vars(cls).items():
            if isinstance(value, Entity):
                raise ControlError(f"{cls.__name__}.{name} would carry over from run to run: make it in __init__")

    def __init__(self, name: str, children: Iterable["ControlUnit"] = (), entities: Iterable[Any] = ()) -> None:
        self.name = name
        self.parent: ControlUnit | None = None
        self.children = sorted(children, key=lambda child: child.name)
        self.entities = list(entities)
        self.requests = RequestList()
        self.upward: deque[Delegate] = deque()
        self.downward: deque[Delegate] = deque()

    def assess(self) -> list[Request]:
        """Assessment: which requests could be served now? By default, the first of each kind and group."""
        return self.requests.heads()

    def dispatch(self, possible: list[Request]) -> None:
        """Dispatch: which of them is served, and by whom?"""

    def control(self) -> None:
        """Control: what else should start, given those decisions and the state of things?"""

    def replace(self) -> None:
        """Replacement: what need not be done any more? By default, the requests that have expired."""
        while request := self.requests.next_expired(self.engine.now):
            self.engine.withdraw(request)
            self.expired(request)

    def custom(self) -> None:
        """Any other rule."""

    def expired(self, request: Request) -> None:
        """Told of each request that the default replacement rule withdraws."""

    def receive(self, delegate: Delegate) -> None:
        """Act on a delegate from the parent or a child."""
        raise ControlError(
            f'control unit "{self.name}" got the delegate "{delegate.kind}" from "{delegate.sender.name}" '
            "but has no rule for it: give it a receive method"
        )

    def send(self, receiver: "ControlUnit | None", kind: str, content: Any = None) -> None:
        """Send a delegate to the parent or a child. It arrives in this instant, once every unit has had its turn."""
        if receiver is None or (receiver is not self.parent and receiver not in self.children):
            whom = "nobody" if receiver is None else f'"{receiver.name}"'
            raise ControlError(
                f'control unit "{self.name}" sent the delegate "{kind}" to {whom}: '
                "delegates follow the tree, so send it to the parent or a child"
            )
        outbox = self.upward if receiver is self.parent else self.downward
        outbox.append(Delegate(self, receiver, kind, content))
        self.engine.note("sent", kind, [receiver])


def top_down(root: ControlUnit) -> list[ControlUnit]:
    """The tree, level by level, with each unit told of its parent."""
    units, names = [root], {root.name}
    for unit in units:
        for child in unit.children:
            if child.name in names:
                raise ControlError(
                    f'control unit "{child.name}" is in the tree twice: each needs its own name and parent'
                )
            names.add(child.name)
            child.parent = unit
            units.append(child)
    return units


def owners(units: list[ControlUnit]) -> dict[str, ControlUnit]:
    """The control unit that owns each kind of activity. No kind may have two."""
    owner: dict[str, ControlUnit] = {}
    for unit in units:
        if isinstance(unit.owns, str):
            raise ControlError(f'control unit "{unit.name}" must list what it owns: write ("{unit.owns}",)')
        for kind in unit.owns:
            if owner.setdefault(kind, unit) is not unit:
                raise ControlError(
                    f'the activity "{kind}" is owned by both "{owner[kind].name}" and "{unit.name}": '
                    "leave it with one control unit, and let the other ask by delegate"
                )
    return owner
