"""Tries many simple queues, and keeps the few whose waits best explain a group's times.

A candidate is one server, with some role's hours and a capacity, through which the trials' arrivals are played. A group
may have one as its intake, which sets when a specimen is taken in, and up to three as backlogs, whose waits are
weighted and added to its time. Backlogs are added one by one, by least squares, while each explains enough more.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
import polars as pl

from labfed.fitting.calibration.evidence import Evidence, WeeklyHours
from labfed.fitting.calibration.grouping import OrderGroup
from units.coarse.flow import FifoQueue
from units.coarse.parameters import time_for_one
from units.kernel.opening import Opening
from units.parameters.priorities import RANKS
from units.parameters.quantities import MINUTE, WEEK, Rate

BIN = 15 * MINUTE
BINS = WEEK // BIN
# Each queue that is tried is this busy in the scenario as it is.
_LOADS = (0.03, 0.06, 0.12, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.76, 0.82, 0.86, 0.9, 0.94)
_MOST_HOURS = 4
_MOST_BACKLOGS = 3
_MOST_ROWS = 25_000
# A queue must take away this share of what is unexplained.
_WORTH = 0.02
# Sets the trials apart on one clock, so that each starts with no queue.
_APART = 2**40


@dataclass(eq=False)
class Candidate:
    """A queue to try. `places` are the rows of the evidence's specimens that join it, in order."""

    hours: WeeklyHours
    capacity: float  # a week
    joining: dict[str, list[str]]
    places: np.ndarray
    came: np.ndarray  # the clock's reading for each of `places`

    def written(self) -> dict[str, Any]:
        keys = {"hours": self.hours.written, "capacity": f"{self.capacity:g}/week", **self.joining}
        return {key: value for key, value in keys.items() if value}

    def waits(self, places: np.ndarray) -> np.ndarray:
        """How long these specimens wait in it, in open time."""
        turns = FifoQueue(time_for_one(Rate(self.capacity, WEEK), self.hours.parsed)).turns(self.came)
        chosen = self.places.searchsorted(places)
        return turns[chosen] - self.came[chosen]

    def turn(self, entered: np.ndarray, waits: np.ndarray) -> np.ndarray:
        """When specimens that came at `entered` reach the front."""
        return self.hours.clock.start(self.hours.clock.reading(entered) + waits)


class ChosenQueues(NamedTuple):
    """A group's intake, and its backlogs with their weights. `unexplained` is the variance that is left."""

    unexplained: float
    intake: Candidate | None
    weights: dict[Candidate, float]


def choose_queues(evidence: Evidence, group: OrderGroup, rows: pl.DataFrame, clock: Opening) -> ChosenQueues:
    """`rows` are the group's specimens that had a result, and `clock` is open when results come."""
    chosen = np.sort(np.random.default_rng(0).permutation(rows.height)[:_MOST_ROWS])
    search = _Search(evidence, rows[chosen], clock, list(_candidates(evidence, group)))
    plain = search.backlogs(None)
    tried = [plain]
    # An intake and a backlog explain much the same, so each is tried first in turn.
    for beside in ([], list(plain.weights)[:1]):
        tried.append(search.backlogs(search.intake(beside)))
    best = min(tried, key=lambda choice: choice.unexplained)
    return best if best.unexplained < (1 - search.worth) * plain.unexplained else plain


def _candidates(evidence: Evidence, group: OrderGroup) -> Iterator[Candidate]:
    specimens = evidence.specimens
    ahead = [name for name in RANKS if RANKS[name] <= RANKS[group.priorities[-1]]]
    joinings: list[tuple[dict[str, list[str]], pl.Expr]] = [({}, pl.lit(True))]
    joinings.append(({"priorities": ahead}, pl.col("priority").is_in(ahead)))
    if group.tests != [""]:
        joinings.append(({"tests": group.tests}, pl.col("tests").list.eval(pl.element().is_in(group.tests)).list.any()))
    sizes = set()
    for joining, joins in joinings:
        rows = specimens.filter(joins)
        if rows.height not in sizes:
            sizes.add(rows.height)
            yield from queues_of(evidence, joining, rows, evidence.rosters[:_MOST_HOURS], _LOADS)


def queues_of(
    evidence: Evidence,
    joining: dict[str, list[str]],
    rows: pl.DataFrame,
    rosters: list[WeeklyHours],
    loads: tuple[float, ...],
) -> Iterator[Candidate]:
    """One for each roster and load, joined by the specimens in `rows`."""
    places, entered, run = (rows[name].to_numpy().astype("int64") for name in ("place", "entered", "run"))
    if weekly := evidence.weekly(places):
        for hours in rosters:
            came = hours.clock.reading(entered) + run * _APART
            yield from (Candidate(hours, float(f"{weekly / load:.3g}"), joining, places, came) for load in loads)


class _Search:
    """Weighted least squares, with a mean of its own for each quarter of an hour of the week."""

    def __init__(self, evidence: Evidence, rows: pl.DataFrame, clock: Opening, candidates: list[Candidate]) -> None:
        self._evidence, self._clock = evidence, clock
        self._entered, self._weight = rows["entered"].to_numpy(), rows["weight"].to_numpy()
        self._finished = clock.reading(rows["finished"].to_numpy())
        self._waits = {candidate: candidate.waits(rows["place"].to_numpy()) for candidate in candidates}
        self.worth = _WORTH + 30 / rows.height

    def intake(self, beside: list[Candidate]) -> Candidate | None:
        def unexplained(candidate: Candidate) -> float:
            times, columns, freedom = self._centred(candidate, beside)
            total, every = float(times @ times), list(range(len(columns)))
            return min(total, _solved(columns @ columns.T, columns @ times, total, every)[0]) / freedom

        return min(self._waits, key=unexplained, default=None)

    def backlogs(self, intake: Candidate | None) -> ChosenQueues:
        candidates = list(self._waits)
        times, columns, freedom = self._centred(intake, candidates)
        products, towards, total = columns @ columns.T, columns @ times, float(times @ times)
        kept: list[int] = []
        best: tuple[float, Any] = (total, [])
        while candidates and len(kept) < _MOST_BACKLOGS:
            fits = [_solved(products, towards, total, [*kept, index]) for index in range(len(candidates))]
            index = min(range(len(fits)), key=lambda index: fits[index][0])
            if not fits[index][0] < (1 - self.worth) * best[0]:
                break
            best = fits[index]
            kept.append(index)
        weights = {candidates[index]: float(f"{weight:.3g}") for index, weight in zip(kept, best[1], strict=True)}
        return ChosenQueues(best[0] / freedom, intake, weights)

    def _centred(self, intake: Candidate | None, candidates: list[Candidate]) -> tuple[np.ndarray, np.ndarray, int]:
        taken_in = intake.turn(self._entered, self._waits[intake]) if intake else self._entered
        bins, weight = self._evidence.time_of_week(taken_in) // BIN, self._weight
        totals, root = np.bincount(bins, weight), np.sqrt(weight)

        def centred(values: np.ndarray) -> np.ndarray:
            return (values - np.bincount(bins, weight * values)[bins] / totals[bins]) * root

        columns = np.array([centred(self._waits[candidate]) for candidate in candidates]).reshape(-1, len(bins))
        freedom = max(len(bins) - int(np.count_nonzero(totals)), 1)
        return centred(self._finished - self._clock.reading(taken_in)), columns, freedom


def _solved(products: np.ndarray, towards: np.ndarray, total: float, chosen: list[int]) -> tuple[float, Any]:
    """What is left unexplained, and the weights. A longer queue never makes a specimen quicker."""
    square = products[np.ix_(chosen, chosen)]
    if not chosen or np.linalg.det(square) <= 1e-6 * square.diagonal().prod():
        return np.inf, []
    weights = np.linalg.solve(square, towards[chosen])
    sensible = (weights > 0).all() and (weights < 1000).all()
    return (total - float(weights @ towards[chosen]), weights) if sensible else (np.inf, [])
