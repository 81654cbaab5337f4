"""The priorities of specimens. `cancer` is a routine specimen on the cancer pathway."""

from typing import Annotated, Any

from units.parameters.base import blaming, parsed, unknown, written_as
from units.parameters.quantities import parse_share, tidy, whole_mix

# A lower rank is served first.
RANKS = {"urgent": 0, "priority": 1, "cancer": 2, "routine": 3}
URGENT = RANKS["urgent"]
ROUTINE = RANKS["routine"]
AHEAD_OF_ALL = URGENT - 1


def parse_priority(value: Any) -> str:
    """One of RANKS. "stat" is read as urgent."""
    name = tidy(value).rstrip(".")
    name = "urgent" if name == "stat" else name
    if name not in RANKS:
        raise ValueError(unknown("priority", value, [*RANKS, "stat"]))
    return name


def parse_priority_mix(value: Any) -> dict[str, float]:
    """One priority, or shares by priority. What they leave over is routine, unless that has a share."""
    if not isinstance(value, dict):
        return {parse_priority(value): 1.0}
    shares: dict[str, float] = {}
    for name, share in value.items():
        with blaming(name):
            priority = parse_priority(name)
            shares[priority] = shares.get(priority, 0) + parse_share(share)
    if "routine" not in shares and sum(shares.values()) < 1:
        shares["routine"] = 1 - sum(sorted(shares.values()))
    return whole_mix(shares)


Priority = Annotated[str, parsed(parse_priority), written_as("priority", "string")]
PriorityMix = Annotated[dict[str, float], parsed(parse_priority_mix), written_as("priority mix", "string", "object")]
