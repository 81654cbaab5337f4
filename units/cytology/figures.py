"""What the cytology lab reports. A count has all that is known at the end of the run; a share, what is over."""

from adapters.hccm import Spell
from units.cytology import kinds
from units.cytology.people import Pathologist, Session, Task
from units.kernel.records import Records
from units.kernel.timesheet import Timesheet
from units.setting import Setting


class Figures:
    """The unit lists its sittings, call-outs and deadlines here as it plans them, and `close` counts them."""

    def __init__(self, records: Records, setting: Setting, names: list[str]) -> None:
        self.sessions: list[Session] = []
        # Each call-out with its journey there, and each task that has a deadline.
        self.calls: list[tuple[Task, int]] = []
        self.deadlines: list[Task] = []
        self._records, self._end = records, setting.end
        timed = [*kinds.DESK_WORK, kinds.CALL_OUT, kinds.MEETING, kinds.CLINIC, kinds.STAFF_MEETING, kinds.TRAVEL]
        self.timesheet = Timesheet(records, setting, timed, names)
        self.interruptions = records.metric("interruptions", "count", ["total"], names)

    def note(self, spell: Spell) -> None:
        self.timesheet.note(spell, spell.entity.name)

    def close(self, people: list[Pathologist]) -> None:
        for spell in self.timesheet.still_open(people):
            self.note(spell)
        for call, journey in self.calls:
            there = (self._end if call.started is None else call.started) + journey
            self._add("call_out_response", "h", there - call.filed, "all", call.filed, "mean", "p90")
            self._add("call_outs", "count", 1, "all", call.filed, "total")
        for session in self.sessions:
            if session.attended or self._has_lapsed(session):
                self._note_session(session)
        in_hand = {person.activity.request for person in people if person.activity}
        for task in self.deadlines:
            assert task.expires is not None
            if task.kind == kinds.TRAINING and task.filed >= 0:
                self._add("training_quota", "count", 1, task.by, task.filed, "total")
                self._add("training_sessions", "count", task.finished is not None, task.by, task.filed, "total")
            # Even finished work is left out before its deadline, or a share would count only the successes.
            if task.expires <= self._end and task not in in_hand:
                self._note_deadline(task, task.expires)

    def _has_lapsed(self, session: Session) -> bool:
        """Whether it is too late for a sitting to which nobody has come."""
        if session.kind == kinds.STAFF_MEETING:
            return session.start + session.max_wait < self._end
        return session.end <= self._end if session.invited else session.start < self._end

    def _note_session(self, session: Session) -> None:
        word = "clinic" if session.kind == kinds.CLINIC else "meeting"
        held, when = bool(session.attended), (session.name, session.start)
        began = session.activity.start if session.activity else session.start
        self._add(f"{word}s_held", "count", held, *when, "total")
        self._add(f"{word}s_lapsed", "count", not held, *when, "total")
        wanted, end = session.needs, began + session.time
        if session.kind == kinds.STAFF_MEETING:
            self._add("meetings_postponed", "count", began > session.start, *when, "total")
            wanted = sum(person.duty.next_open(began) < end for person in session.invited)
        for place in range(wanted if held and end <= self._end else 0):
            self._add(f"{word}_attendance", "share", place < len(session.attended), *when, "mean")

    def _note_deadline(self, task: Task, deadline: int) -> None:
        done = task.finished is not None
        if task.kind == kinds.PREPARATION:
            self._add("preparation_in_time", "share", done, task.by, deadline, "mean")
        else:
            name = "training_quota_met" if task.kind == kinds.TRAINING else "office_work_done"
            self._add(name, "share", done, task.by, task.filed, "mean")

    def _add(self, name: str, unit: str, value: float, subject: str, at: int, *statistics: str) -> None:
        self._records.metric(name, unit, statistics).add(value, subject, at)
