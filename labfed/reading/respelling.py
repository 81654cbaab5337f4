"""In tables and exports letter case does not matter: a name there takes the spelling that the scenario uses."""

import re
from collections import Counter
from collections.abc import Iterator
from typing import Any

from labfed.reading.inlining import PROSE
from labfed.reading.yaml_text import Location

BETWEEN_NAMES = re.compile(r"(\s*[,;>→]\s*| \+ )")


def respelt(data: dict[str, Any], place: Location) -> dict[str, Any]:
    """Changes `data` in place. A spelling written in YAML wins, then the one that the tables use most."""
    written: Counter[str] = Counter()
    rows: list[dict[str, Any]] = []
    exports: list[dict[str, Any]] = []
    _survey(data.get("federates"), place.parts.get("federates"), written, rows, exports)
    if not rows and not exports:
        return data
    cells = Counter(cell for row in rows for _, cell in _texts(row))
    tabled: Counter[str] = Counter()
    for cell, count in cells.items():
        for name in BETWEEN_NAMES.split(cell):
            tabled[name] += count
    spelling: dict[str, str] = {}
    for counted in (written, tabled):
        for name in sorted(counted, key=lambda name: (counted[name], name), reverse=True):
            spelling.setdefault(name.lower(), name)

    def spell(name: str) -> str:
        lower = name.lower()
        return name if name in written else spelling.get(lower.rstrip(".")) or spelling.get(lower, name)

    changed = {cell: new for cell in cells if (new := "".join(map(spell, BETWEEN_NAMES.split(cell)))) != cell}
    for row in rows if changed else ():
        row.update({key: changed[cell] for key, cell in _texts(row) if cell in changed})
    for export in exports:
        lines = [line.partition("|") for line in export["specimens"].splitlines()]
        kinds = {kind: "".join(map(spell, re.split(r"(\|\w+\|| \+ )", kind))) for kind in {line[2] for line in lines}}
        if any(old != new for old, new in kinds.items()):
            export["specimens"] = "".join(f"{time}|{kinds[kind]}\n" for time, _, kind in lines)
    return data


def _texts(row: dict[str, Any]) -> Iterator[tuple[str, str]]:
    return ((key, cell) for key, cell in row.items() if isinstance(cell, str))


def _survey(
    value: Any, place: Location | None, written: Counter[str], rows: list[dict[str, Any]], exports: list[dict[str, Any]]
) -> None:
    if isinstance(value, str):
        written.update(BETWEEN_NAMES.split(value))
    elif isinstance(value, list) and place and place.cell:
        rows += [row for row in value if isinstance(row, dict)]
    elif isinstance(value, dict) and place and place.reference and isinstance(value.get("specimens"), str):
        exports.append(value)
    elif isinstance(value, dict | list):
        for key, item in value.items() if isinstance(value, dict) else enumerate(value):
            if isinstance(key, str):
                written.update(BETWEEN_NAMES.split(key))
            if key not in PROSE - {"name"} and not (key == "specimens" and isinstance(item, str)):
                _survey(item, place.parts.get(key) if place else None, written, rows, exports)
