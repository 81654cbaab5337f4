"""YAML 1.2 text to plain data and back. Dates and times stay text, and nothing is ever constructed."""

import json
import math
import re
import unicodedata
from collections.abc import Callable, Iterator, Mapping
from copy import deepcopy
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from ruamel.yaml import YAML, events
from ruamel.yaml.error import YAMLError

from labfed.errors import InputError
from labfed.reading import limits

WORDS = {"": None, "~": None, "null": None, "true": True, "false": False}
# A leading zero marks a code or a time of day (007, 0830), so it stays text.
WHOLE = re.compile(r"[-+]?(0|[1-9][0-9]{0,17})")
FRACTION = re.compile(r"[-+]?(([0-9]+\.[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?|[0-9]+[eE][-+]?[0-9]+)")
PLAIN = re.compile(r"\w[\w./()+%-]*( [\w./()+%-]+)*")
WIDTH = 110


@dataclass(frozen=True)
class Place:
    """Where a value was written. The places of its parts mirror the value's own shape."""

    where: str
    folder: Path
    parts: Mapping[str | int, "Place"] = field(default_factory=dict)
    cell: Callable[..., str] | None = None  # in a table: the place of (row index, heading)


def parse(text: str, name: str, folder: Path, *, numbered: bool = True) -> tuple[Any, Place]:
    builder = _Builder(text, name, folder, numbered)
    try:
        return builder.document()
    except YAMLError as error:
        raise builder.syntax_error(error) from None
    except (AssertionError, ValueError, OverflowError) as error:  # a bad %YAML line, or a bad escape
        raise InputError(f"{name}: this is not valid YAML ({error}).") from None


def scalar(text: str) -> Any:
    """What an unquoted value means."""
    if text.lower() in WORDS:
        return WORDS[text.lower()]
    if WHOLE.fullmatch(text):
        return int(text)
    if len(text) < 40 and FRACTION.fullmatch(text) and math.isfinite(float(text)):
        return float(text)
    return text


class _Builder:
    """Builds from the parser's events, so that limits apply before any work is done."""

    def __init__(self, text: str, name: str, folder: Path, numbered: bool) -> None:
        self.text, self.name, self.folder, self.numbered = text, name, folder, numbered
        self.events: Iterator[Any] = YAML(typ="safe", pure=True).parse(text)
        self.anchors: dict[str, tuple[Any, Place, int]] = {}
        self.values = self.aliases = 0

    def document(self) -> tuple[Any, Place]:
        found = None, Place(self.name, self.folder)
        for event in self.events:
            if isinstance(event, events.NodeEvent):
                value, place = self.node(event, 0)
                if value is not None and found[0] is not None:
                    raise self.error(event, 'a second document starts here. Remove the "---" line above.')
                if value is not None:
                    found = value, Place(self.name, self.folder, place.parts)
        return found

    def node(self, event: Any, depth: int) -> tuple[Any, Place]:
        if depth > limits.NESTING:
            raise self.error(event, f"nested more than the limit of {limits.NESTING} levels. Flatten it.")
        if isinstance(event, events.AliasEvent):
            return self.alias(event, depth)
        before = self.values
        self.count(event, 1)
        as_text = event.tag == "tag:yaml.org,2002:str"
        if event.tag and not as_text:
            raise self.error(event, 'tags (which start with "!") are not read. Remove it, or add quotes.')
        parts: dict[str | int, Place] = {}
        if isinstance(event, events.ScalarEvent):
            value = event.value if event.style or as_text else scalar(event.value)
            self.check_text(event)
        elif isinstance(event, events.SequenceStartEvent):
            value = []
            for item in self.until(events.SequenceEndEvent):
                entry, parts[len(value)] = self.node(self.whole(item, event), depth + 1)
                value.append(entry)
        else:
            value = self.mapping(event, parts, depth + 1)
        place = Place(self.where(event.start_mark.line), self.folder, parts)
        if event.anchor:
            self.anchors[event.anchor] = value, place, self.values - before
        return value, place

    def mapping(self, start: Any, parts: dict[str | int, Place], depth: int) -> dict[str, Any]:
        mapping: dict[str, Any] = {}
        for event in self.until(events.MappingEndEvent):
            if not isinstance(event, events.ScalarEvent):
                raise self.error(event, "a key must be a name. Check the brackets and colons here.")
            self.check_text(event)
            key, following = event.value.strip(), next(self.events)
            if key in mapping:
                raise self.error(event, f'"{key}" is given twice (also {parts[key].where}). Keep one.')
            if start.flow_style and not self.text.startswith(":", self.after(event)):
                raise self.error(
                    event,
                    f'"{key}" has no value. Inside {{ }} a comma ends a value and a colon needs a space '
                    "after it: write 1.5 for 1,5, and put a list in [ ].",
                )
            mapping[key], place = self.node(self.whole(following, start), depth)
            parts[key] = Place(self.where(event.start_mark.line), self.folder, place.parts)
        return self.with_merge_key(mapping, parts) if "<<" in mapping else mapping

    def with_merge_key(self, mapping: dict[str, Any], parts: dict[str | int, Place]) -> dict[str, Any]:
        given, place = mapping.pop("<<"), parts.pop("<<")
        sources = (
            zip(given, place.parts.values(), strict=True) if isinstance(given, list) else [(given, place)]
        )
        for source, origin in sources:
            if not isinstance(source, dict):
                raise InputError(f'{place.where}: "<<" takes a mapping, such as "<<: *defaults".')
            for key in [key for key in source if key not in mapping]:
                mapping[key], parts[key] = source[key], origin.parts[key]
        return mapping

    def whole(self, event: Any, parent: Any) -> Any:
        """Mend `{run: uniform(1, 2) min}`, which YAML cuts at the comma."""
        if not (parent.flow_style and isinstance(event, events.ScalarEvent) and not event.style):
            return event
        unclosed = event.value.count("(") - event.value.count(")")
        pieces = [event.value]
        while unclosed > 0:
            piece = next(self.events)
            in_mapping = isinstance(parent, events.MappingStartEvent)
            if not isinstance(piece, events.ScalarEvent) or (
                in_mapping and getattr(next(self.events), "value", None) != ""
            ):
                raise self.error(event, f'the "(" in "{event.value}" is not closed. Close it, or add quotes.')
            self.count(piece, 1)
            pieces.append(piece.value)
            unclosed += piece.value.count("(") - piece.value.count(")")
        if len(pieces) > 1:
            event.value = " ".join(self.text[event.start_mark.index : piece.end_mark.index].split())
        return event

    def alias(self, event: Any, depth: int) -> tuple[Any, Place]:
        if event.anchor not in self.anchors:
            raise self.error(event, f"*{event.anchor} refers to no finished &{event.anchor} above it.")
        self.aliases += 1
        if self.aliases > limits.ALIASES:
            raise self.error(event, f"more than the limit of {limits.ALIASES:,} aliases. Use a table.")
        value, place, size = self.anchors[event.anchor]
        self.count(event, size)
        if depth + _depth(value) > limits.NESTING:
            raise self.error(event, f"nested more than the limit of {limits.NESTING} levels. Flatten it.")
        return deepcopy(value), place

    def count(self, event: Any, values: int) -> None:
        # Long text weighs more, or aliases of one long text could fill the memory when written out.
        self.values += values + len(getattr(event, "value", "")) // 100
        if self.values > limits.YAML_VALUES:
            raise self.error(
                event,
                f"more than the limit of {limits.YAML_VALUES:,} values, with aliases written out. "
                "Use fewer aliases, and keep long lists in tables.",
            )

    def check_text(self, event: Any) -> None:
        if event.style == '"' and re.search("[\ud800-\udfff]", event.value):
            raise self.error(event, "a \\u escape here is half a character. Type the character itself.")

    def until(self, end: type) -> Iterator[Any]:
        while not isinstance(event := next(self.events), end):
            yield event

    def after(self, event: Any) -> int:
        index = event.end_mark.index
        while self.text[index : index + 1].isspace():
            index += 1
        return index

    def where(self, line: int) -> str:
        return f"{self.name}:{line + 1}" if self.numbered else self.name

    def error(self, event: Any, message: str) -> InputError:
        return InputError(f"{self.where(event.start_mark.line)}: {message}")

    def syntax_error(self, error: Any) -> InputError:
        mark = getattr(error, "problem_mark", None)
        if mark is None:
            line = self.text.count("\n", 0, getattr(error, "position", 0))
            return InputError(f"{self.where(line)}: a control character is not allowed here. Remove it.")
        opened = getattr(error, "context_mark", None)
        since = (
            f" ({error.context} from line {opened.line + 1})" if opened and opened.line != mark.line else ""
        )
        if "\\t" in error.problem:
            cure = "Indent with spaces, not tabs."
        elif "escape" in error.problem:
            cure = "Write a Windows path with / or in 'single quotes'."
        else:
            cure = 'Check the indentation, brackets and quotes; text that holds ": " needs quotes.'
        return InputError(f"{self.where(mark.line)}: not valid YAML: {error.problem}{since}. {cure}")


def _depth(value: Any) -> int:
    if not isinstance(value, dict | list):
        return 0
    return 1 + max(map(_depth, value.values() if isinstance(value, dict) else value), default=0)


def as_typed(text: str) -> str:
    """Undo what web pages, chats and word processors do to pasted text, keeping the line numbers."""
    text = unicodedata.normalize("NFC", text)
    text = re.sub("[\xa0\u2007\u2009\u202f\u3000]", " ", re.sub("[\ufeff\u200b\x1a]", "", text))
    text = re.sub(r"(?m)^```\w*[ \t]*$", "", text)
    text = re.sub(r"(?m)(?<=\S)\t+", " ", text)
    return re.sub(r"(?m)^[ \t]+$", "", text)


def dump(data: Any) -> str:
    """Readable YAML that `parse` reads back equal."""
    return "".join(f"{line}\n" for line in _lines(data, 0))


def _lines(value: Any, indent: int) -> Iterator[str]:
    margin = " " * indent
    if not value or not isinstance(value, Mapping | list | tuple):
        yield margin + _flow(value)
    elif isinstance(value, Mapping):
        for key, item in value.items():
            head = f"{margin}{_flow(str(key))}:"
            if isinstance(item, str) and _is_block(item):
                yield f"{head} |"
                yield from (f"{margin}  {line}" for line in item.splitlines())
            elif line := _one_line(item, len(head)):
                yield f"{head} {line}"
            else:
                yield head
                yield from _lines(item, indent + 2)
    else:
        for item in value:
            if line := _one_line(item, indent, row=True):
                yield f"{margin}- {line}"
            else:
                first, *rest = _lines(item, indent + 2)
                yield f"{margin}- {first[indent + 2 :]}"
                yield from rest


def _is_block(text: str) -> bool:
    lines = text.split("\n")
    return (
        len(lines) > 2
        and not lines.pop()
        and as_typed(text) == text
        and all(line and line.isprintable() and line == line.strip() for line in lines)
    )


def _one_line(value: Any, used: int, row: bool = False) -> str | None:
    """A scalar, a list of scalars, a table's row, or a short mapping with no mapping inside it."""
    if not isinstance(value, Mapping | list | tuple):
        return _flow(value)
    items = value.values() if isinstance(value, Mapping) else value
    for item in items:
        inner = item if isinstance(item, list | tuple) and isinstance(value, Mapping) else [item]
        if any(isinstance(part, Mapping | list | tuple) for part in inner):
            return None
    line = _flow(value)
    return line if row or not isinstance(value, Mapping) or used + len(line) < WIDTH else None


def _flow(value: Any) -> str:
    if isinstance(value, Mapping):
        return "{" + ", ".join(f"{_flow(str(key))}: {_flow(item)}" for key, item in value.items()) + "}"
    if isinstance(value, list | tuple):
        return "[" + ", ".join(map(_flow, value)) + "]"
    if value is None or isinstance(value, bool | int | float):
        return json.dumps(value)
    text = str(value)
    # Quote as well what readers of YAML 1.1 would take for something else.
    older = text.lower() in ("yes", "no", "on", "off") or re.fullmatch(r"[0-9][0-9a-fox_.]*", text)
    plain = PLAIN.fullmatch(text) and text.count("(") == text.count(")") and as_typed(text) == text
    if plain and not older and scalar(text) == text:
        return text
    return '"' + "".join(map(_escaped, text)) + '"'


def _escaped(letter: str) -> str:
    if letter in '"\\':
        return "\\" + letter
    if letter.isprintable() and not unicodedata.combining(letter) and as_typed(f"a{letter}") == f"a{letter}":
        return letter
    return "\\n" if letter == "\n" else f"\\U{ord(letter):08x}"
