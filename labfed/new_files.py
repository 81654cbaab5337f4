"""Write a user's files whole or not at all, and never over others unasked."""

import os
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path

from labfed.errors import InputError, RunError

Writer = Callable[[Path], object]


def check_free(paths: Iterable[Path], force: bool) -> None:
    for path in paths:
        if os.path.isdir(path):
            raise InputError(f"{path}: this is a folder. Name a file with --out.")
        if os.path.lexists(path) and not force:
            raise InputError(f"{path}: this file exists. Choose another with --out, or replace it with --force.")


def write_files(writers: Mapping[Path, Writer], force: bool) -> list[Path]:
    check_free(writers, force)
    drafts = {path: path.with_name(f".{path.name}.{os.getpid()}.draft") for path in writers}
    try:
        for path, write in writers.items():
            path.parent.mkdir(parents=True, exist_ok=True)
            write(drafts[path])
        for path, draft in drafts.items():
            draft.replace(path)
    except (PermissionError, NotADirectoryError, FileExistsError) as error:
        raise InputError(
            f"{path}: cannot be written: {error.strerror}. Close it if it is open, or choose another with --out."
        ) from None
    except Exception as error:
        from polars.exceptions import ComputeError  # Slow to import, and how Polars tells of a full disk.

        if not isinstance(error, OSError | ComputeError):
            raise
        raise RunError(f"{path}: cannot be written: {getattr(error, 'strerror', None) or error}.") from None
    finally:
        for draft in filter(os.path.exists, drafts.values()):
            draft.unlink()
    return list(writers)
