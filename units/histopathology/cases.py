"""What belongs to each specimen: its type, blocks, slides and task times. All are drawn in arrays.

A case is drawn whole, with those of its neighbours by number, before its first step. No step draws a time of the
specimen's own, so staffing and the order of events cannot change the work that it brings.
"""

from collections.abc import Sequence
from ctypes import Structure, c_int64
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

import numpy as np

from units.histopathology.parameters import BENCH_OF, Parameters
from units.histopathology.starts import DECALCIFICATIONS
from units.lab.randomness import Streams, Traits
from units.parameters.distributions import Count, Distribution
from units.specimen import Specimen

_BLOCK_TIMES = ("into_oven", "out_of_oven", "embedding", "cooling", "trimming", "cutting")


class Block(Structure):
    """The times of one wax block: a view of its row of draws, which is far lighter than six numbers of its own."""

    __slots__ = ()
    _fields_ = tuple((name, c_int64) for name in _BLOCK_TIMES)


@dataclass(slots=True, eq=False)
class Case:
    """A specimen as this lab knows it, and how far it has come."""

    type: str
    internal: bool
    decalcification: str
    slides: int
    sorting: int
    booking_in_internal: int
    booking_in_external: int
    cutup: int
    in_oven: int
    coverslipping: int
    labelling: int
    qc: int
    assignment: int
    report: int
    blocks: list[Block]
    specialty: str = ""
    step: str = ""
    since: int = 0
    # The blocks or slides that are through the step in hand.
    done: int = 0
    # Where blocks go side by side through several steps: how many are through each later one.
    ahead: dict[str, int] = field(default_factory=dict)

    @property
    def booking_in(self) -> int:
        return self.booking_in_internal if self.internal else self.booking_in_external

    def note_block(self, step: str, now: int) -> None:
        """One more block is through `step`. The case is at the first step that some block has still to do."""
        if step != self.step:
            self.ahead[step] += 1
            return
        self.done += 1
        if self.done == len(self.blocks) and self.ahead:
            self.step, self.since = next(iter(self.ahead)), now
            self.done = self.ahead.pop(self.step)

    def with_blocks(self, blocks: list[Block]) -> "Case":
        """The same case with other blocks, and slides in proportion."""
        return replace(self.with_slides(round(self.slides * len(blocks) / len(self.blocks))), blocks=blocks)

    def with_slides(self, slides: int) -> "Case":
        labelling, coverslipping = (time * slides // self.slides for time in (self.labelling, self.coverslipping))
        return replace(self, slides=slides, labelling=labelling, coverslipping=coverslipping)

    @property
    def task_time(self) -> int:
        """All the hands-on time that is the specimen's own, not a batch's."""
        time = self.sorting + self.booking_in + self.cutup + self.coverslipping + self.labelling
        for block in self.blocks:
            time += block.embedding + block.trimming + block.cutting
        if self.decalcification == "oven":
            time += sum(block.into_oven + block.out_of_oven for block in self.blocks)
        return time + self.qc + self.assignment + self.report


class Cases:
    """A specimen's case depends on its number alone, so that all variants of a study meet the same ones."""

    def __init__(self, lab: Parameters, streams: Streams) -> None:
        self._lab = lab
        self._streams = streams
        shares = lab.specialty_shares()
        self._specialties = Traits(
            streams.under("specialty"), lambda random, size: random.choose("specialty", shares, size)
        )
        self._traits: dict[tuple[str, bool, str | None], Traits[Case]] = {}

    def of(self, specimen: Specimen) -> Case:
        key = (specimen.source, specimen.origin, specimen.number)
        case = self.draw(key, self.specialty(key), specimen.urgent)
        case.internal = specimen.attributes.get("internal", case.internal)
        return case

    def specialty(self, key: tuple[str, str, int]) -> str:
        return self._specialties.of(*key)

    def draw(self, key: tuple[str, str, int], specialty: str, urgent: bool, type: str | None = None) -> Case:
        """The case of this (source, origin, number), of a known `type` or of any."""
        traits = self._traits.get((specialty, urgent, type))
        if traits is None:
            types = {type: 1.0} if type else self._lab.type_shares(specialty, urgent)
            decalcifies = self._lab.rules.decalcify_urgent or not urgent
            traits = Traits(self._streams.under("case", urgent), partial(_Drawn, self._lab, types, decalcifies))
            self._traits[specialty, urgent, type] = traits
        case = traits.of(*key)
        case.specialty = specialty
        return case


class _Drawn(Sequence[Case]):
    """The draws for consecutive specimens. A case is put together only when it is asked for."""

    def __init__(self, lab: Parameters, types: dict[str, float], decalcifies: bool, random: Streams, size: int) -> None:
        self._lab, self._random, self._size = lab, random, size
        self._types = random.choose("type", types, size)
        type_ = np.array(self._types)
        blocks = np.ones(size, "int64")
        self._fill(blocks, type_ == "large", "large_blocks", lab.cutup.large_blocks)
        self._fill(blocks, type_ == "mega", "mega_blocks", lab.cutup.mega_blocks)
        first_blocks = np.cumsum(blocks) - blocks
        cutting, slides_by_block = self._sections(np.repeat(type_, blocks))
        slides = np.add.reduceat(slides_by_block, first_blocks)
        self._first_blocks = [*first_blocks.tolist(), len(cutting)]
        times = np.column_stack([*self._block_times(len(cutting)), cutting])
        self._blocks = (Block * len(times)).from_buffer(np.ascontiguousarray(times, "int64").data)
        self._internal = (self._chance("internal") < lab.reception.internal).tolist()
        self._decalcification = self._decalcifications() if decalcifies else ["none"] * size
        self._figures = np.column_stack([slides, *self._reception(), *self._later_times(type_, slides)])

    def __len__(self) -> int:
        return self._size

    def __getitem__(self, index: Any) -> Any:
        blocks = self._blocks[self._first_blocks[index] : self._first_blocks[index + 1]]
        drawn = (self._types[index], self._internal[index], self._decalcification[index])
        return Case(*drawn, *self._figures[index].tolist(), blocks)  # type: ignore[call-arg]

    def _draw(self, name: str, what: Distribution | Count, size: int) -> np.ndarray:
        if what.shape == "constant" or not size:
            return np.full(size, round(what.values[0]))
        return what.draw(self._random.generator(name), size)

    def _fill(self, values: np.ndarray, where: np.ndarray, name: str, what: Distribution | Count) -> np.ndarray:
        values[where] = self._draw(name, what, int(where.sum()))
        return values

    def _some(self, where: np.ndarray, name: str, time: Distribution) -> np.ndarray:
        return self._fill(np.zeros(len(where), "int64"), where, name, time)

    def _chance(self, name: str) -> np.ndarray:
        return self._random.generator(name).random(self._size)

    def _sum_over_slides(self, name: str, time: Distribution, slides: np.ndarray) -> np.ndarray:
        running = np.concatenate([[0], np.cumsum(self._draw(name, time, int(slides.sum())))])
        return np.diff(running[np.cumsum(slides)], prepend=0)

    def _decalcifications(self) -> list[str]:
        routes = self._lab.processing.decalcification
        bone, oven = routes.bone_station.share, routes.oven.share
        shares = dict(zip(DECALCIFICATIONS, (bone, oven, 1 - bone - oven), strict=True))
        return self._random.choose("decalcification", shares, self._size)

    def _reception(self) -> list[np.ndarray]:
        desk, size = self._lab.reception, self._size
        early, easy, hard = desk.investigation_before, desk.investigation_easy, desk.investigation_hard
        before = self._some(self._chance("investigated_before") < early.share, "before", early.time)
        chance = self._chance("investigated")
        internal = self._draw("booking_in_internal", desk.booking_in_internal, size)
        internal += self._some(chance < easy.share, "easy", easy.time)
        internal += self._some((chance >= easy.share) & (chance < easy.share + hard.share), "hard", hard.time)
        external = self._draw("booking_in_external", desk.booking_in_external, size)
        external += self._some(chance < desk.investigation_external.share, "external", desk.investigation_external.time)
        return [self._draw("sorting", desk.sorting, size), before + internal, before + external]

    def _sections(self, type_: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The cutting time and the slides of each block."""
        microtomy, small = self._lab.microtomy, type_ == "bms"
        levels = small & (self._random.generator("levels").random(len(type_)) < microtomy.levels_share)
        megas = type_ == "mega"
        time, slides = np.zeros((2, len(type_)), "int64")
        kinds = {"levels": levels, "serials": small & ~levels, "larges": ~small & ~megas, "megas": megas}
        for kind, where in kinds.items():
            self._fill(time, where, f"{kind}_time", getattr(microtomy, kind).time)
            self._fill(slides, where, f"{kind}_slides", getattr(microtomy, kind).slides)
        return time, slides

    def _block_times(self, blocks: int) -> list[np.ndarray]:
        room = self._lab.processing
        oven = room.decalcification.oven
        times = (oven.load, oven.unload, room.embedding, room.cooling, room.trimming)
        return [self._draw(name, time, blocks) for name, time in zip(_BLOCK_TIMES, times, strict=False)]

    def _later_times(self, type_: np.ndarray, slides: np.ndarray) -> list[np.ndarray]:
        lab, size = self._lab, self._size
        cutup = np.zeros(size, "int64")
        for name, bench in BENCH_OF.items():
            self._fill(cutup, type_ == name, f"cutup_{name}", getattr(lab.cutup, bench))
        return [
            cutup,
            self._draw("in_oven", lab.processing.decalcification.run, size),
            self._sum_over_slides("coverslipping", lab.staining.mega_coverslip, slides * (type_ == "mega")),
            self._sum_over_slides("labelling", lab.labelling.slide, slides),
            self._draw("qc", lab.qc.check, size),
            self._draw("assignment", lab.reporting.assignment, size),
            self._draw("report", lab.reporting.report, size),
        ]
