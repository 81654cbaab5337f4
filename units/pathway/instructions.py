"""Hands-on work and deliveries, ready to run, and the times that a token brings to them."""

from collections.abc import Callable

from adapters.signals import Signal
from units.kernel.allocator import Crew, Task
from units.kernel.porter import Porter
from units.kernel.traits import Traits
from units.pathway.token import Instruction, Token
from units.specimen import Specimen


class Time:
    """A time that belongs to a token's specimen."""

    def of(self, token: Token) -> int:
        raise NotImplementedError


class InRow(Time):
    """A figure of its row, or of its piece's part of that."""

    def __init__(self, place: int, stride: int) -> None:
        self._place = place
        self._stride = stride

    def of(self, token: Token) -> int:
        return token.row[self._place + self._stride * token.piece]


class Drawn(Time):
    """The sum of some times, each fixed or drawn for the specimen that owns the token."""

    def __init__(self, parts: list[Traits[int] | int]) -> None:
        self._parts = parts
        self._fixed = sum([part for part in parts if isinstance(part, int)])
        self._drawn = [part for part in parts if not isinstance(part, int)]
        self.is_empty = not parts

    def of(self, token: Token) -> int:
        specimen: Specimen = token.owner
        total = self._fixed
        for traits in self._drawn:
            total += traits.of(specimen.source, specimen.origin, specimen.number)
        return total

    def each(self, token: Token) -> list[int]:
        specimen: Specimen = token.owner
        source, origin, number = specimen.source, specimen.origin, specimen.number
        return [part if isinstance(part, int) else part.of(source, origin, number) for part in self._parts]


class DoWork(Instruction):
    """With no crew, it only takes time."""

    def __init__(self, crew: Crew | None, time: Time, optional: bool) -> None:
        super().__init__()
        self._crew = crew
        self._time = time
        self._optional = optional

    def start(self, token: Token) -> Signal | None:
        duration, crew = self._time.of(token), self._crew
        if self._optional and not duration:
            return None
        if crew is None:
            return token.scheduler.timeout(duration)
        task = Task(crew, token.job, token.job.rank, duration)
        crew.ask(task)
        return task


class Carry(Instruction):
    """Waits for the porter, and goes with a trip."""

    def __init__(self, porter: Porter, alone: bool) -> None:
        super().__init__()
        self._porter = porter
        self._alone = alone

    def start(self, token: Token) -> Signal | None:
        if self._alone:
            return self._porter.carry_alone(token.job)
        return self._porter.carry(token.job, token.since)


class Own(Instruction):
    """Calls a function of the lab's, which may give a signal to wait for."""

    def __init__(self, action: Callable[[Token], Signal | None]) -> None:
        super().__init__()
        self._action = action

    def start(self, token: Token) -> Signal | None:
        return self._action(token)
