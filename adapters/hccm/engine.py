"""Runs a tree of control units on a clock: scheduled events first, then the rules until nothing happens.

Once an instant's events have run, the engine repeats this until a whole pass changes nothing:

    each unit, from the top down:   assessment, dispatch, control, replacement, custom
    delegates to parents, from the bottom up
    delegates to children, from the top down

A rule that starts something sends its unit back to assessment, so a unit has started all that it can before those
below it have their turn. Rules that never stop acting raise a ControlError that names them.
"""

from collections import deque
from collections.abc import Callable, Iterable
from typing import Any

from adapters.clock import Clock
from adapters.hccm.activities import Activities, ControlError
from adapters.hccm.behaviour import Spell
from adapters.hccm.control import ControlUnit, Delegate, owners, top_down

# Far above what any real instant needs.
MOST_ROUNDS_AT_ONE_INSTANT = 100_000


class Engine(Activities):
    """Runs the tree of control units under `root`.

    `on_spell` is told of each entity's part in an activity as it ends. `trace` fills `self.trace`.
    """

    def __init__(
        self,
        root: ControlUnit,
        clock: Clock | None = None,
        *,
        trace: bool = False,
        on_spell: Callable[[Spell], object] | None = None,
    ) -> None:
        self.units = top_down(root)
        super().__init__(owners(self.units), clock or Clock(), trace, on_spell)
        self._instant = self._rounds = 0
        self._restless: dict[str, str] = {}
        for unit in self.units:
            unit.engine = self
        self.wake()

    def note(self, event: str, kind: str, who: Iterable[Any] = ()) -> None:
        super().note(event, kind, who)
        # Only a loop gets this far. Those who are still acting are named if it never ends.
        if self._rounds > MOST_ROUNDS_AT_ONE_INSTANT // 2 and self._unit:
            name = self._unit.name
            self._restless[name] = f'"{name}" (its {self._rule} rule last {event} "{kind}")'

    def _settle(self) -> None:
        if self._instant != self.now:
            self._instant, self._rounds, self._restless = self.now, 0, {}
        before = None
        while before != self._changes:
            before = self._changes
            for unit in self.units:
                while self._apply_rules(unit):
                    pass
            for unit in reversed(self.units):
                self._deliver(unit.upward)
            for unit in self.units:
                self._deliver(unit.downward)
        self._unit, self._rule, self._awake = None, "scheduled", False

    def _apply_rules(self, unit: ControlUnit) -> bool:
        """True as soon as a rule has started something, which sends the unit back to assessment."""
        self._count_round(unit)
        starts = self._starts
        self._unit, self._rule = unit, "assessment"
        possible = unit.assess()
        self._rule = "dispatch"
        unit.dispatch(possible)
        for name, rule in (("control", unit.control), ("replacement", unit.replace), ("custom", unit.custom)):
            if starts != self._starts:
                break
            self._rule = name
            rule()
        return starts != self._starts

    def _count_round(self, unit: ControlUnit) -> None:
        self._rounds += 1
        if self._rounds > MOST_ROUNDS_AT_ONE_INSTANT:
            restless = " and ".join(sorted(self._restless.values())) or f'"{unit.name}"'
            raise ControlError(
                f"the rules of control unit {restless} never settle at {self.now} ms: "
                "a rule must stop acting once its work is done, or start something that takes time"
            )

    def _deliver(self, outbox: deque[Delegate]) -> None:
        while outbox:
            delegate = outbox.popleft()
            self._unit, self._rule = delegate.receiver, "delegate"
            self.note("received", delegate.kind, [delegate.sender])
            delegate.receiver.receive(delegate)
