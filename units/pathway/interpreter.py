"""Turns routes into instructions for one lab's staff and machines. It is done once for each kind of specimen."""

from array import array
from collections.abc import Callable, Iterator, Sequence
from functools import partial

from units.kernel.allocator import Crew, crew_of
from units.kernel.porter import Porter, Walk
from units.kernel.randomness import Streams
from units.kernel.traits import Traits
from units.parameters.distributions import Distribution
from units.pathway.instructions import Carry, DoWork, Drawn, InRow, Time
from units.pathway.parts import Divide, EachPiece
from units.pathway.steps import (
    Aliquots,
    Amount,
    AtStation,
    Column,
    Delivery,
    Draw,
    ForEach,
    HandsOn,
    Need,
    OwnStep,
    Route,
    Stage,
    Trips,
    roles_for,
)
from units.pathway.token import Instruction
from units.unit import BaseUnit


class Interpreter:
    """`own` gives a new instruction for each step that the lab serves by its own rules."""

    def __init__(self, lab: BaseUnit, own: Callable[[AtStation | OwnStep], Instruction]) -> None:
        self._lab = lab
        self._own = own
        self._crews: dict[tuple[Need, ...], Crew] = {}
        self._porters: dict[str, Porter] = {}
        self._traits: dict[Draw, Traits[int]] = {}

    def prepare(self, route: Route) -> list[Instruction]:
        """What a token follows to take this route."""
        return _with_positions(list(self._instructions(route, in_stage=False)))

    def drawn(self, draws: Sequence[Draw]) -> Drawn:
        """Each time has its own stream, so a change to one leaves every other draw as it was."""
        return Drawn([round(draw.time.mean) if draw.time.shape == "constant" else self._of(draw) for draw in draws])

    def _instructions(self, route: Route, in_stage: bool) -> Iterator[Instruction]:
        for step in route:
            if isinstance(step, Stage):
                first, *rest = self._instructions(step.steps, in_stage=True)
                first.stage = step.name
                yield from (first, *rest)
                continue
            instruction: Instruction
            if isinstance(step, ForEach):
                each = _with_positions(list(self._instructions(step.steps, in_stage=True)))
                instruction = EachPiece(step.count.place, each, step.side_by_side)
                instruction.name = each[0].name
            elif isinstance(step, Aliquots):
                instruction = Divide([self.prepare(each) for each in step.routes])
            else:
                instruction = self._instruction(step)
                instruction.name, instruction.rank = step.name, step.rank
            instruction.between_stages = not in_stage
            yield instruction

    def _instruction(self, step: HandsOn | Delivery | AtStation | OwnStep) -> Instruction:
        if isinstance(step, HandsOn):
            return DoWork(self._crew(step.needs) if step.needs else None, self._time(step.time), step.optional)
        if isinstance(step, Delivery):
            return Carry(self._porter(step.trips), step.alone)
        return self._own(step)

    def _time(self, amount: Amount) -> Time:
        return InRow(*amount) if isinstance(amount, Column) else self.drawn(amount)

    def _of(self, draw: Draw) -> Traits[int]:
        if draw not in self._traits:
            self._traits[draw] = Traits(self._lab.streams.under(*draw.stream), partial(_times, draw.time))
        return self._traits[draw]

    def _crew(self, needs: tuple[Need, ...]) -> Crew:
        if needs not in self._crews:
            lab = self._lab
            able = [[lab.pools[role] for role in roles_for(lab.parameters.staff, need)] for need in needs]
            self._crews[needs] = crew_of(lab.scheduler, able)
        return self._crews[needs]

    def _porter(self, trips: Trips) -> Porter:
        if trips.name not in self._porters:
            lab = self._lab
            dated = [(*lab.calendar.on_the_clock(dates), walk) for dates, walk in trips.other_walks]
            self._porters[trips.name] = Porter(
                lab.scheduler,
                lab.records.loads,
                trips.name,
                self._crew((trips.carrier,)),
                Walk(lab.streams.under(trips.name), trips.pick_up, trips.walk, trips.drop_off, dated),
                trips.size,
                trips.max_wait,
                rank=trips.rank,
                in_turn=trips.in_turn,
            )
        return self._porters[trips.name]


def _with_positions(route: list[Instruction]) -> list[Instruction]:
    names = [None, *(each.name for each in route), None]
    for before, instruction, after in zip(names, route, names[2:], strict=False):
        instruction.begins, instruction.completes = instruction.name != before, instruction.name != after
    return route


def _times(time: Distribution, streams: Streams, size: int) -> Sequence[int]:
    return array("q", time.draw(streams.generator("time"), size).tobytes())
