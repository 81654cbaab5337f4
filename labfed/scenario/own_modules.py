"""Imports a user's unit and the modules beside it (its siblings), whatever they are called.

Each folder of code becomes a package with a private name, which holds the unit's module. Every module loaded from the
folder has an `__import__` of its own, which gives `import name` one of three meanings:

    the sibling, as `name`           where Python would find it anyway, so that a script and a pickle share it
    the sibling, as `private.name`   where `name` is one of our packages or another folder's module, or where the file
                                     takes something from the sibling that the installed `name` does not have
    the installed module             otherwise

So no sibling takes the place of a module that labfed or a library uses, and two folders never mix. After an edit to
any of a folder's modules, the next unit to be loaded from it reads them all again.
"""

import builtins
import hashlib
import importlib
import os
import pkgutil
import sys
import warnings
from collections.abc import Sequence
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from importlib.util import find_spec, module_from_spec, spec_from_file_location
from pathlib import Path
from types import CodeType, ModuleType
from typing import Any

from labfed.scenario.own_files import ADDED_TO_PATH, installed, names_given, names_taken, root_of
from labfed.shadowing import OUR_PACKAGES

_folders: dict[Path, "_Folder"] = {}


def import_unit(file: Path) -> ModuleType:
    """The module in a user's file, as that file and its siblings now stand."""
    root = root_of(file)
    if root in _folders and _folders[root].is_edited():
        forget(root)
    if root not in _folders:
        _folders[root] = _Folder(root)
    return _folders[root].load(file)


def import_installed(name: str) -> ModuleType:
    """Not our own package, nor a file that merely has this name beside a scenario that was loaded earlier."""
    top = find_spec(name.partition(".")[0])
    if name in OUR_PACKAGES or (top and top.origin and str(Path(top.origin).parent) in ADDED_TO_PATH):
        raise ModuleNotFoundError(name, name=name)
    return importlib.import_module(name)


def forget(folder: Path) -> None:
    """Drop every module that was loaded from this folder, or from one inside it."""
    for root in [root for root in _folders if root.is_relative_to(folder)]:
        _folders.pop(root).close()


class _Folder:
    """One folder of a user's code, and the import finder of its modules."""

    def __init__(self, root: Path) -> None:
        self._root = root
        self._package = f"_labfed_unit_{hashlib.sha256(bytes(root)).hexdigest()[:16]}"
        self._tops = {self._package}  # the top-level names in sys.modules that this folder fills
        self._units: dict[str, Path] = {}
        self._sources: dict[str, bytes] = {}
        self._prefixes: dict[tuple[str, str], str] = {}
        self.builtins = vars(builtins) | {"__import__": self._import}
        package = sys.modules[self._package] = module_from_spec(ModuleSpec(self._package, None, is_package=True))
        package.__path__.append(str(root))
        sys.meta_path.insert(0, self)
        # For importlib.import_module and the like. It comes last, so it hides nothing.
        if str(root) not in sys.path:
            sys.path.append(str(root))
            ADDED_TO_PATH.add(str(root))

    def close(self) -> None:
        sys.meta_path.remove(self)
        for name in [name for name in sys.modules if name.partition(".")[0] in self._tops]:
            del sys.modules[name]
        if str(self._root) in ADDED_TO_PATH:
            ADDED_TO_PATH.remove(str(self._root))
            sys.path[:] = [entry for entry in sys.path if entry != str(self._root)]

    def load(self, file: Path) -> ModuleType:
        steps = file.relative_to(self._root).with_suffix("").parts
        name = ".".join([self._package, *(step.replace(".", "_") for step in steps)]).removesuffix(".__init__")
        if name not in sys.modules:
            self._units[name] = file
            self._prefixes.clear()
            importlib.invalidate_caches()
        return importlib.import_module(name)

    def read(self, file: str) -> bytes:
        """And remember it, so that an edit is seen."""
        return self._sources.setdefault(file, Path(file).read_bytes())

    def is_edited(self) -> bool:
        return any(not os.path.isfile(file) or Path(file).read_bytes() != was for file, was in self._sources.items())

    def find_spec(self, name: str, path: Sequence[str] | None, target: object = None) -> ModuleSpec | None:
        if name.partition(".")[0] not in self._tops:
            return None
        unit = self._units.get(name)
        spec = spec_from_file_location(name, unit) if unit else PathFinder.find_spec(name, path)
        if spec and isinstance(spec.loader, SourceFileLoader):
            spec.loader = _Loader(name, spec.loader.path, self)
        return spec

    def _import(self, name: str, globals: Any = None, locals: Any = None, fromlist: Any = (), level: int = 0) -> Any:
        key = top, _ = name.partition(".")[0], (globals or {}).get("__file__", "")
        if not level and key not in self._prefixes:
            self._prefixes[key] = self._prefix(*key)
        prefix = "" if level else self._prefixes[key]
        module = __import__(prefix + name, globals, locals, fromlist, level)
        return sys.modules[prefix + top] if prefix and not fromlist else module

    def _prefix(self, name: str, importer: str) -> str:
        """What goes before `name` when that file imports it: nothing, or the private package."""
        sibling = PathFinder.find_spec(name, [str(self._root)])
        if not sibling or name == "__main__":
            return ""
        usual = getattr(sys.modules[name], "__spec__", None) if name in sys.modules else find_spec(name)
        if _place(usual) == _place(sibling):
            if name not in sys.modules:
                self._tops.add(name)
            return ""
        rival = name in OUR_PACKAGES or installed(name, self._root)
        return f"{self._package}." if not rival or self._means_sibling(sibling, importer) else ""

    def _means_sibling(self, sibling: ModuleSpec, importer: str) -> bool:
        """Whether a file means the sibling and not the installed module of that name, by what it takes from it."""
        name, file = sibling.name, sibling.origin or ""
        if importer == file and not sibling.submodule_search_locations:
            return False
        taken = names_taken(self._sources.get(importer, b""), name)
        in_sibling = taken & (_submodules(sibling) | names_given(self.read(file) if file.endswith(".py") else b""))
        try:
            other = importlib.import_module(name)
        except ImportError:  # such as turtle, where there is no Tk
            return True
        in_other = {each for each in taken if hasattr(other, each)} | taken & _submodules(other.__spec__)
        if name in OUR_PACKAGES:  # They are not public, so the sibling wins a tie.
            return bool(in_sibling or not in_other)
        if in_sibling <= in_other and (in_sibling or not taken):
            message = f'{importer} gets Python\'s module "{name}". If you mean {_place(sibling)}, rename that file.'
            warnings.warn(message, stacklevel=4)
        return bool(in_sibling - in_other)


class _Loader(SourceFileLoader):
    def __init__(self, name: str, path: str, folder: _Folder) -> None:
        super().__init__(name, path)
        self._folder = folder

    def get_code(self, fullname: str) -> CodeType:
        # A cached compilation is trusted by the second, which an edit in a notebook can beat.
        return self.source_to_code(self.get_data(self.path), self.path)

    def exec_module(self, module: ModuleType) -> None:
        self._folder.read(self.path)
        vars(module)["__builtins__"] = self._folder.builtins
        super().exec_module(module)


def _place(spec: ModuleSpec | None) -> str | None:
    """A module's file, or its folder if it is a package with no `__init__.py`."""
    place = spec and (spec.origin or next(iter(spec.submodule_search_locations or ()), None))
    return os.path.realpath(place) if place else None


def _submodules(spec: ModuleSpec | None) -> set[str]:
    return {module.name for module in pkgutil.iter_modules((spec and spec.submodule_search_locations) or [])}
