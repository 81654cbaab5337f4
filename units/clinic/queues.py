"""Who may call whom. Visitors wait by step and by the opening in which they came, and are called in one order."""

from collections.abc import Sequence

from adapters.scheduler import Scheduler
from units.clinic.staffing import Role, Stay
from units.kernel.allocator import Crew, Pool, Team
from units.kernel.opening import soonest_on


class VisitorQueue(Crew):
    """Those who wait for one step, and came in the opening that ends at `closing`."""

    def __init__(self, scheduler: Scheduler, able: Sequence[Role], closing: int) -> None:
        super().__init__(scheduler, [able])
        self._able = list(able)
        self._closing = closing
        self.needs_just_one = False  # Someone who is free may be staying only for others.

    def has_staff_before(self, time: int) -> bool:
        """Whether anyone who could call from this queue is still here, or comes on before `time`."""
        return any(
            role.stays_for(self._closing) or role.hours.next_open(self.scheduler.now) < time for role in self._able
        )

    def free_team(self) -> Team | None:
        place = self._free_place()
        return None if place is None else self.teams[self._able.index(place[0])]

    def start_first(self, team: Team) -> None:
        place, task = self._free_place(), self.first
        super().start_first(team)
        assert place is not None and task is not None
        role, stay = place
        role.take_place(task.ends, self._closing, stay)

    def soonest_on(self, able: list[Pool]) -> list[Pool]:
        return soonest_on(able, [role.next_on(self._closing) for role in self._able])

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
        return sum(queue.size for queue in queues if queue._closing > self._closing)
