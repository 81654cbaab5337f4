"""What the clinic writes down: each visit, and the figures of the summary."""

from units.clinic.arrivals import Visit
from units.kernel.records import Records

SERVED, WALKED_OUT, TURNED_AWAY = "served", "walked out", "turned away"


class Register:
    """A visit counts in the period in which it began."""

    def __init__(self, records: Records, groups: list[str]) -> None:
        self._rows = records.table(
            "attendances",
            group="text",
            person="integer",
            recall="integer",
            kind="text",
            arrived="time",
            left="time",
            wait="duration",
            outcome="text",
        )
        self.visits, self.no_shows, self.recalls, self.unresolved = (
            records.metric(name, "count", ("total",), groups)
            for name in ("attendances", "no_shows", "recalls", "unresolved")
        )
        self._outcomes = {
            outcome: records.metric(name, "count", ("total",), groups)
            for outcome, name in ((SERVED, "served"), (WALKED_OUT, "walk_outs"), (TURNED_AWAY, "turned_away"))
        }
        self._wait = records.metric("visitor_wait", "h", ("mean", "p90", "max"))
        self._walk_out_share = records.metric("walk_out_share", "share")
        self._visit_time = records.metric("visit_time", "h", ("mean", "p90"))
        self.service_wait = records.metric("service_wait", "h", ("mean", "p90"))

    def share_unfinished(self, start: int, end: int) -> float:
        """Of the visits that began in a period, the share that had not ended."""
        outcomes = [outcome for *_, arrived, _, _, outcome in self._rows if start <= arrived < end]
        return outcomes.count(None) / len(outcomes) if outcomes else 0

    def note_visit(self, visit: Visit, arrived: int, now: int, waited: int | None, outcome: str | None) -> None:
        """A visit with no `outcome` has not ended. One whose `waited` is None is left out of the figures on waiting."""
        kind = "recalled" if visit.recall else "booked" if visit.booked else "walk-in"
        left = now if outcome else None
        self._rows.append((visit.group, visit.person, visit.recall, kind, arrived, left, waited, outcome))
        self.visits.add(1, visit.group, arrived)
        if outcome:
            self._outcomes[outcome].add(1, visit.group, arrived)
            self._walk_out_share.add(outcome == WALKED_OUT, visit.group, arrived)
        if waited is not None:
            self._wait.add(waited, visit.group, arrived)
        if outcome == SERVED:
            self._visit_time.add(now - arrived, visit.group, arrived)
