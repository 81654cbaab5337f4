"""Draws what a row of a hot start leaves out, so that it agrees with what the row says."""

from bisect import bisect_right
from collections.abc import Mapping
from itertools import accumulate, count

import numpy as np

from units.histopathology.cases import Case, Cases
from units.histopathology.description import LabDescription
from units.histopathology.row import FIRST_BLOCK, PER_BLOCK
from units.histopathology.starts import PresentRow
from units.kernel.randomness import Streams
from units.kernel.traits import Traits


class Missing:
    def __init__(self, lab: LabDescription, cases: Cases, streams: Streams) -> None:
        self._lab = lab
        self._cases = cases
        self._chances = Traits(streams, lambda random, size: random.generator("missing").random((size, 3)).tolist())
        self._spares = count()
        counts = {"large": lab.cutup.large_blocks, "mega": lab.cutup.mega_blocks}
        # The chance of each number of blocks, by type.
        self._likelihoods = {"bms": [0, 1], "pool": [0, 1]} | {
            name: (np.bincount(blocks.draw(np.random.default_rng(0), 10_000)) / 10_000).tolist()
            for name, blocks in counts.items()
        }

    def fill(self, row: PresentRow, number: int) -> tuple[str, Case]:
        """The priority and the case of the row's specimen."""
        key = ("", "hot_start", number)
        for_priority, for_type, for_route = self._chances.of(*key)
        specialty = row.specialty or self._cases.specialty(key)
        priority = row.priority or _pick(self._priorities(row, specialty), for_priority)
        urgent = priority == "urgent"
        type_ = row.type or _pick(self._types(row, specialty, urgent) or {"large": 1}, for_type)
        case = self._sized(self._cases.draw(key, specialty, urgent, type_), row, urgent)
        if row.internal is not None:
            case.set_internal(row.internal)
        case.decalcification = row.decalcification or case.decalcification
        if row.position == "in_decalcification" and not row.decalcification:
            routes = self._lab.processing.decalcification
            case.decalcification = _pick(
                {"bone_station": routes.bone_station.share, "oven": routes.oven.share}, for_route
            )
        return priority, case

    def _types(self, row: PresentRow, specialty: str, urgent: bool) -> dict[str, float]:
        """Each possible type's share, times the chance that it has the row's blocks."""
        weights = {}
        for name, share in self._lab.type_shares(specialty, urgent).items():
            likelihoods = self._likelihoods[name]
            if row.blocks:
                share *= likelihoods[row.blocks] if row.blocks < len(likelihoods) else 0
            if share and row.type in (None, name):
                weights[name] = share
        return weights

    def _priorities(self, row: PresentRow, specialty: str) -> Mapping[str, float]:
        mix = self._lab.hot_start_priorities
        fit = {urgent: sum(self._types(row, specialty, urgent).values()) for urgent in (False, True)}
        decalcified = row.position == "in_decalcification" or row.decalcification not in (None, "none")
        if decalcified and not self._lab.rules.decalcify_urgent:
            fit[True] = 0
        fit[False] = fit[False] or (0 if fit[True] else 1)
        weights = {name: share * fit[name == "urgent"] for name, share in mix.items()}
        return weights if any(weights.values()) else mix

    def _sized(self, case: Case, row: PresentRow, urgent: bool) -> Case:
        wanted = row.blocks or min(case.blocks, row.slides or case.blocks)
        if wanted != case.blocks:
            spares: list[int] = []
            while case.blocks + len(spares) // PER_BLOCK < wanted:
                spare = self._cases.draw(("", "spare", next(self._spares)), case.specialty, urgent, case.type)
                spares += spare.row[FIRST_BLOCK:]
            case.keep_blocks(wanted, spares)
        if row.slides:
            case.set_slides(row.slides)
        return case


def _pick(weights: Mapping[str, float], chance: float) -> str:
    edges = list(accumulate(weights.values()))
    return list(weights)[min(bisect_right(edges, chance * edges[-1]), len(edges) - 1)]
