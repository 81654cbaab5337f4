"""The courier: specimens wait at their sites, and vans bring them to the labs in batches."""

from functools import partial

from adapters.mesa_agents import Population
from federation.contract import NEVER, HandOff, Reply
from units.courier.dispatcher import Dispatcher
from units.courier.garage import Garage
from units.courier.logbook import Logbook
from units.courier.parameters import Parameters
from units.courier.site import Site
from units.courier.van import Van
from units.specimen import Specimen
from units.unit import BaseUnit


class Courier(BaseUnit):
    """Puts each specimen on the shelf of its site. The vans do the rest."""

    Parameters = Parameters

    def set_up(self) -> None:
        parameters = self.parameters
        self.vans = Population(self.clock)
        self._granted = 0
        self._sites = {name: Site(name) for name in sorted(parameters.sites)}
        garages = self._garages()
        self._dispatchers = [Dispatcher(name, self, self._sites, garages) for name in sorted(parameters.rounds)]

    def _garages(self) -> dict[str, Garage]:
        logbook = Logbook(self.clock, self.records, self.parameters, self.calendar)
        drivers = {role: self.staff(role, roster) for role, roster in sorted(self.parameters.staff.items())}
        garages = {}
        for name, fleet in sorted(self.parameters.vans.items()):
            vans, role = self.resource(name, fleet.count, "van"), drivers[fleet.driver] if fleet.driver else None
            new_van = partial(Van, self.vans, name, logbook=logbook, hand_on=self.hand_on)
            garages[name] = Garage(vans, role, logbook, new_van)
        return garages

    def receive(self, specimen: Specimen) -> None:
        if not self.parameters.carries(specimen.site, specimen.lab):
            raise ValueError(f'no round takes specimens from "{specimen.site}" to "{specimen.lab}": add it as a stop')
        specimen.enter("van_wait", self.clock.now)
        self._sites[specimen.site].put(specimen)

    def advance(self, inbox: list[HandOff], until: int) -> Reply:
        self._granted = until
        return super().advance(inbox, until)

    def promise(self) -> int:
        """The earliest possible delivery, by a van on the road or one yet to leave."""
        on_the_road = self.vans.agents.get("next_delivery")
        yet_to_leave = [dispatcher.earliest_delivery(self._granted) for dispatcher in self._dispatchers]
        return min(NEVER, *on_the_road, *yet_to_leave)
