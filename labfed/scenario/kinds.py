"""Finds the class behind `unit:`: built in, installed under an entry point, or the user's own."""

from __future__ import annotations

import hashlib
import importlib
import importlib.util
import sys
import traceback
from pathlib import Path
from types import ModuleType
from typing import TYPE_CHECKING, Any

import units
from labfed.scenario.file import FederateEntry
from units.parameters.base import unknown
from units.parameters.unit import UnitParameters

if TYPE_CHECKING:
    from units.unit import Unit

ENTRY_POINTS = "labfed.units"
BUILT_IN = sorted(path.parent.name for path in Path(units.__file__).parent.glob("*/parameters.py"))
_OURS = ("labfed", "units", "adapters")
# Put on the path so that a unit can import the files beside it.
_scenario_folders: set[str] = set()


def parameters_class(unit: str, folder: Path) -> type[UnitParameters]:
    """For a built-in unit this spares the import of its model, and so of Mesa."""
    if unit.lower() in BUILT_IN:
        return importlib.import_module(f"units.{unit.lower()}.parameters").Parameters
    return unit_class(unit, folder).Parameters


def unit_class(unit: str, folder: Path) -> type[Unit]:
    """Raises ValueError, with the cure, where there is no such unit."""
    if unit.lower() in BUILT_IN:
        return getattr(importlib.import_module(f"units.{unit.lower()}.unit"), unit.capitalize())
    module_name, _, class_name = (unit if ":" in unit else _installed(unit)).rpartition(":")
    module = _module(module_name, own_file(unit, folder))
    if not hasattr(module, class_name):
        raise ValueError(unknown(f"class in {module_name} called", class_name, _classes(module)))
    return _as_unit(getattr(module, class_name), unit)


def own_file(unit: str, folder: Path) -> Path | None:
    """The file beside the scenario that holds a user's unit, if that is where it is."""
    module_name = unit.rpartition(":")[0]
    if not module_name:
        return None
    file = folder / (module_name if module_name.endswith(".py") else module_name.replace(".", "/") + ".py")
    return file if file.is_file() else None


def _installed(name: str) -> str:
    from importlib.metadata import entry_points

    installed = {entry.name: entry.value for entry in entry_points(group=ENTRY_POINTS)}
    if name not in installed:
        raise ValueError(unknown("unit", name, [*BUILT_IN, *installed]) + " Your own is written module:Class.")
    return installed[name]


def _module(name: str, file: Path | None) -> ModuleType:
    try:
        return _run_file(file) if file else _import_installed(name)
    except Exception as error:
        if isinstance(error, ModuleNotFoundError) and f"{name}.".startswith(f"{error.name}."):
            raise ValueError(
                f'no module "{name}". Put its .py file beside the scenario, or install its package.'
            ) from None
        lines = [frame.lineno for frame in traceback.extract_tb(error.__traceback__) if frame.filename == str(file)]
        where = f"{file.name}:{lines[-1]}" if file and lines else name
        raise ValueError(f"{where} failed on import with {type(error).__name__}: {error}. Mend that file.") from None


def _import_installed(name: str) -> ModuleType:
    """Not from the folder of a scenario that was loaded earlier, whose file may merely share the name."""
    top = importlib.util.find_spec(name.partition(".")[0])
    if top and top.origin and str(Path(top.origin).parent) in _scenario_folders:
        raise ModuleNotFoundError(name, name=name)
    return importlib.import_module(name)


def _run_file(file: Path) -> ModuleType:
    # Named by its content, so that an edited file is read again and no installed package is shadowed.
    source = file.read_bytes()
    name = f"_labfed_unit_{hashlib.sha256(bytes(file) + source).hexdigest()[:16]}"
    if name not in sys.modules:
        if str(file.parent) not in sys.path:
            sys.path.append(str(file.parent))
            _scenario_folders.add(str(file.parent))
        spec: Any = importlib.util.spec_from_file_location(name, file)
        module = sys.modules[name] = importlib.util.module_from_spec(spec)
        # A cached compilation is trusted by the second, which an edit in a notebook can beat.
        spec.loader.get_code = lambda _: spec.loader.source_to_code(source, str(file))
        try:
            spec.loader.exec_module(module)
        except BaseException:
            del sys.modules[name]
            raise
    return sys.modules[name]


def _classes(module: ModuleType) -> list[str]:
    return [
        name
        for name, value in vars(module).items()
        if isinstance(value, type) and value.__module__.split(".")[0] not in _OURS
    ]


def _as_unit(found: Any, unit: str) -> type[Unit]:
    from units.custom.static_checks import misuses
    from units.custom.stepped import stepped_unit
    from units.unit import Unit

    mesa = sys.modules.get("mesa")
    if isinstance(found, type) and issubclass(found, Unit):
        if not issubclass(found.Parameters, UnitParameters):
            raise ValueError(f"the Parameters of {unit} must derive from labfed.UnitParameters.")
        for misuse in misuses(found):
            raise ValueError(f"{unit} {misuse}")
        keys = {field.alias or name for name, field in found.Parameters.model_fields.items()}
        if taken := sorted(keys & FederateEntry.model_fields.keys()):
            raise ValueError(f'{unit} has a parameter "{taken[0]}", but every federate has that key. Rename it.')
        for name in sorted(found.Parameters.model_fields):
            if callable(getattr(UnitParameters, name, None)) and name in vars(UnitParameters):
                raise ValueError(
                    f'{unit} has a parameter "{name}", but labfed.UnitParameters uses that name. Rename it.'
                )
        return found
    if isinstance(found, type) and mesa and issubclass(found, mesa.Model):
        return stepped_unit(found)
    raise ValueError(f"{unit} is not a unit. Derive it from labfed.Unit or mesa.Model.")
