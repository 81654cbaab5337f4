"""The clinic: people come, tubes go to the lab in batches, and results may bring people back."""

from functools import partial
from typing import Any

from adapters.clock import Steps
from adapters.mesa_agents import Population
from federation.contract import NEVER
from units.clinic.arrivals import Manner, expected, manners
from units.clinic.parameters import Draw, Parameters
from units.clinic.register import Register
from units.clinic.staffing import StayingPool
from units.clinic.visitor import Visit, Visitor
from units.lab.crew import Crew
from units.lab.randomness import Traits
from units.parameters.rosters import holders
from units.specimen import REPORTED, Specimen
from units.unit import Unit


class Clinic(Unit):
    Parameters = Parameters

    def set_up(self) -> None:
        parameters = self.parameters
        groups = sorted(parameters.visitors.items())
        self.people = Population(self.clock)
        self.opening = self.calendar.opening(parameters.hours)
        self.register = Register(self.records, [name for name, _ in groups])
        self.lines = self._lines()
        self._manners = {name: Traits(self.streams, partial(manners, parameters, group)) for name, group in groups}
        self._tubes = {draw.origin: draw for draw in parameters.draws()}
        self._rack: list[Specimen] = []
        self._heard_back = False
        self._dispatches = iter(self.calendar.times(parameters.dispatch if self._tubes else []))
        self._await_dispatch()
        for name, _ in groups:
            self.clock.start(self._arrivals(name))

    def _lines(self) -> dict[str, Crew]:
        staff, stay = self.parameters.staff, self.parameters.stay_late
        closings = [closes for _, closes in self.opening.spans if 0 < closes < self.setting.end]
        for role, roster in sorted(staff.items()):
            meter = self.records.meter(role, "staff")
            self.pools[role] = StayingPool(self.clock, role, self.calendar.levels(roster), meter, closings, stay)
        return {
            step: Crew(self.clock, [[self.pools[role] for role in holders(staff, desk.staff)]])
            for step, desk in self.parameters.desks.items()
        }

    def _manner(self, group: str, person: int, visit: str = "first") -> Manner:
        return self._manners[group].of(group, visit, person)

    def _arrivals(self, name: str) -> Steps:
        group = self.parameters.visitors[name]
        listed = self.listed_times(name, group.at)
        times = expected(group, self.parameters.scale, listed, self.calendar, self.streams.under(name))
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
        opens, closes = self.opening.span_from(returns)
        if returns < opens:
            # Spread over the next opening, or all would be at the door at once.
            returns = opens + int(manner.hour * (closes - opens))
        visit = Visit(group, specimen.number, recalls + 1, True, [service], manner)
        self.clock.call_at(returns, lambda: self._admit(visit))

    def finish(self) -> dict[str, Any]:
        for visitor in self.people.agents:
            self.register.note_visit(visitor)
        if self.records.visits and self.parameters.recall.max and not self._heard_back:
            self.records.warn(
                "no result came back, so nobody could be recalled. Link the lab to the clinic, or run for longer."
            )
        return super().finish()
