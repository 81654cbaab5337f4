"""What a replication's results depend on: the scenario, the user's own code and the libraries."""

import hashlib
import json
import platform
from functools import cache
from importlib.metadata import version
from pathlib import Path, PurePosixPath
from typing import Any

from labfed.scenario.own_files import own_code, root_of
from labfed.scenario.scenario import Scenario

# These change how a run is carried out, but no replication's records.
_NO_EFFECT = {"format", "name", "notes", "replications", "deploy", "run_ahead"}
_NO_EFFECT |= {"stall_limit", "liveness_limit", "join_limit"}
_LIBRARIES = ("labfed", "simpy", "mesa", "numpy", "scipy", "polars", "networkx", "pyzmq", "msgpack")


@cache
def versions() -> dict[str, str]:
    """Of Python, and of each library that could change a result."""
    return {"python": platform.python_version(), **{name: version(name) for name in _LIBRARIES}}


def hash_of(data: Any) -> str:
    """The same in every process, and for any order of keys."""
    return hashlib.sha256(json.dumps(data, sort_keys=True, default=repr).encode()).hexdigest()


def fingerprint(scenario: Scenario) -> str:
    """Equal only where two scenarios give the same replications."""
    data = {key: value for key, value in scenario.document.data.items() if key not in _NO_EFFECT}
    code = {name: own_code(file) for name, file in scenario.own_files().items()}
    return hash_of([data, code, versions()])


def portable_code(scenario: Scenario) -> tuple[dict[str, str], dict[str, bytes]]:
    """The user's own code, laid out to run from one other folder.

    Returns what each federate's `unit:` becomes there, and the files by their paths from it.
    """
    units, files, homes = {}, dict[str, bytes](), dict[Path, PurePosixPath]()
    for name, file in scenario.own_files().items():
        root = root_of(file)
        # Units from different folders stay apart, since their files may share a name.
        home = homes.setdefault(root, PurePosixPath(f"code_{len(homes) + 1}" if homes else ""))
        files |= {str(home / path): source for path, source in own_code(file).items()}
        copy = home / file.relative_to(root).as_posix()
        module = copy if "." in copy.stem else ".".join(copy.with_suffix("").parts)
        units[name] = f"{module}:{scenario.members[name].unit.rpartition(':')[2]}"
    return units, files


def write_code(files: dict[str, bytes], folder: Path) -> None:
    for path, source in files.items():
        (folder / path).parent.mkdir(parents=True, exist_ok=True)
        (folder / path).write_bytes(source)
