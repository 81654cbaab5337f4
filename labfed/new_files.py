"""Writes a user's files whole or not at all, and never over others unasked.

Each file is written as a hidden draft beside its place, and no draft is renamed into place until all are written. So a
full disk leaves the earlier files as they were. A folder of results is written by `results/destination.py`, which
takes its words for a refusal and for a failure from here.
"""

import os
from collections.abc import Callable, Iterable, Mapping
from functools import partial
from pathlib import Path

from labfed.errors import InputError, RunError

Writer = Callable[[Path], object]


def write_files(contents: Mapping[Path, str | Writer], force: bool, *, private: bool = False) -> list[Path]:
    """Each file's content is text, or a function that writes to the path that it is given.

    Text is written as UTF-8, with the same line ends on every system. Only their owner can read `private` files.
    """
    check_free(contents, force)
    drafts = {path: path.with_name(f".{path.name}.{os.getpid()}.draft") for path in contents}
    try:
        for path, content in contents.items():
            _write_draft(drafts[path], content, private)
        for path, draft in drafts.items():
            draft.replace(path)
    except Exception as error:
        if not (cause := why_writing_failed(error)):
            raise
        message = f"{path}: cannot be written: {cause}."
        if isinstance(error, PermissionError | NotADirectoryError | FileExistsError):
            raise InputError(f"{message} Close it if it is open, or choose another with --out.") from None
        raise RunError(message) from None
    finally:
        for draft in filter(os.path.exists, drafts.values()):
            draft.unlink()
    return list(contents)


def _write_draft(draft: Path, content: str | Writer, private: bool) -> None:
    draft.parent.mkdir(0o700 if private else 0o777, parents=True, exist_ok=True)
    draft.unlink(missing_ok=True)  # one left by a crash would keep its own permissions
    opener = partial(os.open, mode=0o600 if private else 0o666)
    with open(draft, "x", encoding="utf-8", newline="\n", opener=opener) as file:
        if isinstance(content, str):
            file.write(content)
    if callable(content):
        content(draft)


def check_free(paths: Iterable[Path], force: bool) -> None:
    """Refuse as `write_files` would, so that a command can do so before its long work."""
    for path in paths:
        if os.path.isdir(path):
            raise InputError(f"{path}: this is a folder. Name a file with --out.")
        if os.path.lexists(path) and not force:
            raise InputError(in_the_way(path, "this file exists", "replace it"))


def check_free_for_scenario(out: Path, force: bool) -> None:
    """As `check_free`, for a file that must also be named as YAML."""
    if out.suffix.lower() not in (".yaml", ".yml"):
        raise InputError(f"--out: {out} would hold a scenario. Give it a name that ends in .yaml.")
    check_free([out], force)


def in_the_way(path: Path, what: str, forced: str) -> str:
    """Word a refusal to write over something. `forced` is what --force would do."""
    return f"{path}: {what}. Choose another with --out, or {forced} with --force."


def why_writing_failed(error: Exception) -> str | None:
    """The system's words for it; None if this error is of another kind."""
    from polars.exceptions import ComputeError  # Slow to import, and how Polars tells of a full disk.

    return (getattr(error, "strerror", None) or str(error)) if isinstance(error, OSError | ComputeError) else None
