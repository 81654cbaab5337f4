"""The key files of a federation across hosts: one for the coordinator and one for each federate."""

import json
import os
import re
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from federation.keys import CoordinatorKeys, FederateKeys, is_key, new_secret_key, public_key
from labfed.errors import InputError, RunError
from labfed.new_files import in_the_way, write_files
from labfed.reading.text import first_bytes

FORMAT = 1
COORDINATOR = "coordinator.key"
_LARGEST_FILE = 2**20
_MAKE = 'Make a set with "labfed keys SCENARIO".'


def write_keys(names: Iterable[str], folder: Path, *, force: bool = False) -> dict[str, Path]:
    """Write `coordinator.key` and a file for each federate, and return the latter by name."""
    files = _file_names(sorted(names))
    coordinator, secrets = new_secret_key(), {name: new_secret_key() for name in files}
    allowed = {name: public_key(secret) for name, secret in secrets.items()}
    contents: dict[str, dict[str, Any]] = {COORDINATOR: {"secret_key": coordinator, "allowed": allowed}}
    for name, secret in secrets.items():
        publics = {"public_key": allowed[name], "coordinator_key": public_key(coordinator)}
        contents[files[name]] = {"federate": name, "secret_key": secret, **publics}
    texts = {folder / file: json.dumps({"format": FORMAT, **keys}, indent=2) + "\n" for file, keys in contents.items()}
    if not force and (taken := next(filter(os.path.lexists, texts), None)):
        what = "this file exists, and hosts may hold keys that go with it"
        raise InputError(in_the_way(taken, what, "replace the keys"))
    try:
        write_files(texts, force, private=True)
    except RunError as error:  # nothing has run, and another folder is the cure
        raise InputError(f"{error} Choose another folder with --out.") from None
    return {name: folder / file for name, file in files.items()}


def coordinator_keys(path: Path, names: Iterable[str]) -> CoordinatorKeys:
    """Read the coordinator's file, which must allow each of these federates."""
    content = _read(path, COORDINATOR)
    allowed = content.get("allowed")
    if not isinstance(allowed, dict):
        raise InputError(f"{path}: this is not the coordinator's key file. Give it {COORDINATOR}.")
    if missing := sorted(set(names) - allowed.keys()):
        raise InputError(f"{path}: no key is allowed for {', '.join(missing)}. {_MAKE}")
    return CoordinatorKeys(_key(path, content, "secret_key"), {name: _key(path, allowed, name) for name in names})


def federate_keys(path: Path, name: str) -> FederateKeys:
    """Read a federate's file, which must be the one made for this name."""
    content = _read(path, _file_names([name])[name])
    if content.get("federate") != name:
        whose = f'"{content["federate"]}"' if "federate" in content else "the coordinator"
        raise InputError(f'{path}: this is the key file of {whose}. Give "{name}" its own.')
    return FederateKeys(_key(path, content, "secret_key"), _key(path, content, "coordinator_key"))


def _file_names(names: list[str]) -> dict[str, str]:
    """Safe and distinct on any file system, whatever the federates are called."""
    files: dict[str, str] = {}
    taken: set[str] = set()
    for name in names:
        stem = re.sub(r"[^a-z0-9_]+", "-", name.lower())[:60]
        while stem in taken:
            stem += f"-{len(taken)}"
        taken.add(stem)
        files[name] = f"federate-{stem}.key"
    return files


def _read(path: Path, usual_name: str) -> dict[str, Any]:
    try:
        if path.is_dir():
            raise InputError(f"{path}: this is a folder. Give the file in it: --keys {path / usual_name}")
        content = json.loads(first_bytes(path, _LARGEST_FILE))
    except OSError as error:
        raise InputError(f"{path}: cannot read this key file: {error.strerror}. {_MAKE}") from None
    except (ValueError, RecursionError):
        content = None
    if not isinstance(content, dict) or type(content.get("format")) is not int:
        raise InputError(f"{path}: this is not a key file, or it is damaged. Copy it again. {_MAKE}")
    if content["format"] > FORMAT:
        raise InputError(f"{path}: this key file has format {content['format']}, from a newer labfed. Upgrade labfed.")
    return content


def _key(path: Path, content: dict[str, Any], field: str) -> str:
    if not is_key(content.get(field)):
        raise InputError(f"{path}: the key under {field} is damaged: it must be 40 characters of Z85. Copy it again.")
    return content[field]
