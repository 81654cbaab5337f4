"""The clinic: people come, tubes go to the lab in batches, and results may bring people back."""

from functools import partial
from typing import Any

from adapters.clock import Steps
from adapters.mesa_agents import Population
from federation.contract import NEVER
from units.clinic.arrivals import Manner, expected, manners
from units.clinic.hours import by_night, dispatch_times, together
from units.clinic.parameters import Draw, Parameters
from units.clinic.queues import VisitorQueue
from units.clinic.register import Register
from units.clinic.staffing import Role
from units.clinic.visitor import Visit, Visitor
from units.lab.opening import Opening
from units.lab.randomness import Traits
from units.parameters.quantities import DAY, WEEK
from units.parameters.rosters import holders
from units.specimen import REPORTED, Specimen
from units.unit import Unit

# As for a lab's unfinished specimens.
MANY_STILL_INSIDE = 0.05


class Clinic(Unit):
    Parameters = Parameters

    def set_up(self) -> None:
        parameters = self.parameters
        groups = sorted(parameters.visitors.items())
        self.people = Population(self.clock)
        self.register = Register(self.records, [name for name, _ in groups])
        self._set_hours()
        self._queues: dict[tuple[str, int], VisitorQueue] = {}
        self._manners = {name: Traits(self.streams, partial(manners, parameters, group)) for name, group in groups}
        self._tubes = {draw.origin: draw for draw in parameters.draws()}
        self._rack: list[Specimen] = []
        self._heard_back = False
        self._recall_hours = {draw.service: self._hours_for(draw.service) for draw in parameters.draws() if draw.recall}
        timetable = parameters.dispatch if self._tubes else []
        self._dispatches = iter(dispatch_times(timetable, parameters.hours, parameters.stay_late, self.calendar))
        self._await_dispatch()
        for name, _ in groups:
            self.clock.start(self._arrivals(name))

    def _set_hours(self) -> None:
        # Past the end of the run, so that its last hours go as they would in a longer one.
        calendar, stay = self.calendar.longer(2 * WEEK), self.parameters.stay_late
        self.opening = calendar.opening(self.parameters.hours)
        # When those inside may be called. A gap of up to `stay_late` does not break it.
        self.serving = Opening((opens, min(closes + stay, NEVER)) for opens, closes in self.opening.spans)
        closings = [closes for _, closes in self.opening.spans if 0 < closes < self.setting.end]
        rosters = {role: by_night(roster, self.parameters.hours) for role, roster in self.parameters.staff.items()}
        self._roles = {
            role: Role(self.clock, role, self.records.meter(role, "staff"), roster, calendar, closings, stay)
            for role, roster in sorted(rosters.items())
        }
        self.pools.update(self._roles)
        shift_ends = (end for role in self._roles.values() for _, end in role.hours.spans)
        for time in sorted({*closings, *(closing + stay for closing in closings), *shift_ends}):
            self.clock.call_at(time, lambda: self.clock.closing.append(self._turn_away))

    def _able(self, step: str) -> list[Role]:
        return [self._roles[role] for role in holders(self.parameters.staff, self.parameters.desks[step].staff)]

    def _hours_for(self, service: str) -> Opening:
        """When the doors are open and each step has someone on shift; or, if that is never, just the doors."""
        hours = self.opening
        for step in self.parameters.steps([service]):
            hours = together(hours, Opening(span for role in self._able(step) for span in role.shifts.spans))
        return hours if hours.spans else self.opening

    def _turn_away(self) -> None:
        for visitor in list(self.people.agents):
            visitor.leave_if_too_late()

    def queue(self, step: str, closing: int) -> VisitorQueue:
        """Where those who came in the opening that ends at `closing` wait for a step."""
        if (step, closing) not in self._queues:
            self._queues[step, closing] = VisitorQueue(self.clock, self._able(step), closing)
        return self._queues[step, closing]

    def _manner(self, group: str, person: int, visit: str = "first") -> Manner:
        return self._manners[group].of(group, visit, person)

    def _arrivals(self, name: str) -> Steps:
        group = self.parameters.visitors[name]
        listed = self.listed_times(name, group.at)
        times = expected(self.parameters, group, listed, self.calendar, self.streams.under(name))
        coming = []
        for person, (time, booked) in enumerate(times, 1):
            if booked:
                # Nobody is let in before the doors open, however early.
                opens = min(self.opening.span_from(time)[0], time)
                time = max(time - self._manner(name, person).early, opens, 0)
            coming.append((time, person, booked))
        for time, person, booked in sorted(coming):
            yield self.clock.timeout(time - self.clock.now)
            manner = self._manner(name, person)
            if booked and not manner.keeps_appointment:
                self.register.no_shows.add(1, name)
            else:
                self._admit(Visit(name, person, 0, booked, group.services, manner))

    def _admit(self, visit: Visit) -> None:
        self.clock.start(Visitor(self, visit).attend())

    def after_service(self, draw: Draw, person: int) -> None:
        """A tube bears its owner's number, so a lab meets the same tubes whatever the clinic's staffing."""
        if self._tubes.get(draw.origin) == draw:
            service = self.parameters.services[draw.service]
            tests = sorted(set(service.tests))
            tube = self.collect(draw.origin, person, priority=service.priority, tests=tests, site=self.parameters.site)
            tube.enter("dispatch", self.clock.now)
            self._rack.append(tube)

    def promise(self) -> int:
        return self._next_dispatch

    def _await_dispatch(self) -> None:
        self._next_dispatch = next(self._dispatches, NEVER)
        self.clock.call_at(self._next_dispatch, lambda: self.clock.closing.append(self._dispatch))

    def _dispatch(self) -> None:
        now = self.clock.now
        tubes, self._rack = self._rack, []
        if tubes:
            self.records.load("dispatch", len(tubes), now, kind="delivery").end = now
        for tube in tubes:
            tube.batch_wait = now - tube.collected
            self.hand_on(tube)
        self._await_dispatch()

    def on_result(self, specimen: Specimen) -> None:
        self._heard_back = True
        if specimen.outcome == REPORTED:
            return
        group, service, recalls = self._tubes[specimen.origin]
        if recalls == self.parameters.recall.max:
            self.register.unresolved.add(1, group, specimen.collected)
            return
        self.register.recalls.add(1, group, specimen.collected)
        manner = self._manner(group, specimen.number, f"{service} {recalls + 1}")
        returns = self.clock.now + manner.returns_after
        opens, closes = self._recall_hours[service].span_from(returns)
        if returns < opens:
            # Spread out, or all would be at the door at once. Round the clock, an opening may last for months.
            returns = opens + int(manner.hour * min(closes - opens, DAY))
        visit = Visit(group, specimen.number, recalls + 1, True, [service], manner)
        self.clock.call_at(returns, lambda: self._admit(visit))

    def finish(self) -> dict[str, Any]:
        for visitor in self.people.agents:
            self.register.note_visit(visitor)
        measured = (self.setting.warm_up, self.setting.end - self.setting.follow_up)
        if self.register.share_unfinished(*measured) > MANY_STILL_INSIDE:
            self.records.warn(
                f"over {MANY_STILL_INSIDE:.0%} of the measured visitors were still inside at the end, and "
                "visitor_wait leaves them out. Lengthen follow_up."
            )
        if self.records.visits and self.parameters.recall.max and not self._heard_back:
            self.records.warn(
                "no result came back, so nobody could be recalled. Link the lab to the clinic, or run for longer."
            )
        return super().finish()
