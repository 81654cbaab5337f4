"""Decides whether the compiled modules are used, or their sources. Both give the same results.

The build puts a compiled file beside each of some sources, and Python prefers those. It also writes a stamp: a hash of
all the sources that the compiler could see. If the stamp no longer fits, as after an edit in a checkout, every compiled
file is passed over. So is it if the environment has `LABFED_COMPILED=no`.

The build reads this file before anything is installed, so it imports only the standard library.
"""

import os
import sys
from hashlib import blake2b
from importlib.machinery import EXTENSION_SUFFIXES, FileFinder, SourceFileLoader

ROOT = os.path.dirname(os.path.dirname(os.path.realpath(__file__)))
PACKAGES = ("adapters", "federation", "units")
STAMP = os.path.join("adapters", "compiled.stamp")
# All the compiled code is in this one library. The file beside each source only points to it.
LIBRARY = "labfed_engine"


def is_wanted() -> bool:
    return os.environ.get("LABFED_COMPILED", "").strip().lower() not in ("no", "0", "false", "off")


def stamp_of_sources() -> str:
    """It also names the kind of Python, since compiled files suit only one."""
    digest = blake2b(EXTENSION_SUFFIXES[0].encode(), digest_size=16)
    for package in PACKAGES:
        for folder, below, names in os.walk(os.path.join(ROOT, package)):
            below[:] = sorted(name for name in below if name != "__pycache__")
            for name in sorted(name for name in names if name.endswith(".py") and not name.startswith(".")):
                with open(os.path.join(folder, name), "rb") as file:
                    digest.update(name.encode() + file.read())
    return digest.hexdigest()


def is_up_to_date() -> bool:
    """Whether there are compiled files, and they were made from these very sources."""
    try:
        with open(os.path.join(ROOT, STAMP), encoding="ascii") as file:
            stamp, *files = file.read().split()
        return all(os.path.exists(os.path.join(ROOT, name)) for name in files) and stamp == stamp_of_sources()
    except (OSError, ValueError):
        return False


def choose() -> bool:
    """Call it before any compiled module is imported. Returns whether those will be used."""
    if is_wanted() and is_up_to_date():
        return True
    sys.path_hooks.insert(0, _sources_only)
    for folder in [folder for folder in sys.path_importer_cache if _is_ours(folder)]:
        del sys.path_importer_cache[folder]
    return False


def _is_ours(folder: str) -> bool:
    path = os.path.realpath(folder) + os.sep
    return any(path.startswith(os.path.join(ROOT, package) + os.sep) for package in PACKAGES)


def _sources_only(folder: str) -> FileFinder:
    if not _is_ours(folder):
        raise ImportError
    return FileFinder(folder, (SourceFileLoader, [".py"]))
