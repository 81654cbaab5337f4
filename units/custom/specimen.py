"""`labfed.Specimen`: one that refuses stage times which could not be true."""

from collections import Counter
from numbers import Integral
from typing import Any

from units import specimen
from units.kernel.waits import Waits
from units.parameters.base import unknown
from units.parameters.priorities import RANKS

_CAUSES: dict[str, Any] = {"staff": Waits.queued, "machine": Waits.held_up, "batch": Waits.gathered}


class Specimen(specimen.Specimen):
    """A specimen in a user's unit. `enter` and `leave` divide its time there into stages."""

    __slots__ = ("_added", "_last_workers", "_stageless", "_turns", "rank", "works_ended")

    def __init__(self, *arguments: Any, **details: Any) -> None:
        super().__init__(*arguments, **details)
        # Its own, since the kernel's holds only whole numbers.
        self.rank = RANKS[self.priority]
        self.works_ended = 0
        # The work under way in a stage that the unit did not name.
        self._stageless: set[object] = set()
        self._last_workers = ""
        self._turns: Counter[str] = Counter()
        # Kept apart until the stage ends, since work under way sets the other waits.
        self._added = Waits()

    def __getstate__(self) -> dict[str, Any]:
        """For copies. A compiled base class gives only its own attributes, and one that is not gives a pair."""
        state: Any = super().__getstate__()
        return (state if isinstance(state, dict) else state[1]) | {name: getattr(self, name) for name in self.__slots__}

    def __setstate__(self, state: dict[str, Any]) -> None:
        for name, value in state.items():
            setattr(self, name, value)

    def enter(self, stage: str, now: int) -> None:
        """Start a stage, and end the one before."""
        self._check_time(now)
        if self._stageless and self.stage_start == now:
            self.stage = None  # it was opened for work that belongs to this one
            self._stageless.clear()
        if stage is None:
            return self.leave(now)
        super().enter(stage, int(now))

    def work_asked(self, work: object, workers: str, now: int) -> None:
        """Work outside any stage is a stage of its own, or its wait would be recorded nowhere."""
        if self.stage is None:
            super().enter(workers, now)
            self._stageless, self._last_workers = {work}, workers
        elif self._stageless:
            self._stageless.add(work)

    def work_over(self, work: object, workers: str | None, now: int) -> None:
        """Such a stage is named for the work that ends last. Cancelled work has no `workers`."""
        if work in self._stageless:
            self._last_workers = workers or self._last_workers
            if len(self._stageless) == 1:
                self.leave(now)
            self._stageless.discard(work)

    def leave(self, now: int | None) -> None:
        """End the stage."""
        if self._stageless:
            self.stage = self._last_workers
            self._stageless.clear()
        self.add_waits(self._added)
        self._added.clear_waits()
        if self.stage is not None and now is not None:
            self._check_time(now)
            if self.waited > now - self.stage_start:
                raise ValueError(
                    f'{self.id} waited in "{self.stage}" for longer than it was there. '
                    "Enter a stage before its work is asked for, and add no wait that `work` records itself."
                )
        super().leave(None if now is None else int(now))

    def add_wait(self, cause: str, duration: float) -> None:
        """Count this much of the stage as waiting for `staff`, a `machine` or a `batch`, and not as work."""
        if cause not in _CAUSES:
            raise ValueError(unknown("cause of waiting", cause, _CAUSES))
        if self.stage is None or duration < 0:
            raise ValueError("a wait is zero or more milliseconds of a stage: call enter first")
        _CAUSES[cause](self._added, round(duration))

    def turn_at(self, name: str) -> int:
        """How many draws of this name it has had before."""
        self._turns[name] += 1
        return self._turns[name] - 1

    def _check_time(self, now: int) -> None:
        earliest = max(self.entered, self.stage_start)
        if not isinstance(now, Integral) or now < earliest:
            raise ValueError(f"the time must be whole milliseconds from {earliest} on, not {now!r}: give self.now")
