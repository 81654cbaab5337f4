"""Who did what, where and when, in a unit under hierarchical control."""

from collections.abc import Iterable

from adapters.hccm import Entity, Spell
from units.kernel.records import Records
from units.setting import Setting
from units.tables import WORK_HOURS

_ACTIVITIES = {
    "person": "text",
    "activity": "text",
    "subject": "text",
    "start": "time",
    "end": "time",
    "from": "text",
    "to": "text",
    "outcome": "text",
}


class Timesheet:
    """Keeps `activities.parquet`, and for each kind of activity the hours spent on it."""

    def __init__(self, records: Records, setting: Setting, kinds: Iterable[str], subjects: list[str]) -> None:
        self._end = setting.end
        self._rows = records.table("activities", **_ACTIVITIES)
        self._hours = {
            kind: records.metric("time_" + kind.replace(" ", "_").replace("-", "_"), WORK_HOURS, ["total"], subjects)
            for kind in kinds
        }

    def note(self, spell: Spell, subject: str) -> None:
        """`subject` is the name under which the summary counts it."""
        person, activity, start, end, outcome = spell
        if start == end:
            return
        about = activity.request.by if activity.request else None
        ended = (None, None, None) if end >= self._end else (end, str(person.place), outcome)
        self._rows.append((person.name, activity.kind, about, start, ended[0], str(activity.place), ended[1], ended[2]))
        self._hours[activity.kind].add_over(start, end, subject)

    def still_open(self, people: Iterable[Entity]) -> list[Spell]:
        """What people are in the middle of when the run ends."""
        return [
            Spell(person, person.activity, person.activity.entities[person], self._end, "interrupted")
            for person in people
            if person.activity is not None
        ]
