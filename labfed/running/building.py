"""Builds a federate from plain data, the same way in every deployment."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any

from federation.contract import Federate
from labfed.scenario.kinds import unit_class
from units.setting import Setting

if TYPE_CHECKING:
    from labfed.scenario.scenario import Scenario

_BETWEEN_SWEEPS = 200_000  # new objects


def setup_of(scenario: "Scenario", name: str, replication: int) -> dict[str, Any]:
    """All that `build` needs for one federate of one replication, as data that can cross a socket."""
    member = scenario.members[name]
    setting = scenario.setting(name, replication).to_plain()
    return {"unit": member.unit, "folder": str(member.folder), "parameters": member.written, "setting": setting}


def build(setup: dict[str, Any]) -> Federate:
    """The federate that a setup describes, at the start of its run."""
    unit = unit_class(setup["unit"], Path(setup["folder"]))
    return unit(unit.Parameters.model_validate(setup["parameters"]), Setting.from_plain(setup["setting"]))


def build_afresh(setup: dict[str, Any]) -> Federate:
    """For a process that plays one federate run after run: the last run's cycles go first."""
    gc.collect()
    return build(setup)


@contextmanager
def rare_garbage_collection() -> Iterator[None]:
    """A run makes millions of short-lived objects and few cycles, so Python's usual sweeps are wasted."""
    thresholds = gc.get_threshold()

    def pace(phase: str, sweep: dict[str, int]) -> None:
        # A model that left no cycles is unlikely to start now.
        if phase == "stop":
            gc.set_threshold(_BETWEEN_SWEEPS * (1 if sweep["collected"] else 25), 50, 1000)

    gc.freeze()
    gc.set_threshold(_BETWEEN_SWEEPS, 50, 1000)
    gc.callbacks.append(pace)
    try:
        yield
    finally:
        gc.callbacks.remove(pace)
        gc.collect()  # or the next run would freeze this one's cycles for good
        gc.set_threshold(*thresholds)
        gc.unfreeze()
