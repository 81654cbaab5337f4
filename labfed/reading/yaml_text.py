"""YAML 1.2 text to plain data. Dates and times stay text, and nothing is ever constructed.

The data is built from the parser's events, which gives each value its line and lets limits stop a file early. The long
blocks that labfed itself writes are lifted out of the text first, read directly, and put back in place of a one-word
marker. Line numbers in messages allow for the lines that were lifted.
"""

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
# An export's specimens and a long table's rows, as `dump` writes them. The YAML parser would take minutes over these.
LONG_BLOCK = re.compile(
    r"^( +)(?:specimens: \|\n(?P<specimens>(?:\1  [0-9].*\n)++)|(?P<key>\w+):\n(?P<rows>(?:\1  - \{\".*\n)++))"
    r"(?!(?:\s*#.*\n)*+\s*\1(?: |- ))",
    re.MULTILINE,
)


@dataclass(frozen=True)
class Location:
    """Where a value was written. The places of its parts mirror the value's own shape."""

    where: str
    folder: Path
    parts: Mapping[str | int, "Location"] = field(default_factory=dict)
    cell: Callable[..., str] | None = None  # in a table: the place of (row index, heading)
    reference: Mapping[str, Any] | None = None  # the file and options that this value was read from
    notices: tuple[str, ...] = ()  # what reading it had to say


def parse(text: str, name: str, folder: Path, *, numbered: bool = True) -> tuple[Any, Location]:
    """The data and its locations. Without `numbered`, as for the value of --set, messages give no line number."""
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


def is_table(rows: Any) -> bool:
    """Whether every row is a mapping of scalars, and none is empty."""
    plain = (str, int, float, bool, type(None))
    return all(isinstance(row, dict) and row and all(type(cell) in plain for cell in row.values()) for row in rows)


def _long_value(block: re.Match[str]) -> Any:
    """None where the rows have been edited into YAML that is not JSON."""
    if block["specimens"]:
        return ("\n" + block["specimens"]).replace(f"\n{block[1]}  ", "\n")[1:]
    decode = json.JSONDecoder(parse_constant=str, object_pairs_hook=_without_repeats).decode
    try:
        rows = [decode(line[len(block[1]) + 4 :]) for line in block["rows"][:-1].split("\n")]
    except (ValueError, RecursionError):
        return None
    return rows if is_table(rows) and not re.search(r"\\u[dD]", block["rows"]) else None


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any] | None:
    return row if len(row := dict(pairs)) == len(pairs) else None


class _Builder:
    """Builds from the parser's events, so that limits apply before any work is done."""

    def __init__(self, text: str, name: str, folder: Path, numbered: bool) -> None:
        self.name, self.folder, self.numbered = name, folder, numbered
        self.lifted: dict[int, Any] = {}  # by the line on which each stood
        self.lengths: dict[int, int] = {}
        self.text = text = self.lift(text)
        self.check_size()
        self.events: Iterator[Any] = YAML(typ="safe", pure=True).parse(text)
        self.anchors: dict[str, tuple[Any, Location, int]] = {}
        self.values = self.aliases = self.lifted_cells = 0

    def lift(self, text: str) -> str:
        kept, end, line = [], 0, 0
        for block in LONG_BLOCK.finditer(text):
            if (value := _long_value(block)) is None:
                continue
            line += text.count("\n", end, block.start())
            self.lifted[line], self.lengths[line] = value, block[0].count("\n") - 1
            kept += [text[end : block.start()], f"{block[1]}{block['key'] or 'specimens'}: LIFTED\n"]
            end, line = block.end(), line + 1
        return "".join([*kept, text[end:]])

    def check_size(self) -> None:
        """Judged from the text, since the parser takes long to reach the limit."""
        values = self.text.count(",") + self.text.count("\n") + self.text.count("[")
        if len(self.text) > limits.YAML_CHARACTERS or values > limits.YAML_VALUES:
            raise InputError(
                f"{self.name}: over the limit of {limits.YAML_CHARACTERS // limits.MB} MB or "
                f"{limits.YAML_VALUES:,} values for YAML. Keep long lists in a table or an export."
            )

    def document(self) -> tuple[Any, Location]:
        found = None, Location(self.name, self.folder)
        for event in self.events:
            if isinstance(event, events.NodeEvent):
                value, place = self.node(event, 0)
                if value is not None and found[0] is not None:
                    raise self.error(event, 'a second document starts here. Remove the "---" line above.')
                if value is not None:
                    found = value, Location(self.name, self.folder, place.parts)
        return found

    def node(self, event: Any, depth: int) -> tuple[Any, Location]:
        self.check_depth(event, depth)
        if isinstance(event, events.AliasEvent):
            return self.alias(event, depth)
        before = self.values + self.lifted_cells
        self.count(event, 1)
        as_text = event.tag == "tag:yaml.org,2002:str"
        if event.tag and not as_text:
            raise self.error(event, 'tags (which start with "!") are not read. Remove it, or add quotes.')
        parts: dict[str | int, Location] = {}
        if isinstance(event, events.ScalarEvent):
            value = event.value if event.style or as_text else scalar(event.value)
            if value == "LIFTED" and event.start_mark.line in self.lifted:
                value = self.put_back(event.start_mark.line, parts)
            self.check_text(event)
        elif isinstance(event, events.SequenceStartEvent):
            value = []
            for item in self.until(events.SequenceEndEvent):
                entry, parts[len(value)] = self.node(self.whole(item, event), depth + 1)
                value.append(entry)
        else:
            value = self.mapping(event, parts, depth + 1)
        place = Location(self.where(event.start_mark.line), self.folder, parts)
        if event.anchor:
            self.anchors[event.anchor] = value, place, self.values + self.lifted_cells - before
        return value, place

    def put_back(self, line: int, parts: dict[str | int, Location]) -> Any:
        value = self.lifted[line]
        if isinstance(value, list):
            first = self.line_number(line) + 1
            parts |= {row: Location(f"{self.name}:{first + row}", self.folder) for row in range(len(value))}
            self.lifted_cells += sum(map(len, value))
        return value

    def mapping(self, start: Any, parts: dict[str | int, Location], depth: int) -> dict[str, Any]:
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
            parts[key] = Location(self.where(event.start_mark.line), self.folder, place.parts)
        return self.with_merge_key(mapping, parts) if "<<" in mapping else mapping

    def with_merge_key(self, mapping: dict[str, Any], parts: dict[str | int, Location]) -> dict[str, Any]:
        given, place = mapping.pop("<<"), parts.pop("<<")
        sources = zip(given, place.parts.values(), strict=True) if isinstance(given, list) else [(given, place)]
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

    def alias(self, event: Any, depth: int) -> tuple[Any, Location]:
        if event.anchor not in self.anchors:
            raise self.error(event, f"*{event.anchor} refers to no finished &{event.anchor} above it.")
        self.aliases += 1
        if self.aliases > limits.ALIASES:
            raise self.error(event, f"more than the limit of {limits.ALIASES:,} aliases. Use a table.")
        value, place, size = self.anchors[event.anchor]
        self.count(event, size)
        self.check_depth(event, depth + _depth(value))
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

    def check_depth(self, event: Any, depth: int) -> None:
        if depth > limits.NESTING:
            raise self.error(event, f"nested more than the limit of {limits.NESTING} levels. Flatten it.")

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

    def line_number(self, line: int) -> int:
        return line + 1 + sum(lines for at, lines in self.lengths.items() if at < line)

    def where(self, line: int) -> str:
        return f"{self.name}:{self.line_number(line)}" if self.numbered else self.name

    def error(self, event: Any, message: str) -> InputError:
        return InputError(f"{self.where(event.start_mark.line)}: {message}")

    def syntax_error(self, error: Any) -> InputError:
        mark = getattr(error, "problem_mark", None)
        if mark is None:
            line = self.text.count("\n", 0, getattr(error, "position", 0))
            return InputError(f"{self.where(line)}: a control character is not allowed here. Remove it.")
        opened = getattr(error, "context_mark", None)
        since = ""
        if opened and opened.line != mark.line:
            since = f" ({error.context} from line {self.line_number(opened.line)})"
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
    if "```" in text:
        text = re.sub(r"(?m)^```\w*[ \t]*$", "", text)
    if "\t" in text:
        text = re.sub(r"(?m)^[ \t]+$", "", re.sub(r"(?<=\S)\t+", " ", text))
    return text
