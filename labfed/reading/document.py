"""A YAML file as plain data that remembers where each value was written.

A document is two trees of one shape: the data, and a `Location` for each value. Every change is made to both, so a
mistake can be blamed on its file and line, or its table's row, after any number of `extends` and `--set`. A value with
no location of its own has its parent's. The data is complete in itself: `extends` is followed and tables are read
before a document is returned.
"""

import re
from collections.abc import Mapping, Sequence
from copy import deepcopy
from dataclasses import dataclass, field, replace
from datetime import date, time, timedelta
from functools import reduce
from pathlib import Path
from typing import Any

from labfed.errors import InputError
from labfed.reading import limits, shipped
from labfed.reading.inlining import changes_reading, inline_tables, read_reference
from labfed.reading.respelling import respelt
from labfed.reading.text import TextFile, check_size, first_bytes
from labfed.reading.yaml_text import Location, as_typed, parse, scalar
from labfed.reading.yaml_writer import dump

__all__ = ["Document", "dump", "read_document", "read_named"]

KeyPath = Sequence[str | int]


@dataclass(frozen=True)
class Document:
    """Plain data, its locations, and what reading it had to say. Every method that changes it returns a copy."""

    data: dict[str, Any]
    place: Location = field(repr=False)
    notices: list[str] = field(default_factory=list)

    @classmethod
    def from_data(cls, data: Mapping[str, Any], name: str = "scenario", folder: Path | None = None) -> "Document":
        """From a caller's mappings. Files that they name are sought in `folder`, or the working one."""
        place = Location(name, Path(folder or "").absolute())
        return _stacked(_layers(_plain(data, name), place, [], [], set()))

    @property
    def name(self) -> str:
        return self.place.where

    @property
    def folder(self) -> Path:
        return self.place.folder

    @property
    def is_study(self) -> bool:
        return bool(self.data.keys() & {"scenario", "variants", "grid"}) and "federates" not in self.data

    def with_notices(self, notices: list[str]) -> "Document":
        return replace(self, notices=[*notices, *self.notices])

    def folder_of(self, path: KeyPath) -> Path:
        """The folder of the file that gave this key, against which a path written there is read."""
        return self._nearest(path)[0].folder

    def locate(self, path: KeyPath) -> str:
        """Where this key was written, as a message begins: bench.yaml:14, or roster.csv row 3, column count."""
        place, rest = self._nearest(path)
        return place.cell(*rest[:2]) if place.cell and rest and isinstance(rest[0], int) else place.where

    def locate_heading(self, path: KeyPath) -> str | None:
        """Where the headings are, if `path` leads to a row or a cell of a table."""
        place, rest = self._nearest(path)
        return place.cell(*rest[:2], in_headings=True) if place.cell and rest and isinstance(rest[0], int) else None

    def part(self, path: KeyPath) -> "Document":
        """The mapping at `path` with its locations, such as a study's variant, ready for `merged`."""
        value: Any = self.data
        for key in path:
            value = value[key]
        place, rest = self._nearest(path)
        return Document(deepcopy(value or {}), Location(place.where, place.folder) if rest else place)

    def with_setting(self, setting: str) -> "Document":
        """Apply `dotted.key=value`, the value being YAML."""
        key, equals, text = setting.partition("=")
        if not equals or not key.strip() or not text.strip():
            raise InputError(f'--set: "{setting}" is not key=value. Write, for example, --set seed=2.')
        value, _ = parse(as_typed(text).strip(), f"--set {key.strip()}", Path.cwd(), numbered=False)
        return self.with_value(key, value)

    def with_value(
        self, key: str | KeyPath, value: Any, where: str = "--set", folder: Path | None = None
    ) -> "Document":
        """Replace one value; None removes it. A table's file is sought in `folder`, or the working one."""
        path = _split(key, self.data) if isinstance(key, str) else list(key)
        if not path or "" in path or len(path) > limits.NESTING:
            raise InputError(f'{where}: "{key}" is not a key. Write one like federates.lab.unit.')
        notices = list(self.notices)
        given = Location(where, folder or Path.cwd())
        value = _plain(value, where)
        place, rest = self._nearest(path, stop_at_file=True)
        if rest and changes_reading(place, {rest[0]}, tuple(path[: -len(rest)])):
            for step in reversed(rest):
                value = {step: value}
            path = path[: -len(rest)]
            value, given = _read_again(place, value, given, tuple(path), notices)
        else:
            value, given = inline_tables(value, given, tuple(path), notices)
        data, place = _set(deepcopy(self.data), self.place, path, 0, value, given)
        return Document(respelt(data, place), place, notices)

    def merged(self, other: "Document | Mapping[str, Any]") -> "Document":
        """`other` laid over this one: mappings merge, lists replace, and None removes a key."""
        if not isinstance(other, Document):
            other = Document.from_data(other, self.name, self.folder)
        notices = list(dict.fromkeys(self.notices + other.notices))
        data, place = _merge(deepcopy(self.data), self.place, deepcopy(other.data), other.place, (), notices)
        return Document(respelt(data, place), replace(self.place, parts=place.parts), notices)

    def _nearest(self, path: KeyPath, stop_at_file: bool = False) -> tuple[Location, KeyPath]:
        place = self.place
        for depth, key in enumerate(path):
            if key not in place.parts or (stop_at_file and place.reference):
                return place, path[depth:]
            place = place.parts[key]
        return place, ()


def read_document(path: Path) -> Document:
    """A YAML file laid over the files that it extends, with their tables read."""
    return _stacked(_read(Path(path), [], set()))


def read_named(name_or_path: str | Path, kind: shipped.Kind = "scenario") -> Document:
    """What a command's argument names: a file, or a shipped one."""
    path = shipped.find(name_or_path, kind)
    return read_document(path).with_notices(shipped.passed_over(name_or_path, path))


def _stacked(layers: list[Document]) -> Document:
    whole = reduce(Document.merged, layers)
    # A file that extends one of a newer format cannot be read either.
    for layer in layers:
        if _format(layer) > _format(whole):
            whole = whole.merged(Document({"format": _format(layer)}, layer.place))
    place = replace(layers[-1].place, parts=whole.place.parts)
    return Document(respelt(whole.data, place) if len(layers) == 1 else whole.data, place, whole.notices)


def _format(document: Document) -> int:
    return given if type(given := document.data.get("format")) is int else 1


def _read(path: Path, extending: list[Path], seen: set[Path]) -> list[Document]:
    check_size(path, limits.YAML_BYTES)
    if path.stat().st_size > 4 * limits.YAML_CHARACTERS and not _holds_long_block(path):
        check_size(path, limits.YAML_CHARACTERS)
    file = TextFile(path, _declared_encoding(path), option='a first line "# encoding: cp1250"')
    with file.open() as stream:
        data, place = parse(as_typed(stream.read()), path.name, path.absolute().parent)
    return _layers(data, place, file.notices, [*extending, path.resolve()], seen)


def _holds_long_block(path: Path) -> bool:
    return re.search(rb'specimens: \||  - \{"', first_bytes(path, limits.YAML_CHARACTERS)) is not None


def _declared_encoding(path: Path) -> str | None:
    declared = re.match(rb"#\s*(?:en)?coding\s*[:=]\s*([\w-]+)", first_bytes(path, 100))
    return declared[1].decode("ascii") if declared else None


def _layers(data: Any, place: Location, notices: list[str], chain: list[Path], seen: set[Path]) -> list[Document]:
    """The files that this one extends, each once and the lowest first, then itself."""
    if not isinstance(data, dict):
        what = "the file is empty" if data is None else 'expected lines of the form "key: value"'
        raise InputError(f'{place.where}: {what}. "labfed examples" lists files to start from.')
    if isinstance(data.get("format"), str):
        data["format"] = scalar(data["format"].strip())
    parents = data.pop("extends", None) or []
    data, place = inline_tables(data, place, (), notices)
    document = Document(data, place, notices)
    kind: shipped.Kind = "study" if {"variants", "scenario"} & data.keys() else "scenario"
    layers = []
    for parent in parents if isinstance(parents, list) else [parents]:
        path = _parent_file(parent, kind, document, chain)
        if path.resolve() not in seen:
            seen.add(path.resolve())
            layers += _read(path, chain, seen)
    return [*layers, document]


def _parent_file(parent: Any, kind: shipped.Kind, document: Document, chain: list[Path]) -> Path:
    where = f"{document.locate(['extends'])}: extends"
    if not isinstance(parent, str):
        raise InputError(f"{where}: give a file, the name of a shipped {kind}, or a list of these.")
    if kind == "scenario" and parent in shipped.names("study") and parent not in shipped.names(kind):
        kind = "study"
    try:
        path = shipped.find(parent, kind, beside=document.folder)
    except InputError as error:
        raise InputError(f"{where}: {error}") from None
    if path.resolve() in chain:
        circle = " → ".join(file.name for file in [*chain, path])
        raise InputError(f"{where}: the files go round in a circle: {circle}. Remove one extends.")
    if len(chain) > limits.EXTENDS_DEPTH:
        raise InputError(f"{where}: more than the limit of {limits.EXTENDS_DEPTH} files deep. Merge some.")
    document.notices.extend(f"{where}: {text}" for text in shipped.passed_over(parent, path, document.folder, chain))
    return path


def _read_again(
    place: Location, changes: dict[str, Any], given: Location, path: tuple[str | int, ...], notices: list[str]
) -> tuple[Any, Location]:
    """Read a table or an export with some of its options changed."""
    blank = Location(given.where, given.folder if "file" in changes else place.folder)
    reference, _ = _merge(deepcopy(place.reference), blank, changes, blank, path, notices)
    notices[:] = [notice for notice in notices if notice not in place.notices]
    return read_reference(reference, blank, path, notices)


def _merge(
    base: Any, base_place: Location, over: Any, over_place: Location, path: tuple[str | int, ...], notices: list[str]
) -> tuple[Any, Location]:
    if isinstance(over, dict) and changes_reading(base_place, set(over), path):
        return _read_again(base_place, over, over_place, path, notices)
    if over_place.reference:
        notices[:] = [text for text in notices if text in over_place.notices or text not in base_place.notices]
    if not (isinstance(base, dict) and isinstance(over, dict)):
        return over, over_place
    inherited = Location(base_place.where, base_place.folder)
    parts: dict[str | int, Location] = {key: base_place.parts.get(key, inherited) for key in base}
    for key, value in over.items():
        given = over_place.parts.get(key) or Location(over_place.where, over_place.folder)
        if value is None:
            base.pop(key, None)
            parts.pop(key, None)
        else:
            base[key], parts[key] = _merge(base.get(key), parts.get(key, given), value, given, (*path, key), notices)
    return base, replace(over_place if over_place.reference or not base_place.reference else base_place, parts=parts)


def _split(dotted: str, data: Any) -> list[str | int]:
    """The steps of `links[0].delay` or `links.0.delay`. A name that exists may itself hold dots."""
    words = [word.strip() for word in re.sub(r"\[(-?\d+)\]", r".\1", dotted).split(".")]
    path: list[str | int] = []
    while words:
        known = data if isinstance(data, dict) else {}
        longest = min(len(words), limits.NESTING)
        size = next((n for n in range(longest, 1, -1) if ".".join(words[:n]) in known), 1)
        path.append(".".join(words[:size]))
        data, words = known.get(path[-1]), words[size:]
    return path


def _set(holder: Any, place: Location, path: KeyPath, depth: int, value: Any, given: Location) -> tuple[Any, Location]:
    if depth == len(path):
        return value, given
    above = ".".join(map(str, path[:depth]))
    key: Any = str(path[depth])
    if isinstance(holder, list):
        if not re.fullmatch(r"-?[0-9]{1,9}", key) or not -len(holder) <= int(key) <= len(holder):
            raise InputError(
                f'{given.where}: {above} is a list of {len(holder)}, with no item "{key}". '
                f"Items are numbered from 0, as in {above}.0."
            )
        key = int(key) + len(holder) * (int(key) < 0)
        holder += [None] * (key == len(holder))
    elif holder is None:
        holder, place = {}, given
    elif not isinstance(holder, dict):
        raise InputError(f'{given.where}: {above} is one value ({holder}), with no "{key}" in it. Set {above}.')
    parts = dict(place.parts)
    old = holder[key] if isinstance(holder, list) else holder.get(key)
    if value is None and (old is None or depth + 1 == len(path)):
        if isinstance(holder, list):
            kept = [_part(place, index) for index in range(len(holder)) if index != key]
            del holder[key]
            return holder, replace(place, parts=dict(enumerate(kept)))
        holder.pop(key, None)
        parts.pop(key, None)
    else:
        holder[key], parts[key] = _set(old, _part(place, key), path, depth + 1, value, given)
    return holder, replace(place, parts=parts)


def _part(place: Location, key: str | int) -> Location:
    where = place.cell(key) if place.cell and isinstance(key, int) else place.where
    return place.parts.get(key) or Location(where, place.folder)


def _plain(value: Any, where: str, depth: int = 0) -> Any:
    """A copy of a caller's data that holds only what a file could."""
    if depth > limits.NESTING:
        raise InputError(f"{where}: nested more than the limit of {limits.NESTING} levels. Flatten it.")
    if hasattr(value, "tolist"):  # NumPy
        value = value.tolist()
    if isinstance(value, Mapping):
        return {str(key): _plain(item, where, depth + 1) for key, item in value.items()}
    if isinstance(value, list | tuple | range):
        return [_plain(item, where, depth + 1) for item in value]
    if isinstance(value, date | time | Path):
        return str(value)
    if isinstance(value, timedelta):
        return f"{value.total_seconds():.3f} s"
    if isinstance(value, int) and abs(value) >= 2**63:
        return str(value)
    if value is None or isinstance(value, str | int | float):
        return value
    raise InputError(f"{where}: cannot hold a {type(value).__name__}. Use text, numbers, lists and mappings.")
