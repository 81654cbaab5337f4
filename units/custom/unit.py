"""`labfed.Unit`. It checks what it is given, at a cost that our own units are spared."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

import simpy

from adapters.clock import ScaledEnvironment
from units.custom.batcher import MachineLoads
from units.custom.records import Records
from units.custom.runtime_checks import RuntimeChecks
from units.custom.specimen import Specimen
from units.custom.work import Workers
from units.kernel.batcher import rule_of
from units.kernel.instrument import Bank
from units.kernel.machine import Machine, Program
from units.kernel.traits import Traits
from units.parameters.base import unknown
from units.parameters.batching import Batching
from units.parameters.distributions import Distribution, constant
from units.parameters.rosters import Roster, holders
from units.unit import BaseUnit

_LOTS = 10**12
_LOT = Distribution("uniform", (0, _LOTS - 1))


class Unit(BaseUnit):
    """Write `set_up` and `pathway`. Times are whole milliseconds from the start."""

    _Specimen = Specimen
    _Records = Records

    def _prepare(self) -> None:
        self._draws: dict[tuple[str, int, Distribution], Traits[int]] = {}
        self._teams: dict[tuple[str, ...], Workers] = {}
        self._banks: dict[str, Bank] = {}
        self.__batchers: Counter[str] = Counter()
        self._checks = RuntimeChecks(self.clock, self.records)

    def staff(self, role: str, roster: Roster | int) -> Workers:  # type: ignore[override]
        """People, who work to a roster or are always on."""
        return self.resource(role, roster, "staff")

    def resource(self, name: str, roster: Roster | int, kind: str = "machine") -> Workers:  # type: ignore[override]
        """Machines, or whatever else there are only so many of."""
        pool = self._add_pool(name, roster, kind)
        if kind != "staff":
            self._banks[name] = Bank(pool)
        people, machines = ([[pool]], []) if kind == "staff" else ([], [self._banks[name]])
        return Workers(name, people, machines, self.clock, self.records, self._checks)

    def workers(self, *needs: str | Workers) -> Workers:  # type: ignore[override]
        """For work that needs one of each of these at once: roles, credentials or machines."""
        names = tuple(need.name if isinstance(need, Workers) else need for need in needs)
        if names not in self._teams:
            self._teams[names] = self._team(names)
        return self._teams[names]

    def _team(self, names: tuple[str, ...]) -> Workers:
        if not names:
            raise ValueError('work needs at least one person or machine: name them, as in workers("clerk")')
        people, machines = [], []
        for name in names:
            if roles := holders(self._rosters, name):
                if names.count(name) > (most := sum(self._rosters[role].most for role in roles)):
                    raise ValueError(f'this work needs {names.count(name)} of "{name}", but at most {most} are ever on')
                people.append([self.pools[role] for role in roles])
            elif name in self._banks:
                machines.append(self._banks[name])
            else:
                raise ValueError(unknown("role or machine", name, self.pools))
        return Workers(" + ".join(names), people, machines, self.clock, self.records, self._checks)

    def batcher(
        self,
        machine: str | Workers,
        batching: Batching,
        *,
        run: Distribution | int,
        staff: str | Workers | Sequence[str | Workers] = (),
        load: Distribution | int = 0,
        unload: Distribution | int = 0,
        urgent_at_once: bool = False,
    ) -> MachineLoads:
        """Loads for a machine, made up by the rule `batching`. One person for each of `staff` loads and unloads it."""
        name = machine.name if isinstance(machine, Workers) else machine
        if name not in self._banks:
            raise ValueError(unknown("machine", name, self._banks) + " Make it with self.resource(name, number).")
        if not isinstance(batching, Batching):
            raise TypeError('batcher takes a parameter of type Batching, or Batching(max=4, max_wait="20 min")')
        operators = self.workers(*([staff] if isinstance(staff, str | Workers) else staff)) if staff else None
        if operators and operators._banks:
            raise ValueError(f'the staff of "{name}" are people, but "{operators._banks[0].pool.name}" is a machine')
        self.__batchers[name] += 1
        streams = self.streams.under("batcher", name, self.__batchers[name])
        times = {"load": load, "run": run, "unload": unload}
        program = Program(
            "", *(streams.sampler(key, self.__time(f"the {key} of {name}", time)) for key, time in times.items())
        )
        loaded = Machine(
            self.clock.scheduler, self.records.loads, self._banks[name], operators._people if operators else ()
        )
        return MachineLoads(
            loaded, rule_of(batching, streams, bool(urgent_at_once)), program, self.clock, self.records, self._checks
        )

    def __time(self, what: str, time: Distribution | int) -> Distribution:
        return time if isinstance(time, Distribution) else constant(self._checks.milliseconds(what, time))

    def draw(self, specimen: Specimen, name: str, time: Distribution | int) -> int:
        """A time that belongs to this specimen, so that every variant of a study gives it the same one.

        Each further call for the same specimen and name gives its next.
        """
        if isinstance(time, str):
            raise TypeError(f'draw takes a parameter of type Time. Make "{time}" the default of one.')
        if not isinstance(time, Distribution):
            return time
        turn = specimen.turn_at(name)
        if (name, turn, time) not in self._draws:
            streams = self.streams.under("again", turn) if turn else self.streams
            self._draws[name, turn, time] = Traits(streams, lambda streams, size: streams.draw(name, time, size))
        return self._draws[name, turn, time].of(specimen.source, specimen.origin, specimen.number)

    def chance(self, specimen: Specimen, name: str, share: float) -> bool:
        """Whether this specimen is among that share. A larger share keeps all those of a smaller one."""
        if not 0 <= share <= 1:
            raise ValueError(f'the chance of "{name}" is {share}, but must lie from 0 to 1: write 0.1 for 10%')
        # A stream of its own, or a time drawn under the same name would be short whenever the chance came up.
        return self.draw(specimen, f"chance of {name}", _LOT) < share * _LOTS

    def environment(self, unit_of_time: int) -> simpy.Environment:
        """This unit's clock for an existing SimPy model that counts in, say, `MINUTE`s."""
        return ScaledEnvironment(self.clock, unit_of_time)

    def finish(self) -> dict[str, Any]:
        self._checks.warn(vars(self))
        return super().finish()
