"""Federated simulation of hospital laboratories. Everything public is imported from here."""

import importlib
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from adapters.hccm import ControlUnit, Engine, Entity, Request
    from labfed.errors import InputError, RunError
    from labfed.results.results import Results
    from labfed.scenario.scenario import Scenario, load_scenario
    from units.parameters.unit import UnitParameters
    from units.specimen import Specimen
    from units.unit import Unit

# Each name is imported on first use, so that `labfed --help` stays quick.
_HOMES = {
    "adapters.hccm": "ControlUnit Engine Entity Request",
    "labfed.errors": "InputError RunError",
    "labfed.results.results": "Results",
    "labfed.scenario.scenario": "Scenario load_scenario",
    "units.parameters.unit": "UnitParameters",
    "units.specimen": "Specimen",
    "units.unit": "Unit",
}

__all__ = [
    "ControlUnit",
    "Engine",
    "Entity",
    "InputError",
    "Request",
    "Results",
    "RunError",
    "Scenario",
    "Specimen",
    "Unit",
    "UnitParameters",
    "load_scenario",
]


def __getattr__(name: str) -> Any:
    for home, names in _HOMES.items():
        if name in names.split():
            return getattr(importlib.import_module(home), name)
    raise AttributeError(f"module 'labfed' has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
