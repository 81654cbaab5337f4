"""Fits a pathway to each group of orders. docs/coarse.md gives the method.

A pathway explains a specimen's time in turn by the hours in which results come, by queues, and by the slot of the week
in which it was taken in. What is left becomes each slot's quantiles, in open time.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
import polars as pl

from labfed.fitting.calibration.as_written import quantiles_text, share_text, time_of_week_text, time_text
from labfed.fitting.calibration.evidence import Evidence, WeeklyHours
from labfed.fitting.calibration.grouping import OrderGroup, groups_of
from labfed.fitting.calibration.quantiles import few_quantiles
from labfed.fitting.calibration.queues import Candidate, choose_queues
from labfed.fitting.calibration.rejections import fit_rejection
from labfed.fitting.calibration.slots import cut_the_week
from units.coarse.calibrated import SlotEnds, result_times
from units.coarse.quantiles import Quantiles
from units.parameters.quantities import DAY, HOUR, MINUTE
from units.specimen import REJECTED, REPORTED

# A day, or an end of the day, with a smaller share of the results than this is taken to be closed.
_STRAY = 0.002
# A slot that changes times by less than this share of their mean is not worth its lines.
_SLIGHT = 0.01
# In the spread of a time, the scenario as it is counts this many times over.
_USUAL = 4
# With fewer results than this, the scenario's own trials cannot correct a mean better than all trials give it.
_ENOUGH_TO_CORRECT = 500


def fit_lab(evidence: Evidence, wanted: set[tuple[str, str]], step: Callable[[float], None]) -> dict[str, Any]:
    """The `fit` of a coarse lab, as a file has it. `step` is told the share that is done."""
    queues: list[dict[str, Any]] = []

    def named(candidate: Candidate) -> str:
        if (written := candidate.written()) not in queues:
            queues.append(written)
        return f"queue_{queues.index(written) + 1}"

    groups, pathways = list(groups_of(evidence, wanted)), []
    for group in groups:
        pathways.append({key: value for key, value in _pathway(evidence, group, named).items() if value})
        step(len(pathways) / len(groups))
    by_name = {f"queue_{number}": queue for number, queue in enumerate(queues, 1)}
    return {"demand": evidence.demand(), "queues": by_name, "pathways": pathways}


def _pathway(evidence: Evidence, group: OrderGroup, named: Callable[[Candidate], str]) -> dict[str, Any]:
    keys = {"tests": list(filter(None, group.tests)), "priorities": group.priorities}
    rejection = fit_rejection(evidence, group.rows, named)
    rows = group.rows.filter(pl.col("outcome") != REJECTED)
    if rows.is_empty():
        at_once = {"until": "mon 00:00", "counted_from": "intake", "result": {"0%": "0 min", "100%": "0 min"}}
        return keys | {"slots": [at_once], "rejection": rejection}
    # A crowded trial must not drown the others, so each counts in proportion to its own times.
    stay = (pl.col("finished") - pl.col("entered")).mean().over("run").round() + MINUTE
    rows = rows.with_columns(weight=(HOUR / stay) ** 2)
    hours = _result_hours(evidence, rows)
    _, intake, weights = choose_queues(evidence, group, rows, hours.clock)
    times = _Times(evidence, rows, hours, intake, weights)
    outcomes = sorted(rows.filter(pl.col("outcome") != REPORTED)["outcome"].value_counts().rows())
    return keys | {
        "hours": hours.written,
        "intake": intake and named(intake),
        "backlog": {named(queue): weight for queue, weight in weights.items()},
        "min_turnaround": time_text(times.shortest),
        "slots": times.slots(),
        "outcomes": {outcome: share_text(count / rows.height) for outcome, count in outcomes},
        "rejection": rejection,
    }


def _result_hours(evidence: Evidence, rows: pl.DataFrame) -> WeeklyHours:
    """From the first to the last result of a weekday, of a Saturday and of a Sunday."""
    days, times = np.divmod(evidence.time_of_week(rows.select("finished", "lab_done").to_numpy().ravel()), DAY)
    spans, half = {}, HOUR // 2
    for day in np.flatnonzero(np.bincount(days) > _STRAY * len(days)).tolist():
        first, last = np.quantile(times[days < 5 if day < 5 else days == day], [_STRAY, 1 - _STRAY])
        # With a margin, or rounding could tip a result that comes on the hour into the night.
        opens = int(max(first - 5 * MINUTE, 0) // half * half)
        closes = int(min(-(-(last + 5 * MINUTE) // half) * half, DAY))
        spans[day] = (0, DAY) if closes - opens > 18 * HOUR else (opens, closes)
    return evidence.hours(spans)


class _Times:
    """What is left of each specimen's time once the queues have had their part, slot by slot."""

    def __init__(
        self,
        evidence: Evidence,
        rows: pl.DataFrame,
        hours: WeeklyHours,
        intake: Candidate | None,
        weights: dict[Candidate, float],
    ) -> None:
        self._rows, self._clock = rows, hours.clock
        columns = ("place", "entered", "finished", "weight", "usual")
        places, self._entered, finished, self._weight, self._usual = (rows[name].to_numpy() for name in columns)
        self.shortest = int((rows["lab_done"] - rows["entered"]).to_numpy().min()) // MINUTE * MINUTE
        taken_in = intake.turn(self._entered, intake.waits(places)) if intake else self._entered
        backlog = sum((weight * queue.waits(places)).astype("int64") for queue, weight in weights.items())
        reading = self._clock.reading
        takes = reading(finished) - reading(taken_in) - backlog
        slight = _SLIGHT * np.average(reading(finished) - reading(self._entered), weights=self._weight)
        self._cuts = cut_the_week(evidence.time_of_week(taken_in), takes, self._weight, hours.parsed, slight)
        self._slot, origin = SlotEnds(evidence.calendar, *zip(*self._cuts, strict=True)).find(taken_in)
        self._base = reading(origin) + backlog

    def slots(self) -> list[dict[str, Any]]:
        reports_later = (self._rows["lab_done"] != self._rows["finished"]).any()
        columns = {"result": "finished"} | ({"lab_done": "lab_done"} if reports_later else {})
        fitted = {key: self._quantiles(self._rows[column].to_numpy()) for key, column in columns.items()}
        return [
            {"until": time_of_week_text(until), "counted_from": "cut_off" if waits else "intake"}
            | {key: quantiles_text(each[number]) for key, each in fitted.items()}
            for number, (until, waits) in enumerate(self._cuts)
        ]

    def _quantiles(self, observed: np.ndarray) -> list[Quantiles]:
        """Nights magnify a small error in open time, so each slot is then moved until its mean is right."""
        rest = self._clock.reading(observed) - self._base
        uniform = np.random.default_rng(0).random(len(rest))
        drawn, found = self._base.copy(), []
        for number in range(len(self._cuts)):
            here = np.flatnonzero(self._slot == number)
            here = here if len(here) else np.arange(len(rest))  # holidays can leave a slot empty
            quantiles = few_quantiles(rest[here], self._weight[here] * np.where(self._usual[here], _USUAL, 1))
            even = (uniform[here].argsort().argsort() + 0.5) / len(here)
            readings = self._base[here] + quantiles.at(even)
            shift = self._shift(here, readings, observed, self._weight[here])
            drawn[here] = np.where(self._slot[here] == number, readings + shift, drawn[here])
            found.append((quantiles, shift))
        usual = np.flatnonzero(self._usual)
        whole = self._shift(usual, drawn[usual], observed, None) if len(usual) >= _ENOUGH_TO_CORRECT else 0
        return [Quantiles(shares, tuple(time + shift + whole for time in times)) for (shares, times), shift in found]

    def _shift(self, here: np.ndarray, readings: np.ndarray, observed: np.ndarray, weight: np.ndarray | None) -> int:
        """The open time to add so that the mean time of these results is that observed."""
        entered, wanted = self._entered[here], np.average(observed[here], weights=weight)
        reach = int(np.abs(self._clock.reading(observed[here]) - readings).mean()) + 1
        low, high = -reach, reach
        while high - low > 1000:
            middle = (low + high) // 2
            mean = np.average(result_times(self._clock, entered, readings + middle, self.shortest), weights=weight)
            low, high = (low, middle) if mean > wanted else (middle, high)
        return low
