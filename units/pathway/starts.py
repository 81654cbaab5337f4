"""The keys that every lab has for beginning with specimens inside: a hot start, and isolated steps."""

from collections.abc import Sequence
from datetime import datetime
from itertools import pairwise

from pydantic import AliasChoices, Field

from units.parameters.base import Mistake, Name, Section
from units.parameters.dates import DateTime
from units.parameters.priorities import PriorityMix

MOST_AT_THE_START = 200_000


class StartRow(Section):
    """A specimen that is in the lab at the start."""

    id: Name = Field(validation_alias=AliasChoices("id", "specimen", "specimen_id"), description="Its own name.")
    since: DateTime | None = Field(None, description="When it came to that step. Left out: at the start.")
    collected: DateTime | None = Field(None, description="When it was collected. Left out: when it was received.")
    received: DateTime | None = Field(
        None, validation_alias=AliasChoices("received", "reception_start"), description="When reception started."
    )

    def times(self) -> dict[str, datetime]:
        """The times that the row gives, in the order in which they must lie."""
        return {name: time for name in self._time_names() if (time := getattr(self, name)) is not None}

    def check_order(self) -> None:
        times = self.times()
        for earlier, later in pairwise(times):
            if times[later] < times[earlier]:
                raise Mistake((later,), f"{later} ({times[later]}) is before {earlier} ({times[earlier]}). Mend one.")

    def _time_names(self) -> tuple[str, ...]:
        return ("collected", "received", "since")


class Isolation(Section):
    """Put specimens in at one step, take them out after another, and stop when the lab is empty."""

    ignore_shifts: bool = Field(False, description="Whether each role always has the most that its weekly shifts give.")
    priority: PriorityMix = Field({"routine": 1.0}, description="One priority, or shares such as {urgent: 10%}.")


def check_rows(rows: Sequence[StartRow], isolate: Isolation | None) -> None:
    """Raises Mistake for a specimen that is listed twice, or for a hot start beside isolated steps."""
    if rows and isolate:
        raise Mistake(("isolate",), "isolated steps begin with an empty lab. Remove this, or hot_start.")
    seen: set[str] = set()
    for number, row in enumerate(rows):
        if row.id in seen:
            raise Mistake(("hot_start", number, "id"), f'"{row.id}" is given twice. Keep one row for it.')
        seen.add(row.id)


def check_all_past(rows: Sequence[StartRow], start: datetime) -> None:
    """Raises Mistake for a time after the start of the run."""
    for number, row in enumerate(rows):
        for name, time in row.times().items():
            if time > start:
                raise Mistake(
                    ("hot_start", number, name),
                    f"{time} is in the future: the run starts at {start}. Mend it, or set a later start.",
                )
