"""Who may take a place in a federation."""

import hmac
from collections.abc import Mapping
from dataclasses import dataclass, field


@dataclass(frozen=True)
class Place:
    """What a federate must present. An empty value asks for nothing."""

    parameters_hash: str = ""
    secret: str = field(default="", repr=False)
    public_key: str = ""


def objection(places: Mapping[str, Place], name: str, parameters_hash: str, secret: str, key: str) -> str:
    """Why a join is refused, or nothing. A peer proves who it is before it is told anything."""
    place = places.get(name)
    if place is None:
        if any(each.secret for each in places.values()):
            return "its secret is wrong"
        return f"the scenario has no such federate (it has {', '.join(sorted(places))})"
    if place.secret and not hmac.compare_digest(secret.encode(), place.secret.encode()):
        return "its secret is wrong"
    if key != place.public_key:
        return "its key belongs to another federate"
    if place.parameters_hash and parameters_hash != place.parameters_hash:
        return (
            f"it has another scenario: its parameters hash to {parameters_hash[:12]!r}, "
            f"and the coordinator's to {place.parameters_hash[:12]!r}. "
            "Give both the same files, options and version of labfed"
        )
    return ""
