"""Plain data as readable YAML."""

import json
import re
import unicodedata
from collections.abc import Iterator, Mapping
from typing import Any

from labfed.reading.yaml_text import as_typed, is_table, scalar

PLAIN = re.compile(r"\w[\w./()+%-]*( [\w./()+%-]+)*")
WIDTH = 110
LONG_TABLE = 2000  # cells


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
            elif _is_series(item):
                yield from _wrapped(head, item, margin)
            else:
                yield head
                yield from _lines(item, indent + 2)
    elif rows := _long_table(value):
        yield from (f"{margin}- {row}" for row in rows)
    else:
        for item in value:
            if line := _one_line(item, indent, row=True):
                yield f"{margin}- {line}"
            else:
                first, *rest = _lines(item, indent + 2)
                yield f"{margin}- {first[indent + 2 :]}"
                yield from rest


def _long_table(rows: Any) -> list[str]:
    """Its rows as JSON, which is YAML too but is read a hundred times as fast. Empty for anything else."""
    if not is_table(rows) or sum(map(len, rows)) < LONG_TABLE:
        return []
    lines = [json.dumps(row, ensure_ascii=False) for row in rows]
    return lines if all(line.isprintable() and as_typed(line) == line for line in lines) else []


def _is_series(value: Any) -> bool:
    """Such as a distribution's quantiles, which a line each would make too long to take in."""
    return isinstance(value, Mapping) and all(
        str(key).endswith("%") and not isinstance(item, Mapping | list | tuple) for key, item in value.items()
    )


def _wrapped(head: str, series: Mapping[str, Any], margin: str) -> Iterator[str]:
    pairs = [f"{_flow(key)}: {_flow(item)}," for key, item in series.items()]
    yield f"{head} {{"
    yield from (f"{margin}  {' '.join(pairs[first : first + 6])}" for first in range(0, len(pairs), 6))
    yield f"{margin}  }}"


def _is_block(text: str) -> bool:
    if not text.endswith("\n") or as_typed(text) != text:
        return False
    return all(line and line.isprintable() and line == line.strip() for line in text[:-1].split("\n"))


def _one_line(value: Any, used: int, row: bool = False) -> str | None:
    """A scalar, a list of scalars, a table's row, or a short mapping with no mapping inside it."""
    if not isinstance(value, Mapping | list | tuple):
        return _flow(value)
    items = value.values() if isinstance(value, Mapping) else value
    for item in items:
        if isinstance(item, str) and "\n" in item and isinstance(value, Mapping):
            return None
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
    return '"' + re.sub(r'[^ -~]|["\\]', lambda found: _escaped(found[0]), text) + '"'


def _escaped(letter: str) -> str:
    if letter in '"\\':
        return "\\" + letter
    if letter.isprintable() and not unicodedata.combining(letter) and as_typed(f"a{letter}") == f"a{letter}":
        return letter
    return "\\n" if letter == "\n" else f"\\U{ord(letter):08x}"
