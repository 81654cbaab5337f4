"""The control tree. On call comes first; below it the diary goes before the pool of desk work.

    on call           call-outs, which interrupt desk work and staff meetings
      ├─ diary        meetings and clinics, which nothing interrupts; then staff meetings
      └─ work pool    reports, second opinions, preparation, training and office work, the heaviest first

Interrupted work keeps what was done of it. Unless it is training, it waits for whoever began it. It passes to another,
to start afresh, only if that person is away for longer than `hand_over_after`.
"""

from functools import partial

from adapters.hccm import ControlUnit, Request
from units.cytology import kinds
from units.cytology.description import Weights
from units.cytology.people import LAB, Attendance, Interruptions, Pathologist, Session, Task
from units.kernel.meter import Meter
from units.kernel.opening import soonest_on
from units.parameters.quantities import HOUR


class WorkPool(ControlUnit):
    """All desk work in one list, weighed afresh whenever someone is free."""

    owns = kinds.DESK_WORK

    def __init__(
        self, meters: dict[Pathologist, Meter], interruptions: Interruptions, weights: Weights, hand_over: int
    ) -> None:
        super().__init__("work pool", entities=meters)
        self.meters, self.interruptions = meters, interruptions
        self.weights, self.hand_over = weights, hand_over

    def weight(self, task: Task) -> float:
        weights, now = self.weights, self.engine.now
        weight = getattr(weights, task.kind.replace(" ", "_")) + weights.priority.get(task.urgency, 0)
        weight += weights.age * (now - task.filed) / HOUR + weights.completion * task.completion
        if task.expires is not None:
            duty = (task.learner or task.able[0]).duty
            left = duty.reading(task.expires) - duty.reading(now)
            weight += weights.deadline * min(1, task.expected_left / max(left, 1))
        return weight

    def weight_in_hand(self, person: Pathologist) -> float:
        task = person.activity.request if person.activity else None
        if not isinstance(task, Task) or person.activity is None:
            return 0
        under_way = (self.engine.now - person.activity.start) / max(task.duration or 0, 1)
        return self.weight(task) + self.weights.completion * under_way

    def assess(self) -> list[Request]:
        if not any(person.free and person.at_hand() for person in self.entities):
            return []
        now = self.engine.now
        return [task for task in self.requests.heads() if task.expires is None or now < task.expires]

    def dispatch(self, possible: list[Request]) -> None:
        tasks = sorted((each for each in possible if isinstance(each, Task)), key=self.weight, reverse=True)
        resuming = {task.owner for task in tasks}
        for task in tasks:
            able = [each for each in self._may_take(task) if each.free and self._has_time(each, task)]
            if able and self._learner_can_come(task):
                # The least skilled who can do it, so that seniors are kept for what only they can do.
                self._start(task, min(able, key=lambda each: (each in resuming, each.skill, each.free_since)))
                return

    def custom(self) -> None:
        samples = [each for each in self.requests.heads() if each.kind in (kinds.REPORT, kinds.SECOND_OPINION)]
        queues = dict.fromkeys(self.meters, 0)
        for task in samples:
            assert isinstance(task, Task)
            for person in self._soonest_on(self._may_take(task)):
                queues[person] += self.requests.in_group_of(task)
        for person, meter in self.meters.items():
            meter.set(self.engine.now, person.on_duty, not person.free, queues[person])

    def _soonest_on(self, able: tuple[Pathologist, ...]) -> list[Pathologist]:
        on = [person for person in able if person.on_duty]
        return on or soonest_on(able, [person.duty.next_open(self.engine.now) for person in able])

    def _may_take(self, task: Task) -> tuple[Pathologist, ...]:
        if task.owner is not None and task.owner.away_for <= self.hand_over:
            return (task.owner,)
        return task.able

    def _has_time(self, person: Pathologist, task: Task) -> bool:
        """Looks ahead: only work that is easily put down is begun when a booking would cut it short."""
        now = self.engine.now
        if not person.at_hand():
            return False
        if task.kind in (kinds.PREPARATION, kinds.OFFICE_WORK):
            return True
        end = now + round(task.expected if task.passes_to(person) else task.expected_left)
        return person.clear_until(end) and (task.learner is None or person.duty.covers(now, end))

    def _learner_can_come(self, task: Task) -> bool:
        learner = task.learner
        if learner is None:
            return True
        if not self._has_time(learner, task) or learner.doing(task.kind):
            return False
        return learner.free or self.weight_in_hand(learner) < self.weight(task)

    def _start(self, task: Task, person: Pathologist) -> None:
        if task.passes_to(person):
            task.lost, task.done = task.lost + task.done, 0
        if task.learner is not None:
            self.interruptions.take_off(task.learner)
        crew = [person, task.learner] if task.learner else [person]
        self.engine.start(task, *crew, then=partial(self._finish, task))
        # If it is interrupted it returns in a group of its own, so that it is weighed on its merits.
        task.group, task.owner = task.number, None if task.learner else person

    def _finish(self, task: Task) -> None:
        task.finished = self.engine.now
        if task.on_done is not None:
            task.on_done()


class Diary(ControlUnit):
    """Booked meetings and clinics, and then staff meetings."""

    owns = (kinds.MEETING, kinds.CLINIC, kinds.TRAVEL, kinds.STAFF_MEETING, kinds.JOIN)

    def __init__(self, people: list[Pathologist], interruptions: Interruptions) -> None:
        super().__init__("diary", entities=people)
        self.interruptions = interruptions
        self._journeys: dict[Pathologist, int] = {}

    def call(self, session: Session) -> None:
        if session.kind == kinds.STAFF_MEETING:
            last = session.start + session.max_wait
            self.engine.file(Attendance(kinds.STAFF_MEETING, session.name, session=session, priority=1, expires=last))
            return
        for person in session.invited:
            wish = Attendance(session.kind, session.name, session=session, person=person, expires=session.end)
            wish.priority = -1
            self.engine.file(wish)

    def assess(self) -> list[Request]:
        return list(self.requests)

    def dispatch(self, possible: list[Request]) -> None:
        for wish in possible:
            assert isinstance(wish, Attendance)
            if wish.person is None:
                self._convene(wish)
            elif wish.kind == kinds.JOIN:
                self._join(wish, wish.person)
            else:
                self._attend(wish, wish.person)

    def control(self) -> None:
        """Whoever is free and away comes back."""
        for person in self.entities:
            if person.free and person.place != LAB:
                self.engine.start(kinds.TRAVEL, person, duration=self._journeys[person], to=LAB)

    def _attend(self, wish: Attendance, person: Pathologist) -> None:
        engine, session = self.engine, wish.session
        # Only at the start of the run can part of the journey be behind them.
        journey = session.start - session.leave if engine.now == session.leave else session.travel
        if engine.now + (journey if person.place == LAB else 0) >= session.end:
            engine.withdraw(wish)
            person.bookings.remove(session)
        elif person.place == session.place:
            if person.free or person.at_hand(kinds.STAFF_MEETING):
                self.interruptions.take_off(person)
                person.bookings.remove(session)
                session.attended.add(person)
                engine.start(wish, person, duration=session.end - engine.now)
        elif person.at_hand(kinds.STAFF_MEETING):
            self.interruptions.take_off(person)
            self._journeys[person] = session.travel
            engine.start(kinds.TRAVEL, person, duration=journey, to=session.place)

    def _convene(self, wish: Attendance) -> None:
        engine, session = self.engine, wish.session
        end = engine.now + session.time
        present = [each for each in session.invited if each.at_hand() and each.clear_until(end)]
        if len(present) < session.needs:
            if not session.postponed and session.max_wait:
                session.postponed = True
                engine.note("postponed", kinds.STAFF_MEETING, [session.name])
            return
        for person in present:
            self.interruptions.take_off(person)
        session.activity = engine.start(wish, *present, duration=session.time)
        session.attended.update(present)
        for person in session.invited:
            if person not in present and person.duty.next_open(engine.now) < end:
                self.interruptions.ask_to_join(session, person)

    def _join(self, wish: Attendance, person: Pathologist) -> None:
        meeting = wish.session.activity
        if meeting and meeting.end and not meeting.over and person.at_hand() and person.clear_until(meeting.end):
            self.interruptions.take_off(person)
            self.engine.join(meeting, person, wish)
            wish.session.attended.add(person)


class OnCall(ControlUnit):
    """Sends out whoever is least missed: not booked, then free, then on the lightest desk work."""

    owns = (kinds.CALL_OUT,)

    def __init__(self, diary: Diary, pool: WorkPool) -> None:
        super().__init__("on call", [diary, pool])
        self.pool = pool

    def dispatch(self, possible: list[Request]) -> None:
        for call in possible:
            assert isinstance(call, Task)
            if able := [person for person in call.able if person.at_hand(kinds.STAFF_MEETING)]:
                person = min(able, key=partial(self._missed, self.engine.now + call.expected))
                self.pool.interruptions.take_off(person)
                call.started = self.engine.now
                self.engine.start(call, person)

    def _missed(self, back: float, person: Pathologist) -> tuple[float, ...]:
        booked, meeting = not person.clear_until(back), person.doing(kinds.STAFF_MEETING)
        return booked, meeting, not person.free, self.pool.weight_in_hand(person), person.skill, person.free_since
