"""Keeps a flattered variant from a verdict, a rank or a target that it has not earned.

Whichever side of a comparison looks the better must not be flattered. Nor may the other look worse only because it
has lost its quick work. Where neither looks better, both are asked.
"""

from math import inf

import polars as pl

from labfed.results.left_out import (
    MANY,
    follow_up_needed,
)
from labfed.studies.flattery import FEW, Pair, Row, Work
from labfed.studies.sentences import named

# Whoever gives up has had one of the longest waits, and is taken to be spared so many times the mean.
_GIVEN_UP_WAIT = 5


class Fairness:
    """`works` has the baseline first. Ranks are set against the `cleanest`, which leaves out least."""

    def __init__(self, works: list[Work], unranked: list[str]) -> None:
        self._works = {work.name: work for work in works}
        self._baseline = works[0].name
        ranked = [work for work in works if work.name not in unranked]
        self._cleanest = min(ranked, key=lambda work: work.lost_share).name
        self._pairs: dict[tuple[str, str], Pair] = {}

    def obstacle(self, row: Row, other: str) -> str:
        """Why the row's variant cannot be compared with the `other`, if it cannot. Its difference is from that one."""
        name, sign = row["variant"], 1 if row["better"] == "lower" else -1
        if row["difference"] is None or not row["better"] or row["same_model"]:
            return ""
        ends = (row["difference"] if row[end] is None else row[end] for end in ("ci_low", "ci_high"))
        least, most = sorted(sign * end for end in ends)
        clear = most < 0 or least > 0
        if not clear and row["unit"] != "h" and row["metric"] != "within_target":
            return ""
        size = abs(row["difference"]) / 2 if clear else (most - least) / 2
        means = row["mean"], row["mean"] - row["difference"]
        sides = [(name, other, *means)] * (least <= 0) + [(other, name, *means[::-1])] * (most >= 0)
        for one, beside, mean, their_mean in sides:
            who, found = one, self._pair(one, beside).flattery(row, size / abs(mean) if mean else inf, wins=clear)
            if clear and not found:
                who, found = beside, self._pair(beside, one).burden(row, size / abs(their_mean) if their_mean else inf)
            if found:
                cure = f" {follow_up_needed(list(found.open))}" if found.open and self._can_follow_up(who) else ""
                return f"{named([who])} {found.words}.{cure}"
        return ""

    def handicap(self, row: Row) -> str:
        """Why the row's variant must rank behind those that leave out less, if it must."""
        name, cleanest = row["variant"], self._cleanest
        if name == cleanest or not row["better"] or (more := self._pair(name, cleanest).leaves_out_more(row)) is None:
            return ""
        return f"Beside {named([cleanest])}, {named([name])} {more.words}."

    def marked(self, rows: pl.DataFrame) -> pl.DataFrame:
        """With the `reason` for which a row is not `comparable`, or else ranks `behind`."""
        marks = []
        for row in rows.iter_rows(named=True):
            obstacle = self.obstacle(row, self._baseline)
            handicap = "" if obstacle or row["mean"] is None else self.handicap(row)
            marks.append((obstacle or handicap, not obstacle, bool(handicap)))
        schema = pl.Schema({"reason": pl.String(), "comparable": pl.Boolean(), "behind": pl.Boolean()})
        return rows.hstack(pl.DataFrame(marks, schema, orient="row"))

    def spoils_a_target(self, row: Row, figure: Row) -> bool:
        """Whether a row of the summary may meet its target only through what is left out."""
        work, metric = self._works[row["variant"]], row["metric"]
        if self._pair(work.name, work.name).is_safe(row):
            return False
        groups, whole = work.scope(row["federate"], row["subject"], metric).values(), work.whole(row)
        if any(one.is_stuck for one in groups) or self.handicap(row | figure):
            return True
        if metric == "within_target" and whole:
            return bool((row["ci_low"] or row["mean"]) * (1 - whole.unfinished.total / whole.size) < figure["target"])
        if row["unit"] != "h" or figure["better"] != "lower":
            return False
        own = [(count.total, size) for (owner, _), (count, size) in work.given_up.items() if owner == row["federate"]]
        lost = [*own, *((one.rejected.total, one.size) for one in groups)]
        hidden = 0.0
        if whole and whole.mean:
            spared = max(2 * whole.rejected_hours / whole.mean - whole.rejected.total, 0)
            hidden = whole.hidden + spared / whole.size
        hidden += sum(_GIVEN_UP_WAIT * count / size for count, size in own if size)
        too_many = any(count >= FEW and count > MANY * size for count, size in lost)
        return bool(too_many or (row["ci_high"] or row["mean"]) * (1 + hidden) > figure["target"])

    def _can_follow_up(self, name: str) -> bool:
        return self._works[name].scenario.file.follow_up_limit is None

    def _pair(self, one: str, other: str) -> Pair:
        if (one, other) not in self._pairs:
            self._pairs[one, other] = Pair(self._works[one], self._works[other])
        return self._pairs[one, other]
