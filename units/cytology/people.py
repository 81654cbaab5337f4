"""Pathologists, and the things that are asked of them."""

from collections import deque
from collections.abc import Callable
from dataclasses import dataclass, field

from adapters.hccm import Activity, Engine, Entity, Request
from federation.contract import NEVER
from units.cytology import kinds
from units.kernel.opening import Opening

LAB = "lab"


@dataclass(eq=False, kw_only=True)
class Pathologist(Entity):
    """`duty` is their roster on the clock. One who `pauses` puts down even a report when the shift ends."""

    skill: int
    supervised: bool
    duty: Opening
    pauses: bool
    on_duty: bool = False
    # The whole length of the time off duty that they are in, or 0.
    away_for: int = 0
    free_since: int = 0
    bookings: deque["Session"] = field(default_factory=deque)

    def clear_until(self, time: float) -> bool:
        """Whether nothing is booked that they must leave for before then."""
        return time <= (self.bookings[0].leave if self.bookings else NEVER)

    def at_hand(self, *also: str) -> bool:
        """On duty in the lab, and doing no more than desk work or one of `also`."""
        return self.on_duty and self.place == LAB and (self.free or self.doing(*kinds.DESK_WORK, *also))


@dataclass(eq=False, kw_only=True)
class Task(Request):
    """Desk work or a call-out. Dispatch knows the `expected` time, and not the real duration."""

    able: tuple[Pathologist, ...]
    expected: float
    urgency: str = ""
    learner: Pathologist | None = None
    on_done: Callable[[], object] | None = None
    owner: Pathologist | None = field(default=None, init=False)
    started: int | None = field(default=None, init=False)
    finished: int | None = field(default=None, init=False)
    # Time spent on attempts that were handed over.
    lost: int = field(default=0, init=False)

    @property
    def expected_left(self) -> float:
        return self.expected * (1 - self.completion)

    def passes_to(self, person: Pathologist) -> bool:
        """Whether someone else began it, so that this person would start afresh."""
        return self.owner not in (None, person)


@dataclass(eq=False)
class Session:
    """One sitting of a meeting, a clinic or a staff meeting. It `needs` a count or a quorum."""

    kind: str
    name: str
    start: int
    time: int
    needs: int
    invited: list[Pathologist]
    travel: int = 0
    max_wait: int = 0
    attended: set[Pathologist] = field(default_factory=set)
    activity: Activity | None = None
    postponed: bool = False

    @property
    def leave(self) -> int:
        """A journey that would begin before the run is under way at its start."""
        return max(0, self.start - self.travel)

    @property
    def end(self) -> int:
        return self.start + self.time

    @property
    def place(self) -> str:
        return f"{self.name} venue" if self.travel else LAB


@dataclass(eq=False, kw_only=True)
class Attendance(Request):
    """A wish to go to a session: one person's, or with no `person` the staff meeting's own wish to start."""

    session: Session
    person: Pathologist | None = None


class Interruptions:
    """Takes people off their work for something that matters more, and keeps count."""

    engine: Engine

    def __init__(self, note: Callable[[str], object]) -> None:
        self._note = note

    def take_off(self, person: Pathologist, *, counted: bool = True) -> None:
        activity = person.activity
        if activity is None:
            return
        request = activity.request
        stopped = [person] if isinstance(request, Attendance) else list(activity.entities)
        for each in stopped if counted and activity.entities[person] < self.engine.now else ():
            self._note(each.name)
        if isinstance(request, Attendance):
            self.engine.leave(person)
            self.ask_to_join(request.session, person)
        else:
            self.engine.interrupt(activity)

    def ask_to_join(self, session: Session, person: Pathologist) -> None:
        assert session.activity is not None
        wish = Attendance(kinds.JOIN, person.name, session=session, person=person, expires=session.activity.end)
        self.engine.file(wish)
