"""The scenarios and studies that come with labfed."""

from collections.abc import Collection
from difflib import get_close_matches
from pathlib import Path
from typing import Literal

from labfed.errors import InputError

Kind = Literal["scenario", "study"]

SCENARIOS = Path(__file__).resolve().parents[2] / "scenarios"
FOLDERS = {"scenario": SCENARIOS, "study": SCENARIOS / "studies"}


def names(kind: Kind = "scenario") -> list[str]:
    return sorted(path.stem for path in FOLDERS[kind].glob("*.yaml"))


def find(name_or_path: str | Path, kind: Kind = "scenario", beside: Path | None = None) -> Path:
    """A file of the user's (relative to `beside`, or the working folder), else a shipped one."""
    given = str(name_or_path)
    path = beside_file(given, beside or Path())
    name = given.removesuffix(".yaml")
    try:
        if path.is_file():
            return path
        if name in names(kind):
            return FOLDERS[kind] / f"{name}.yaml"
        if own := _with_ending(path):
            raise InputError(f'{given}: no such file. Did you mean "{given}{own.suffix}"?')
        if path.is_dir():
            raise InputError(f"{given}: this is a folder. Name the {kind} file in it.")
        nearby = [file.name for file in path.parent.glob("*.y*ml")]
    except (OSError, ValueError) as error:
        raise InputError(f"{given[:200]}: cannot open this path: {error}") from None
    other: Kind = "study" if kind == "scenario" else "scenario"
    if name in names(other):
        verb = "study" if other == "study" else "run"
        raise InputError(f"{given}: this is a shipped {other}, not a {kind}. Use: labfed {verb} {name}")
    close = get_close_matches(path.name, names(kind) + nearby, n=1)
    hint = f'Did you mean "{close[0]}"?' if close else f"Shipped: {', '.join(names(kind)) or 'none'}."
    raise InputError(f"{given}: no such file, and no shipped {kind} of that name. {hint}")


def passed_over(given: str | Path, found: Path, beside: Path | None = None, but: Collection[Path] = ()) -> list[str]:
    """A notice if `given` led to a shipped file although the user has one of that name, other than those in `but`."""
    if found.parent not in FOLDERS.values() or str(given) != found.stem:
        return []
    own = _with_ending((beside or Path()) / found.stem)
    if not own or own.resolve() in (found, *but):
        return []
    kind = "study" if found.parent == FOLDERS["study"] else "scenario"
    where = "beside this file" if beside else "in this folder"
    return [f'"{given}" is the shipped {kind}, so {own.name} {where} is not read. To use yours, write "{own.name}".']


def _with_ending(path: Path) -> Path | None:
    return next((file for ending in (".yaml", ".yml") if (file := Path(f"{path}{ending}")).is_file()), None)


def beside_file(written: str, folder: Path) -> Path:
    """Where a path written in a file leads. Either kind of slash works on every system."""
    return folder / Path(written.replace("\\", "/") if not Path(written).drive else written)
