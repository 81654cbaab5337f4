"""The folder that a run or study writes into. Nothing in it looks like a result until all of it is there.

    unfinished/lock, owner     who is writing, and for which job
    unfinished/FINGERPRINT/    finished replications, from which the same command goes on
    unfinished/draft/          the results, until they are whole
    manifest.json              moved in last; it lists the files beside it

Only the report and the files that a manifest lists are removed to make room, and only inside the folder.
"""

import json
import re
import shutil
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from itertools import count
from pathlib import Path
from typing import Any, Self

from filelock import FileLock, Timeout

from labfed.errors import InputError, RunError
from labfed.new_files import in_the_way, why_writing_failed
from labfed.results.parts import Parts

UNFINISHED = "unfinished"
# Says whether an earlier manifest's results will all be part of the new ones.
Continues = Callable[[dict[str, Any]], bool]


class Taken(InputError):
    """The folder holds something else."""


@contextmanager
def writing(folder: Path) -> Iterator[None]:
    """Report a full disk, or a like failure to write in `folder`, as a RunError."""
    try:
        yield
    except Exception as error:
        if not (cause := why_writing_failed(error)):
            raise
        cure = "Finished replications are kept; mend that and repeat the command."
        raise RunError(f"{folder}: cannot write the results: {cause}. {cure}") from None


class Destination:
    """`owner` tells this job from others, so that an interrupted one is taken up only by itself.

    Earlier results are replaced only with `force`, or by results that continue them, and only once the new are whole.
    """

    def __init__(self, path: Path, owner: str, *, force: bool = False, continues: Continues | None = None) -> None:
        self.path = path
        self._work = path / UNFINISHED
        self._owner = self._work / "owner"
        self._lock = FileLock(self._work / "lock", thread_local=False)
        try:
            self.earlier = None if force else self._check_free(owner, continues)
            self._work.mkdir(parents=True, exist_ok=True)
            self._lock.acquire(blocking=False)
            self._owner.write_text(owner, encoding="utf-8")
        except Timeout:
            raise Taken(f"{path}: another labfed is writing here. Wait for it, or choose another --out.") from None
        except OSError as error:
            raise InputError(f"{path}: cannot make this folder: {error.strerror}. Choose another with --out.") from None

    @classmethod
    def first_free(cls, stem: Path, owner: str, continues: Continues | None = None) -> Self:
        """`stem`, or stem-2 and so on: the first that is free, or in which this job can go on."""
        for number in count(1):
            with suppress(Taken):
                path = stem if number == 1 else stem.with_name(f"{stem.name}-{number}")
                return cls(path, owner, continues=continues)
        raise AssertionError

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        """What holds no finished replication is not worth keeping."""
        if self._lock.is_locked:
            shutil.rmtree(self._work / "draft", ignore_errors=True)
            self._lock.release()
            if not self._holds_replications():
                shutil.rmtree(self._work, ignore_errors=True)
                with suppress(OSError):
                    self.path.rmdir()

    def parts(self, fingerprint: str) -> Parts:
        """Where the finished replications of the scenario with this fingerprint are kept."""
        return Parts(self._work / fingerprint[:16])

    def new_draft(self) -> Path:
        """An empty folder to fill with results and then `publish`."""
        draft = self._work / "draft"
        shutil.rmtree(draft, ignore_errors=True)
        draft.mkdir()
        return draft

    def publish(self, draft: Path) -> None:
        """Move a finished draft into place, its manifest last."""
        files = _files_of(draft / "manifest.json")
        # If this is cut short, the same command must know that the files here are its own.
        record = self._work / "publishing.json"
        old = [*_files_of(self.path / "manifest.json"), *_files_of(record)]
        record.write_text(json.dumps({"files": old + files}), encoding="utf-8")
        for name in ("manifest.json", "report.html", *old):
            self._remove(name)
        for name in [*files, "manifest.json"]:
            (self.path / name).parent.mkdir(parents=True, exist_ok=True)
            (draft / name).replace(self.path / name)
        self._lock.release()
        shutil.rmtree(self._work, ignore_errors=True)

    def _remove(self, name: str) -> None:
        file = self.path / name
        if file.resolve().parent.is_relative_to(self.path.resolve()) and not file.is_dir():
            file.unlink(missing_ok=True)
            for folder in Path(name).parents[:-1]:
                with suppress(OSError):
                    (self.path / folder).rmdir()

    def _holds_replications(self) -> bool:
        return any(self._work.glob("*/[0-9]*/facts.json"))

    def _check_free(self, owner: str, continues: Continues | None) -> dict[str, Any] | None:
        """Returns the manifest of finished results that this job continues."""
        if not self.path.exists():
            return None
        if not self.path.is_dir():
            raise Taken(f"{self.path}: this is a file. Name a folder with --out.")
        ours = self._owner.is_file() and self._owner.read_text(encoding="utf-8") == owner
        if not ours and self._holds_replications():
            what = "this folder holds replications of another scenario or study, which was cut short"
            raise Taken(in_the_way(self.path, what, "discard them"))
        if ours and (self._work / "publishing.json").exists():
            return None
        if (manifest := self.path / "manifest.json").exists():
            with suppress(ValueError, KeyError, TypeError, AttributeError):
                if continues and continues(earlier := json.loads(manifest.read_text(encoding="utf-8"))):
                    return earlier
            what = "results that this would not reproduce" if continues else "results"
            raise Taken(in_the_way(self.path, f"this folder holds {what}", "replace them"))
        if not (ours and self._holds_replications()) and any(
            entry.name != UNFINISHED or (not self._owner.exists() and any(entry.iterdir()))
            for entry in self.path.iterdir()
        ):
            raise Taken(in_the_way(self.path, "this folder is not empty", "write into it"))
        return None


def default_stem(source: str | Path) -> Path:
    """Where the results of a file go when no folder is named."""
    return Path("results") / (re.sub(r"[^\w.-]+", "-", Path(source).stem).strip(".")[:100] or "run")


def write_manifest(manifest: dict[str, Any], draft: Path) -> None:
    """It lists the files beside it, so that a later run replaces those and no others."""
    files = sorted(file.relative_to(draft).as_posix() for file in draft.rglob("*") if file.is_file())
    text = json.dumps(manifest | {"files": files}, indent=1, ensure_ascii=False)
    (draft / "manifest.json").write_text(text, encoding="utf-8")


def _files_of(manifest: Path) -> list[str]:
    try:
        return [str(name) for name in json.loads(manifest.read_text(encoding="utf-8"))["files"]]
    except (OSError, ValueError, KeyError, TypeError):
        return []
