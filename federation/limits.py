"""The limits that keep a run from hanging or filling memory. The defaults are assumed."""

from dataclasses import dataclass

DAY = 86_400_000


@dataclass(frozen=True)
class Limits:
    # Simulated milliseconds by which any federate may lead the slowest.
    run_ahead: int = 4 * DAY
    # Real seconds for one window, for building a federate, or for giving up its records.
    stall_limit: float = 600
    # Real seconds of silence after which a peer counts as frozen or cut off.
    liveness_limit: float = 10
    # Real seconds to wait for every federate to join.
    join_limit: float = 600

    def __post_init__(self) -> None:
        if self.run_ahead < 1:
            raise ValueError("run_ahead must be at least 1 ms")
        for name in ("stall_limit", "liveness_limit", "join_limit"):
            if not getattr(self, name) > 0:
                raise ValueError(f"{name} must be more than 0 s")
