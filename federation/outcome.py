"""What a run of a federation tells its caller, on the way and at the end."""

from collections.abc import Callable
from dataclasses import dataclass

from federation.contract import HandOff, Records

# Is given the simulated time that all have reached, and who is being waited for.
Progress = Callable[[int, list[str]], None]
PROGRESS_EVERY = 0.1  # seconds


@dataclass
class Outcome:
    """All but `effort` is the same in every deployment and for every run-ahead limit."""

    records: dict[str, Records]
    # Everything sent: by time of sending, then sender's name, then sending order.
    hand_offs: list[HandOff]
    # Those of them that are due at or after the end, counted from the coordinator's queues.
    in_transit: list[HandOff]
    # For each federate: windows, hand_offs (sent and received), computing_seconds, waiting_seconds.
    effort: dict[str, dict[str, float]]
