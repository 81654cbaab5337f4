"""Federated simulation of hospital laboratories. Everything public is imported from here."""

# ruff: noqa: E402
from labfed.shadowing import protect_imports

protect_imports()  # before any import that a user's file could hide

import importlib
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from adapters.hccm import ControlError, ControlUnit, Engine, Entity, Request
    from labfed.api import charts, check_units, open_results, run, run_study
    from labfed.errors import InputError, RunError
    from labfed.results.results import Results
    from labfed.scenario.scenario import Scenario, load_scenario
    from labfed.studies.results import StudyResults
    from units.custom.specimen import Specimen
    from units.custom.unit import Unit
    from units.parameters.batching import Batching
    from units.parameters.distributions import Time
    from units.parameters.quantities import DAY, HOUR, MINUTE, SECOND, Duration, Share
    from units.parameters.rosters import Roster
    from units.parameters.unit import UnitParameters
    from units.presentation import Histogram, HourlyChart, Moves, Presentation, TimeUseChart

# Each name is imported on first use, so that `labfed --help` stays quick.
_HOMES = {
    "adapters.hccm": "ControlError ControlUnit Engine Entity Request",
    "labfed.api": "charts check_units open_results run run_study",
    "labfed.errors": "InputError RunError",
    "labfed.results.results": "Results",
    "labfed.scenario.scenario": "Scenario load_scenario",
    "labfed.studies.results": "StudyResults",
    "units.parameters.batching": "Batching",
    "units.parameters.distributions": "Time",
    "units.parameters.quantities": "DAY Duration HOUR MINUTE SECOND Share",
    "units.parameters.rosters": "Roster",
    "units.parameters.unit": "UnitParameters",
    "units.presentation": "Histogram HourlyChart Moves Presentation TimeUseChart",
    "units.custom.specimen": "Specimen",
    "units.custom.unit": "Unit",
}

__all__ = [
    "DAY",
    "HOUR",
    "MINUTE",
    "SECOND",
    "Batching",
    "ControlError",
    "ControlUnit",
    "Duration",
    "Engine",
    "Entity",
    "Histogram",
    "HourlyChart",
    "InputError",
    "Moves",
    "Presentation",
    "Request",
    "Results",
    "Roster",
    "RunError",
    "Scenario",
    "Share",
    "Specimen",
    "StudyResults",
    "Time",
    "TimeUseChart",
    "Unit",
    "UnitParameters",
    "charts",
    "check_units",
    "load_scenario",
    "open_results",
    "run",
    "run_study",
]


def __getattr__(name: str) -> Any:
    for home, names in _HOMES.items():
        if name in names.split():
            return getattr(importlib.import_module(home), name)
    raise AttributeError(f"module 'labfed' has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
