"""A patient or healthcare worker on one visit, as a Mesa agent."""

from adapters.mesa_agents import Actor, Population
from federation.contract import NEVER
from units.clinic.arrivals import Visit
from units.clinic.premises import Premises
from units.clinic.queues import VisitorQueue
from units.clinic.register import SERVED, TURNED_AWAY, WALKED_OUT, Register
from units.kernel.allocator import Task
from units.kernel.job import Job
from units.parameters.priorities import ROUTINE
from units.pathway.token import Instruction, Token


class Visitor(Actor):
    """Queues for each step in turn, until served, out of patience, or left with nobody to wait for."""

    def __init__(self, people: Population, premises: Premises, register: Register, visit: Visit) -> None:
        super().__init__(people)
        self._scheduler = self.clock.scheduler
        self._premises = premises
        self._register = register
        self.visit = visit
        self.arrived = self._scheduler.now
        self.waited = 0
        self.outcome: str | None = None
        self._job = Job(rank=ROUTINE - (visit.booked and premises.parameters.booked_first))
        opens, self._closes = premises.opening.span_from(self.arrived)
        self.let_in = opens <= self.arrived
        self._last_call = premises.serving.span_from(self.arrived)[1]
        # While in a queue: its step, the place in it, and the time of joining.
        self._queueing: tuple[str, Task, int] | None = None

    def attend(self, route: list[Instruction]) -> None:
        """The whole visit."""
        if not self.let_in:
            self.outcome = TURNED_AWAY
        self._token = Token(self._scheduler, self._job, route if self.let_in else [], [], self)
        self._token.then(self._go_home)
        self._token.wake()

    def note_visit(self) -> None:
        """At its end, or with no outcome at the end of the run."""
        # Those who gave up count, and those who found the doors shut do not: else too few staff would look quick.
        waited = self.waited if self.outcome and self.let_in else None
        self._register.note_visit(self.visit, self.arrived, self._scheduler.now, waited, self.outcome)

    def leave_if_too_late(self) -> None:
        """After closing, one waits only for as long as there is someone to wait for."""
        now = self._scheduler.now
        if self._queueing and now >= self._closes:
            step, task, _ = self._queueing
            if now >= self._last_call or not self._premises.queue(step, self._closes).has_staff_before(self._last_call):
                self._give_up(task, TURNED_AWAY)

    def queue_for(self, step: str) -> Task:
        """The task ends when the step is done, or when this visitor gives up."""
        scheduler, now = self._scheduler, self._scheduler.now
        queue = self._premises.queue(step, self._closes)
        task = queue.work(self._be_called, self._job)
        self._queueing = (step, task, now)
        if now >= self._closes:
            scheduler.closing.append(self.leave_if_too_late)
        if self.visit.manner.patience < NEVER:
            had_enough = now + self.visit.manner.patience - self.waited
            scheduler.call_at(had_enough, lambda: scheduler.closing.append(lambda: self._when_settled(queue, task)))
        return task

    def _go_home(self) -> None:
        del self._token
        self.outcome = self.outcome or SERVED
        self.note_visit()
        self.remove()

    def _when_settled(self, queue: VisitorQueue, task: Task) -> None:
        """Walk out once the staff have been given out, so that someone called in that very instant stays."""

        def walk_out() -> None:
            if task.is_waiting() and queue.free_team():
                self._when_settled(queue, task)
            else:
                self._give_up(task, WALKED_OUT)

        self._scheduler.settling.append(walk_out)

    def _be_called(self) -> int:
        return self.visit.manner.times[self._stop_waiting()]

    def _give_up(self, task: Task, outcome: str) -> None:
        if self._queueing and self._queueing[1] is task:
            self.outcome = outcome
            self._stop_waiting()
            self._token.divert([])
            task.withdraw()
            task.fire()

    def _stop_waiting(self) -> str:
        assert self._queueing
        step, _, joined = self._queueing
        self._queueing = None
        self.waited += self._scheduler.now - joined
        # Someone who is turned away at once has not queued, and would make the queue look quick.
        if self._scheduler.now > joined or self.outcome != TURNED_AWAY:
            self._register.service_wait.add(self._scheduler.now - joined, step, self.arrived)
        return step
