"""Which files make up a user's own unit, and which names they take from each other. Nothing here runs them."""

import ast
import os
import sys
from collections.abc import Iterator
from importlib.machinery import ModuleSpec, PathFinder
from pathlib import Path

from labfed.shadowing import OUR_FOLDER, OUR_PACKAGES, script_folders, spec_outside

# The folders that were put on the path for a unit's sake. What lies in them is not installed.
ADDED_TO_PATH: set[str] = set()


def own_file(unit: str, folder: Path) -> Path | None:
    """The file beside the scenario that holds a user's unit, if that is where it is."""
    module = unit.rpartition(":")[0]
    if not module:
        return None
    path = module.removesuffix(".py") if module.endswith(".py") else module.replace(".", "/")
    if (file := folder / f"{path}.py").is_file():
        return file
    file = folder / path / "__init__.py"
    return file if file.is_file() and _may_be_own_package(folder / path.partition("/")[0]) else None


def root_of(file: Path) -> Path:
    """Where a unit's imports start from: its own folder, or the one above if it treats its folder as a package."""
    folder = file.parent
    tops = {name.partition(".")[0] for level, name in _imports(file.read_bytes()) if not level}
    by_package = folder.name in tops and not any(any(_files_along(folder, top)) for top in tops)
    return folder.parent if (by_package or file.name == "__init__.py") and _may_be_own_package(folder) else folder


def own_code(file: Path) -> dict[str, bytes]:
    """A user's unit and the modules beside it that it imports, by their paths from its root."""
    root, code, unread = root_of(file), dict[str, bytes](), [file]
    while unread:
        module = unread.pop()
        if (path := module.relative_to(root).as_posix()) not in code:
            # A copy made on Windows may end its lines otherwise.
            code[path] = b"\n".join(module.read_bytes().splitlines())
            for level, name in _imports(code[path]):
                start = [root, *module.parents][min(level, len(module.parents))]
                if start.is_relative_to(root):
                    unread += _files_along(start, name)
    return code


def installed(name: str, but: Path) -> ModuleSpec | None:
    """The standard or installed module of this name. Neither the folder `but` nor a script's own counts."""
    folders = {os.path.realpath(folder) for folder in (str(but), *ADDED_TO_PATH)} - {OUR_FOLDER} | script_folders()
    finders = (finder for finder in sys.meta_path if not type(finder).__module__.startswith("labfed."))
    specs = (spec_outside(name, folders) if each is PathFinder else each.find_spec(name, None) for each in finders)
    return next(filter(None, specs), None)


def names_taken(source: bytes, module: str) -> set[str]:
    """The attributes and submodules of a top-level module that this source uses."""
    nodes = _nodes(source)
    taken = {name.split(".")[1] for level, name in _imports(source) if not level and name.startswith(f"{module}.")}
    aliases = {module} | {node.asname for node in nodes if isinstance(node, ast.alias) and node.name == module}
    for node in nodes:
        match node:
            case ast.Attribute(ast.Name(alias), attribute, ast.Load()) if alias in aliases:
                taken.add(attribute)
            case ast.Name(name) if "*" in taken:
                taken.add(name)
    return taken - names_given(source, but=module) if "*" in taken else taken


def names_given(source: bytes, but: str = "") -> set[str]:
    """What this source defines, or takes by name from any module other than `but`."""
    given = set()
    for node in _nodes(source):
        match node:
            case ast.FunctionDef(name) | ast.ClassDef(name) | ast.Name(name, ast.Store()):
                given.add(name)
            case ast.ImportFrom(module, aliases) if module != but:
                given |= {alias.asname or alias.name for alias in aliases}
    return given


def _may_be_own_package(folder: Path) -> bool:
    if folder.name in OUR_PACKAGES:
        return os.path.realpath(folder.parent) != OUR_FOLDER
    return not getattr(installed(folder.name, folder.parent), "origin", None)


def _nodes(source: bytes) -> list[ast.AST]:
    try:
        return list(ast.walk(ast.parse(source)))
    except (SyntaxError, ValueError):
        return []


def _imports(source: bytes) -> Iterator[tuple[int, str]]:
    """Each dotted name that is imported, after its number of leading dots."""
    for node in _nodes(source):
        if isinstance(node, ast.Import):
            yield from ((0, alias.name) for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield from ((node.level, f"{node.module or ''}.{alias.name}".lstrip(".")) for alias in node.names)


def _files_along(folder: Path, dotted: str) -> Iterator[Path]:
    steps = dotted.split(".")
    if steps[0] in ("labfed", *OUR_PACKAGES) and os.path.realpath(folder) == OUR_FOLDER:
        return
    for step in steps:
        yield from (file for file in (folder / f"{step}.py", folder / step / "__init__.py") if file.is_file())
        folder /= step
