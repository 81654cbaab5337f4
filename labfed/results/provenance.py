"""What a replication's results depend on: the scenario, the user's own code and the libraries."""

import ast
import hashlib
import json
import platform
from collections.abc import Iterator
from functools import cache
from importlib.metadata import version
from pathlib import Path
from typing import Any

from labfed.scenario.scenario import Scenario

# These change how a run is carried out, but no replication's records.
_NO_EFFECT = {"format", "name", "notes", "replications", "deploy", "run_ahead"}
_NO_EFFECT |= {"stall_limit", "liveness_limit", "join_limit"}
_LIBRARIES = ("labfed", "simpy", "mesa", "numpy", "scipy", "polars", "networkx", "pyzmq", "msgpack")
_OURS = {"labfed", "units", "adapters", "federation"}


@cache
def versions() -> dict[str, str]:
    return {"python": platform.python_version(), **{name: version(name) for name in _LIBRARIES}}


def hash_of(data: Any) -> str:
    return hashlib.sha256(json.dumps(data, sort_keys=True, default=repr).encode()).hexdigest()


def fingerprint(scenario: Scenario) -> str:
    """Equal only where two scenarios give the same replications."""
    data = {key: value for key, value in scenario.document.data.items() if key not in _NO_EFFECT}
    code = {name: own_code(file) for name, file in scenario.own_files().items()}
    return hash_of([data, code, versions()])


def own_code(file: Path) -> dict[str, bytes]:
    """A user's unit and the modules beside it that it imports, by their paths from its folder."""
    code: dict[str, bytes] = {}
    unread = [file]
    while unread:
        module = unread.pop()
        if (name := module.relative_to(file.parent).as_posix()) not in code:
            # A copy made on Windows may end its lines otherwise.
            code[name] = b"\n".join(module.read_bytes().splitlines())
            unread += _imported(code[name], module.parent, file.parent)
    return code


def _imported(source: bytes, package: Path, top: Path) -> Iterator[Path]:
    try:
        nodes = list(ast.walk(ast.parse(source)))
    except (SyntaxError, ValueError):
        return
    for node in nodes:
        if isinstance(node, ast.Import):
            for alias in node.names:
                yield from _files_along(top, alias.name)
        elif isinstance(node, ast.ImportFrom):
            start = [top, package, *package.parents][min(node.level, len(package.parents))]
            if start.is_relative_to(top):
                for alias in node.names:
                    yield from _files_along(start, f"{node.module or ''}.{alias.name}".lstrip("."))


def _files_along(folder: Path, dotted: str) -> Iterator[Path]:
    steps = dotted.split(".")
    for step in steps if steps[0] not in _OURS else ():
        yield from (file for file in (folder / f"{step}.py", folder / step / "__init__.py") if file.is_file())
        folder /= step
