"""A patient or healthcare worker on one visit, as a Mesa agent."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

from adapters.clock import Steps
from adapters.mesa_agents import Actor
from federation.contract import NEVER
from units.clinic.arrivals import Manner
from units.clinic.parameters import Draw
from units.clinic.queues import VisitorQueue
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
        opens, self._closes = clinic.opening.span_from(self.arrived)
        self.let_in = opens <= self.arrived
        self._last_call = clinic.serving.span_from(self.arrived)[1]
        # While in a queue: its step, the place in it, and the time of joining.
        self._queueing: tuple[str, CrewTask, int] | None = None

    def attend(self) -> Steps:
        clinic, visit = self.clinic, self.visit
        if not self.let_in:
            self.outcome = TURNED_AWAY
        else:
            for step in clinic.parameters.steps(visit.services):
                yield self._queue_for(step)
                if self.outcome:
                    break
                clinic.after_service(Draw(visit.group, step, visit.recall), visit.person)
        self.outcome = self.outcome or SERVED
        clinic.register.note_visit(self)
        self.remove()

    def leave_if_too_late(self) -> None:
        """After closing, one waits only for as long as there is someone to wait for."""
        now = self.clock.now
        if self._queueing and now >= self._closes:
            step, task, _ = self._queueing
            if now >= self._last_call or not self.clinic.queue(step, self._closes).has_staff_before(self._last_call):
                self._give_up(task, TURNED_AWAY)

    def _queue_for(self, step: str) -> CrewTask:
        clock, now = self.clock, self.clock.now
        queue = self.clinic.queue(step, self._closes)
        task = queue.work(self._be_called, self._job)
        self._queueing = (step, task, now)
        if now >= self._closes:
            clock.closing.append(self.leave_if_too_late)
        if self.visit.manner.patience < NEVER:
            had_enough = now + self.visit.manner.patience - self.waited
            clock.call_at(had_enough, lambda: clock.closing.append(lambda: self._when_settled(queue, task)))
        return task

    def _when_settled(self, queue: VisitorQueue, task: CrewTask) -> None:
        """Walk out once the staff have been given out, so that someone called in that very instant stays."""

        def walk_out() -> None:
            if task.place is queue and queue.free_team():
                self._when_settled(queue, task)
            else:
                self._give_up(task, WALKED_OUT)

        self.clock.settling.append(walk_out)

    def _be_called(self) -> int:
        return self.visit.manner.times[self._stop_waiting()]

    def _give_up(self, task: CrewTask, outcome: str) -> None:
        if self._queueing and self._queueing[1] is task:
            self.outcome = outcome
            self._stop_waiting()
            task.withdraw()
            task.fire()

    def _stop_waiting(self) -> str:
        assert self._queueing
        step, _, joined = self._queueing
        self._queueing = None
        self.waited += self.clock.now - joined
        # Someone who is turned away at once has not queued, and would make the queue look quick.
        if self.clock.now > joined or self.outcome != TURNED_AWAY:
            self.clinic.register.service_wait.add(self.clock.now - joined, step, self.arrived)
        return step
