"""Keeps the files beside a user's script from hiding the modules that labfed needs.

Python looks in the script's folder first, so a `units.py` there would hide our package, and a `queue.py` the standard
library's. So our packages are imported from beside this one. Where a file would hide a module, and only there, a finder
gives libraries the real module. A name can hold only one module, so a script that wants the file too is told to rename
it. (A unit has no such limit: see `scenario/own_modules.py`.)

This runs before any other import, so it imports next to nothing itself.
"""

import os
import sys
import warnings
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader

OUR_PACKAGES = ("federation", "adapters", "units")
OUR_FOLDER = os.path.dirname(os.path.dirname(os.path.realpath(__file__)))


def protect_imports() -> None:
    """Raises ImportError if a user's module already has the name of one of our packages."""
    finder = _RealModules()
    if finder.hidden:
        sys.meta_path.insert(sys.meta_path.index(PathFinder), finder)  # type: ignore[arg-type]
    for name in finder.hidden.keys() - OUR_PACKAGES:
        if _file_of(name) == finder.hidden[name]:
            warnings.warn(_advice(name, finder.hidden[name]), stacklevel=2)
    path, sys.path = sys.path, [OUR_FOLDER, *sys.path]
    try:
        for name in OUR_PACKAGES:
            __import__(name)
            if os.path.dirname(file := _file_of(name)) != os.path.realpath(os.path.join(OUR_FOLDER, name)):
                raise ImportError(_advice(name, file or name))
    finally:
        sys.path = path


def script_folders() -> set[str]:
    """The script's folder and the working folder, where they are on the path."""
    return {
        os.path.realpath(entry)
        for place, entry in enumerate(entry or os.curdir for entry in sys.path)
        if os.path.isdir(entry) and (place == 0 or os.path.samefile(entry, os.curdir))
    } - {OUR_FOLDER}


def spec_outside(name: str, folders: set[str]) -> ModuleSpec | None:
    """Where the path would lead without these folders."""
    return PathFinder.find_spec(name, [entry for entry in sys.path if os.path.realpath(entry) not in folders])


class _RealModules:
    """An import finder for the names in `hidden`, each with the user's file that hides it."""

    def __init__(self) -> None:
        self._folders = script_folders()
        self.hidden: dict[str, str] = {}
        for folder in self._folders:
            for entry in os.listdir(folder) if os.access(folder, os.R_OK) else ():
                name = entry.removesuffix(".py")
                file = os.path.join(folder, entry if name != entry else os.path.join(entry, "__init__.py"))
                if self._would_hide(name, is_file=name != entry) and os.path.isfile(file):
                    self.hidden[name] = os.path.realpath(file)

    def _would_hide(self, name: str, *, is_file: bool) -> bool:
        if name in OUR_PACKAGES or name in sys.stdlib_module_names:
            return True
        # A folder may be the user's own copy of an installed package. A single file cannot be.
        real = spec_outside(name, self._folders) if is_file else None
        return bool(real and real.origin and real.submodule_search_locations)

    def find_spec(self, name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        top = name.partition(".")[0]
        if top not in self.hidden or _file_of(top) == self.hidden[top]:
            return None
        if self._script_is_asking():
            if top in OUR_PACKAGES or (name != top and not PathFinder.find_spec(name, path)):  # type: ignore[arg-type]
                raise ImportError(_advice(top, self.hidden[top]))
            if name == top:  # All may yet be well, if no library wants the real one.
                warnings.warn(_advice(top, self.hidden[top]), stacklevel=2)
            return None
        spec = spec_outside(name, self._folders) if name == top else None
        if spec and isinstance(spec.loader, SourceFileLoader):
            spec.loader.create_module = self._module_that_explains  # type: ignore[method-assign, assignment]
        return spec

    def _module_that_explains(self, spec: ModuleSpec) -> object:
        """A script that imports the name later gets the real module, and misses what its own file holds."""

        def missing(attribute: str) -> None:
            is_submodule = PathFinder.find_spec(attribute, spec.submodule_search_locations or [])
            if not attribute.startswith("_") and not is_submodule and self._script_is_asking():
                raise ImportError(_advice(spec.name, self.hidden[spec.name]))
            raise AttributeError(f"module {spec.name!r} has no attribute {attribute!r}")

        module = type(sys)(spec.name)  # `types` may be hidden too
        vars(module)["__getattr__"] = missing
        return module

    def _script_is_asking(self) -> bool:
        """Whether the line that is running is the script's, or in a module beside it."""
        frame = sys._getframe()
        while frame.f_back and str(frame.f_globals.get("__name__")).startswith((__name__, "importlib", "_frozen_")):
            frame = frame.f_back
        top = str(frame.f_globals.get("__name__")).partition(".")[0]
        return top == "__main__" or os.path.dirname(_path_of(_file_of(top))) in self._folders


def _file_of(name: str) -> str:
    file = getattr(sys.modules.get(name), "__dict__", {}).get("__file__")
    return os.path.realpath(file) if file else ""


def _path_of(file: str) -> str:
    """A module's file, or a package's folder."""
    return file.removesuffix(os.sep + "__init__.py")


def _advice(name: str, file: str) -> str:
    owner = "labfed's package" if name in OUR_PACKAGES else "Python's module"
    return f'Rename {_path_of(file)}: it has the name of {owner} "{name}", and a script cannot import both.'
