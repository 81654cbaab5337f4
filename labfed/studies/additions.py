"""The two changes that build on what a scenario already says: one more shift, and more demand."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from labfed.reading.document import Document, _split
from labfed.scenario.scenario import Scenario
from units.parameters.base import KeyPath, Mistake, unknown


def with_shifts_added(document: Document, shifts: dict[str, Any], where: str) -> Document:
    for name, given in sorted(shifts.items()):
        added = given if isinstance(given, list) else [given]
        path, role = _roster_called(name, document.data)
        roster = _at(document.data, path)
        if role:
            longer: Any = [*roster, *({"role": role} | shift for shift in added)]
        elif isinstance(roster, list):
            longer = [*roster, *added]
        elif not isinstance(roster, dict):
            longer = {"count": roster, "shifts": added}
        elif roster.keys() & {"days", "from", "to"}:
            longer = [roster, *added]
        else:
            longer = roster | {"shifts": [*roster.get("shifts", []), *added]}
        document = document.with_value(path, longer, where)
    return document


def _roster_called(name: str, data: dict[str, Any]) -> tuple[KeyPath, str | None]:
    """Its path; or the path of a table of all roles' shifts, and its role there."""
    rosters = dict(_rosters(data))
    whole = {f"federates.{path[1]}.{path[2]}.{role or path[3]}": (path, role) for path, role in rosters.values()}
    same_role = [found for key, found in rosters.items() if key.partition(".")[2] == name]
    if found := rosters.get(name) or whole.get(name) or (same_role[0] if len(same_role) == 1 else None):
        return found
    path = tuple(_split(name, data))
    if path[0] == "federates" and len(path) > 2 and _at(data, path) is not None:
        return path, None
    raise Mistake(("add_shift", name), unknown("roster", name, whole if path[0] == "federates" else rosters))


def _rosters(data: dict[str, Any]) -> Iterator[tuple[str, tuple[KeyPath, str | None]]]:
    for federate in _at(data, ("federates",)) or ():
        path = ("federates", federate, "staff")
        staff = _at(data, path)
        if isinstance(staff, dict):
            yield from ((f"{federate}.{role}", ((*path, role), None)) for role in staff)
        elif isinstance(staff, list):
            roles = [str(row["role"]) for row in staff if isinstance(row, dict) and "role" in row]
            yield from ((f"{federate}.{role}", (path, role)) for role in roles)


def _at(data: Any, path: KeyPath) -> Any:
    for step in path:
        if isinstance(data, list) and str(step).isdecimal() and int(step) < len(data):
            data = data[int(step)]
        else:
            data = data.get(step) if isinstance(data, dict) else None
    return data


def with_demand_scaled(document: Document, factors: dict[str, float], where: str) -> Document:
    if not factors:
        return document
    scenario = Scenario(document)
    scalable = dict(_scalable(scenario))
    for name, factor in sorted(factors.items()):
        chosen = [name] if name else [federate for federate in scenario.members if federate in scalable]
        if not chosen:
            raise Mistake(("scale_demand",), "this scenario has no rates to scale. Change its numbers directly.")
        if name and name not in scalable:
            raise Mistake(("scale_demand", name), unknown("federate or stream with a rate called", name, scalable))
        for path, scale in (scalable[key] for key in chosen):
            written = _at(document.data, path)
            scale = written if isinstance(written, int | float) else scale
            document = document.with_value(path, round(scale * factor, 12), where)
    fixed = [name for name, offers in scenario.offers.items() if offers and name not in scalable]
    if "" in factors and fixed:
        notice = f"{where}: scale_demand leaves {', '.join(fixed)} as before, since only rates are scaled."
        document = replace(document, notices=[*document.notices, notice])
    return document


def _scalable(scenario: Scenario) -> Iterator[tuple[str, tuple[KeyPath, float]]]:
    """Each federate and stream that has a `scale`, with that key's path and value."""
    for name, member in scenario.members.items():
        streams = getattr(member.parameters, "streams", None)
        rated = (
            {key: one for key, one in streams.items() if getattr(one, "rate", None)}
            if isinstance(streams, dict)
            else {}
        )
        if hasattr(member.parameters, "scale") and (rated or not isinstance(streams, dict)):
            yield name, (("federates", name, "scale"), member.parameters.scale)
        for key, stream in rated.items():
            if hasattr(stream, "scale"):
                yield f"{name}.{key}", (("federates", name, "streams", key, "scale"), stream.scale)
