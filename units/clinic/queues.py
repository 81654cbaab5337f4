"""Who may call whom. Visitors wait by step and by the opening in which they came, and are called in one order."""

from collections.abc import Sequence

from adapters.clock import Clock
from units.clinic.staffing import Role, Stay
from units.lab.crew import Crew, Stint
from units.lab.opening import soonest_on
from units.lab.pool import Pool


class VisitorQueue(Crew):
    """Those who wait for one step, and came in the opening that ends at `closing`."""

    def __init__(self, clock: Clock, able: Sequence[Role], closing: int) -> None:
        super().__init__(clock, [able])
        self._able = able
        self._closing = closing

    def has_staff_before(self, time: int) -> bool:
        """Whether anyone who could call from this queue is still here, or comes on before `time`."""
        return any(role.stays_for(self._closing) or role.hours.next_open(self.clock.now) < time for role in self._able)

    def free_team(self) -> tuple[Pool, ...] | None:
        place = self._free_place()
        return place and place[:1]

    def start_first(self, team: tuple[Pool, ...]) -> None:
        place, task = self._free_place(), self.queue[0][2]
        super().start_first(team)
        assert place
        assert isinstance(task.place, Stint)
        role, stay = place
        role.take_place(task.place.end, self._closing, stay)

    def _free_place(self) -> tuple[Role, Stay | None] | None:
        """Rostered staff go first, to save overtime, unless they are needed for those who came after a reopening."""
        rostered = next((role for role in self._able if role.free_on_roster > 0), None)
        if rostered is None or rostered.free_on_roster <= self._newcomers_for(rostered):
            for role in self._able:
                if stay := role.free_stay(self._closing):
                    return role, stay
        return (rostered, None) if rostered else None

    def _newcomers_for(self, role: Role) -> int:
        queues = (crew for crew in role.crews if isinstance(crew, VisitorQueue))
        return sum(queue._size for queue in queues if queue._closing > self._closing)

    def _soonest_on(self, _: Sequence[Pool]) -> Sequence[Pool]:
        return soonest_on(self._able, lambda role: role.next_on(self._closing))
