"""A patient or healthcare worker on one visit, as a Mesa agent."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

from adapters.clock import Steps
from adapters.mesa_agents import Actor
from units.clinic.arrivals import Manner
from units.clinic.parameters import Draw
from units.lab.crew import CrewTask
from units.lab.job import Job
from units.parameters.priorities import ROUTINE

if TYPE_CHECKING:
    from units.clinic.unit import Clinic

SERVED, WALKED_OUT, TURNED_AWAY = "served", "walked out", "turned away"


class Visit(NamedTuple):
    group: str
    person: int
    recall: int
    booked: bool
    services: list[str]
    manner: Manner


class Visitor(Actor):
    def __init__(self, clinic: Clinic, visit: Visit) -> None:
        super().__init__(clinic.people)
        self.clinic = clinic
        self.visit = visit
        self.arrived = self.clock.now
        self.waited = 0
        self.outcome: str | None = None
        self._job = Job(rank=ROUTINE - (visit.booked and clinic.parameters.booked_first))
        # While in a queue: its step, the place in it, and the time of joining.
        self._queueing: tuple[str, CrewTask, int] | None = None

    def attend(self) -> Steps:
        clinic, visit = self.clinic, self.visit
        opens, closes = clinic.opening.span_from(self.arrived)
        staff_go = closes + clinic.parameters.stay_late
        for step in clinic.parameters.steps(visit.services):
            if not opens <= self.clock.now < staff_go:
                self.outcome = TURNED_AWAY
                break
            yield self._queue_for(step, staff_go)
            if self.outcome:
                break
            clinic.after_service(Draw(visit.group, step, visit.recall), visit.person)
        self.outcome = self.outcome or SERVED
        clinic.register.note_visit(self)
        self.remove()

    def _queue_for(self, step: str, staff_go: int) -> CrewTask:
        clock, now = self.clock, self.clock.now
        task = self.clinic.lines[step].work(self._be_called, self._job)
        self._queueing = (step, task, now)
        had_enough = now + self.visit.manner.patience - self.waited
        if staff_go <= had_enough:
            clock.call_at(staff_go, lambda: self._give_up(task, TURNED_AWAY))
        else:
            # After the staff have been given out, so that someone called in that very instant stays.
            clock.call_at(had_enough, lambda: self._when_settled(task))
        return task

    def _when_settled(self, task: CrewTask) -> None:
        self.clock.closing.append(lambda: self.clock.settling.append(lambda: self._give_up(task, WALKED_OUT)))

    def _be_called(self) -> int:
        return self.visit.manner.times[self._stop_waiting()]

    def _give_up(self, task: CrewTask, outcome: str) -> None:
        if self._queueing and self._queueing[1] is task:
            self._stop_waiting()
            task.withdraw()
            self.outcome = outcome
            task.fire()

    def _stop_waiting(self) -> str:
        assert self._queueing
        step, _, joined = self._queueing
        self._queueing = None
        self.waited += self.clock.now - joined
        self.clinic.register.service_wait.add(self.clock.now - joined, step, self.arrived)
        return step
