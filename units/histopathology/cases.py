"""What belongs to each specimen: its type, blocks, slides and task times. All are drawn in arrays.

A case is drawn whole, with those of its neighbours by number, before its first step. No step draws a time of the
specimen's own, so staffing and the order of events cannot change the work that it brings.
"""

from array import array
from collections.abc import MutableSequence, Sequence
from functools import partial

import numpy as np

from units.histopathology import row
from units.histopathology.description import BENCH_OF, LabDescription
from units.kernel.randomness import Streams
from units.kernel.traits import Traits
from units.parameters.distributions import Count, Distribution
from units.parameters.quantities import HOUR
from units.pathway.steps import Column
from units.specimen import Specimen

_BLOCK_TIMES = ("into_oven", "out_of_oven", "embedding", "cooling", "trimming")
_OWN_WORK = [
    column.place
    for column in (
        row.SORTING,
        row.BOOKING_IN,
        row.CUTUP,
        row.COVERSLIPPING,
        row.LABELLING,
        row.QC,
        row.ASSIGNMENT,
        row.REPORT,
    )
]
_BLOCK_WORK = [column.place for column in (row.EMBEDDING, row.TRIMMING, row.CUTTING)]
_OVEN_WORK = [*_BLOCK_WORK, row.INTO_OVEN.place, row.OUT_OF_OVEN.place]


class Case:
    """A specimen as this lab knows it. `row` has its counts and times, in the columns that the module `row` names."""

    __slots__ = ("blocks", "decalcification", "internal", "row", "slides", "specialty", "type")

    def __init__(self, type: str, internal: bool, decalcification: str, figures: MutableSequence[int]) -> None:
        self.type = type
        self.internal = internal
        self.decalcification = decalcification
        self.specialty = ""
        self.row = figures
        self.blocks = figures[0]
        self.slides = figures[1]

    def set_internal(self, internal: bool) -> None:
        self.internal = internal
        self.row[row.BOOKING_IN.place] = self.row[
            (row.BOOKING_IN_INTERNAL if internal else row.BOOKING_IN_EXTERNAL).place
        ]

    def of_blocks(self, column: Column) -> Sequence[int]:
        return self.row[column.place :: column.stride]

    def keep_blocks(self, blocks: int, spares: Sequence[int] = ()) -> None:
        """Have so many blocks, and slides in proportion. `spares` has the figures of further blocks."""
        self.set_slides(round(self.slides * blocks / self.blocks))
        self.row = [*self.row, *spares][: row.FIRST_BLOCK + blocks * row.PER_BLOCK]
        self.blocks = self.row[row.BLOCKS.place] = blocks

    def set_slides(self, slides: int) -> None:
        for column in (row.LABELLING, row.COVERSLIPPING):
            self.row[column.place] = self.row[column.place] * slides // self.slides
        self.slides = self.row[row.SLIDES.place] = slides

    def described(self, specimen: Specimen) -> list[object]:
        """Its row of the cases table."""
        hours = self.task_time() / HOUR
        return [specimen.id, self.specialty, self.type, self.decalcification, self.blocks, self.slides, hours]

    def task_time(self) -> int:
        """All the hands-on time that is the specimen's own, not a batch's."""
        figures, time, per_block = self.row, 0, row.PER_BLOCK
        for place in _OWN_WORK:
            time += figures[place]
        for place in _OVEN_WORK if self.decalcification == "oven" else _BLOCK_WORK:
            for block in range(self.blocks):
                time += figures[place + block * per_block]
        return time


class Cases:
    """A specimen's case depends on its number alone, so that all variants of a study meet the same ones."""

    def __init__(self, lab: LabDescription, streams: Streams) -> None:
        self._lab = lab
        self._streams = streams
        shares = lab.specialty_shares()
        self._specialties = Traits(
            streams.under("specialty"), lambda random, size: random.choose("specialty", shares, size)
        )
        self._only_specialty: str = next(iter(shares)) if len(shares) == 1 else ""
        self._traits: dict[tuple[str, bool, str | None], Traits[Case]] = {}

    def of(self, specimen: Specimen) -> Case:
        key = (specimen.source, specimen.origin, specimen.number)
        case = self.draw(key, self.specialty(key), specimen.urgent)
        if "internal" in specimen.attributes:
            case.set_internal(bool(specimen.attributes["internal"]))
        return case

    def specialty(self, key: tuple[str, str, int]) -> str:
        return self._only_specialty or self._specialties.of(key[0], key[1], key[2])

    def draw(self, key: tuple[str, str, int], specialty: str, urgent: bool, type: str | None = None) -> Case:
        """The case of this (source, origin, number), of a known `type` or of any."""
        traits = self._traits.get((specialty, urgent, type))
        if traits is None:
            types = {type: 1.0} if type else self._lab.type_shares(specialty, urgent)
            decalcifies = self._lab.rules.decalcify_urgent or not urgent
            traits = Traits(self._streams.under("case", urgent), partial(_Drawn, self._lab, types, decalcifies))
            self._traits[specialty, urgent, type] = traits
        case = traits.of(key[0], key[1], key[2])
        case.specialty = specialty
        return case


class _Drawn:
    """The draws for consecutive specimens. A case is put together only when it is asked for."""

    def __init__(
        self, lab: LabDescription, types: dict[str, float], decalcifies: bool, random: Streams, size: int
    ) -> None:
        self._lab, self._random, self._size = lab, random, size
        self._types = random.choose("type", types, size)
        type_ = np.array(self._types)
        blocks = np.ones(size, "int64")
        self._fill(blocks, type_ == "large", "large_blocks", lab.cutup.large_blocks)
        self._fill(blocks, type_ == "mega", "mega_blocks", lab.cutup.mega_blocks)
        first_blocks = np.cumsum(blocks) - blocks
        cutting, slides_by_block = self._sections(np.repeat(type_, blocks))
        slides = np.add.reduceat(slides_by_block, first_blocks)
        internal = self._chance("internal", lab.reception.internal) < lab.reception.internal
        self._internal: list[bool] = internal.tolist()
        self._decalcification = (
            random.choose("decalcification", lab.decalcification_shares(), size) if decalcifies else ["none"] * size
        )
        own = np.column_stack([blocks, slides, *self._reception(internal), *self._later_times(type_, slides)])
        of_blocks = np.column_stack([*self._block_times(len(cutting)), cutting])
        # All the rows in turn: a specimen's own figures go in ahead of those of its first block.
        rows = np.insert(of_blocks.ravel(), np.repeat(first_blocks * row.PER_BLOCK, row.FIRST_BLOCK), own.ravel())
        self._rows = array("q", rows.astype("int64").tobytes())
        self._starts: list[int] = [0, *np.cumsum(row.FIRST_BLOCK + blocks * row.PER_BLOCK).tolist()]

    def __getitem__(self, index: int) -> Case:
        figures = self._rows[self._starts[index] : self._starts[index + 1]]
        return Case(self._types[index], self._internal[index], self._decalcification[index], figures)

    def _draw(self, name: str, what: Distribution | Count, size: int) -> np.ndarray:
        if what.shape == "constant" or not size:
            return np.full(size, round(what.values[0]))
        return what.draw(self._random.generator(name), size)

    def _fill(self, values: np.ndarray, where: np.ndarray, name: str, what: Distribution | Count) -> np.ndarray:
        values[where] = self._draw(name, what, int(where.sum()))
        return values

    def _some(self, where: np.ndarray, name: str, time: Distribution) -> np.ndarray:
        return self._fill(np.zeros(len(where), "int64"), where, name, time)

    def _chance(self, name: str, *shares: float) -> np.ndarray:
        return self._random.chances(name, self._size, *shares)

    def _sum_over_slides(self, name: str, time: Distribution, slides: np.ndarray) -> np.ndarray:
        running = np.concatenate([[0], np.cumsum(self._draw(name, time, int(slides.sum())))])
        return np.diff(running[np.cumsum(slides)], prepend=0)

    def _reception(self, is_internal: np.ndarray) -> list[np.ndarray]:
        desk, size = self._lab.reception, self._size
        early, easy, hard = desk.investigation_before, desk.investigation_easy, desk.investigation_hard
        before = self._some(self._chance("investigated_before", early.share) < early.share, "before", early.time)
        chance = self._chance("investigated", easy.share, hard.share, desk.investigation_external.share)
        internal = self._draw("booking_in_internal", desk.booking_in_internal, size)
        internal += self._some(chance < easy.share, "easy", easy.time)
        internal += self._some((chance >= easy.share) & (chance < easy.share + hard.share), "hard", hard.time)
        external = self._draw("booking_in_external", desk.booking_in_external, size)
        external += self._some(chance < desk.investigation_external.share, "external", desk.investigation_external.time)
        booking_in = before + np.where(is_internal, internal, external)
        return [self._draw("sorting", desk.sorting, size), before + internal, before + external, booking_in]

    def _sections(self, type_: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The cutting time and the slides of each block."""
        microtomy, small = self._lab.microtomy, type_ == "bms"
        levels = small & (self._random.chances("levels", len(type_), microtomy.levels_share) < microtomy.levels_share)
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
        return [self._draw(name, time, blocks) for name, time in zip(_BLOCK_TIMES, times, strict=True)]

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
