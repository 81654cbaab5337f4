"""Whether a variant looks good only because of the work that it leaves out.

A turnaround is that of the specimens which got a result. So whichever side of a comparison looks the better must not be
*flattered*: by more unfinished or rejected work than the other in any test, priority or site, or by unfinished work
that could hide the difference. The side that looks worse may be, since the truth is then worse still. Where neither
looks better, both are asked. The thresholds are assumed, and docs/studies.md states them.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from math import inf, sqrt
from typing import Any, NamedTuple

import polars as pl

from labfed.results.left_out import (
    MANY,
    OF_THE_FINISHED,
    Count,
    Group,
    Groups,
    counts_of,
    follow_up_needed,
    mixes_tests,
    share_text,
)
from labfed.results.rare_events import RareBreakdown, rare_breakdowns
from labfed.results.summary import Estimates
from labfed.scenario.scenario import Scenario
from labfed.studies.sentences import named

Row = dict[str, Any]
# In standard deviations. It is above the usual two, since every group is tested.
_BEYOND_CHANCE = 2.5
# Three specimens that are a fifth of their group are too many, whatever chance may do.
_FEW, _A_FIFTH = 3, 0.2
# A share of the figure that no decision hangs on.
_TRIFLE = 0.005
# Whoever gives up has had one of the longest waits, and is taken to be spared so many times the mean.
_GIVEN_UP_WAIT = 5
_TOO_RARE = "has breakdowns that are too rare for these replications to show"
# These count an unfinished or rejected specimen against a lab already.
_SAFE = re.compile(r"^within_\d|throughput")
_OF_A_GROUP = re.compile(OF_THE_FINISHED + "|^(within_target|unfinished|rejected)$")


class Flattery(NamedTuple):
    """`words` follow the name of whoever is flattered. `open` has any groups that need a longer follow-up.

    It is `indirect` if it is another federate that gave work up. That counts only against a side that clearly wins.
    """

    words: str
    open: tuple[Group, ...] = ()
    indirect: bool = False


@dataclass(frozen=True)
class Work:
    """What one variant left out."""

    name: str
    scenario: Scenario
    groups: Groups
    # By federate and metric: the count, and the total that it is set against.
    given_up: dict[tuple[str, str], tuple[Count, float]]
    rare: list[RareBreakdown]
    exact: bool

    @classmethod
    def of(cls, name: str, scenario: Scenario, estimates: Estimates, replications: int) -> "Work":
        declared = {
            (federate, metric): whole
            for federate, member in scenario.members.items()
            for metric, whole in member.declared.given_up.items()
        }
        counts = counts_of(estimates.values, [*(metric for _, metric in declared), *declared.values()])
        given_up = {
            (federate, metric): (
                counts.get((federate, "all", metric), Count()),
                counts.get((federate, "all", whole), Count()).total,
            )
            for (federate, metric), whole in declared.items()
        }
        rare = rare_breakdowns(scenario, estimates.groups, replications)
        return cls(name, scenario, estimates.groups, given_up, rare, estimates.exact)

    def whole(self, row: Row) -> Group | None:
        """The group that a figure is about."""
        subject = row["subject"] if _OF_A_GROUP.search(row["metric"]) else "all"
        return self.groups.get(row["federate"], {}).get(subject)

    def unseen(self, federate: str) -> float:
        """The hours that rare breakdowns may add to a mean."""
        return sum(one.adds for one in self.rare if federate in (one.federate, "all"))

    @property
    def lost_share(self) -> float:
        """Of all its specimens."""
        wholes = [own["all"] for lab, own in self.groups.items() if lab != "all" and "all" in own]
        return sum(one.unfinished.total + one.rejected.total for one in wholes) / max(
            sum(one.size for one in wholes), 1
        )

    def scope(self, federate: str, subject: str, metric: str) -> dict[tuple[str, str], Group]:
        """The groups, by lab and subject, whose losses could improve a figure."""
        own = self.groups.get(federate, {})
        if subject != "all" and _OF_A_GROUP.search(metric):
            return {(federate, subject): own[subject]} if subject in own else {}
        labs = list(self.groups) if federate == "all" else [offer.lab for offer in self.scenario.demand(federate)]
        return {(lab, name): one for lab in {federate, *labs} if lab for name, one in self.groups.get(lab, {}).items()}

    def feeders(self, federate: str) -> set[str]:
        """It, and those that collect its specimens. A visitor who is turned away gives no tube."""
        routes = self.scenario.routes.items()
        return {federate, *(source for source, own in routes if any(federate in (*one, "all") for one in own.values()))}

    @cached_property
    def judge_all(self) -> set[str]:
        """The labs in which the follow-up is long enough to judge every test by its target."""
        members = self.scenario.members.items()
        return {name for name, member in members if member._longest_target() <= self.scenario.file.follow_up}


class Pair:
    """Says whether `one` is flattered beside the `other`."""

    def __init__(self, one: Work, other: Work) -> None:
        self._one, self._other = one, other
        self._found: dict[tuple[str, str], tuple[Flattery | None, Flattery | None, float]] = {}

    def leaves_out_more(self, row: Row) -> Flattery | None:
        """In the scope of this figure, whatever the size of the difference."""
        more = None if self.is_safe(row) else self._of_scope(row)[0]
        return None if more and more.indirect else more

    def flattery(self, row: Row, room: float, *, wins: bool) -> Flattery | None:
        """`room` is by what share the figure would have to be wrong, for its verdict to be in doubt."""
        unseen = self._one.unseen(row["federate"]) - self._other.unseen(row["federate"])
        if self.is_safe(row):
            return Flattery(_TOO_RARE) if unseen > 0 and row["unit"] == "share" else None
        more, stuck, hidden = self._of_scope(row)
        more = None if more and more.indirect and not wins else more
        is_share, whole = row["metric"] == "within_target", self._one.whole(row)
        if more or not (is_share or row["unit"] == "h"):
            return more
        if stuck:
            return stuck
        room, open_ = max(room, _TRIFLE), tuple(one for one in self._scope(row).values() if one.unfinished.total)
        # In a share, all that are unfinished may yet miss their targets.
        if (whole.unfinished.total / whole.size if is_share and whole else hidden) > room:
            return Flattery("leaves out enough specimens to hide a difference of this size", open_)
        if whole and unseen > room * whole.mean:
            return Flattery(_TOO_RARE)
        return None

    def _scope(self, row: Row) -> dict[tuple[str, str], Group]:
        return self._one.scope(row["federate"], row["subject"], row["metric"])

    def is_safe(self, row: Row) -> bool:
        metric, federate = row["metric"], row["federate"]
        if metric == "within_target":
            return not mixes_tests(row["subject"]) or all(federate in one.judge_all for one in (self._one, self._other))
        return bool(_SAFE.search(metric))

    def _of_scope(self, row: Row) -> tuple[Flattery | None, Flattery | None, float]:
        federate, subject = row["federate"], row["subject"] if _OF_A_GROUP.search(row["metric"]) else "all"
        if (federate, subject) not in self._found:
            own = self._scope(row)
            pairs = [(own[key], self._other.groups.get(key[0], {}).get(key[1])) for key in sorted(own)]
            more = max([*self._more(pairs), *self._given_up(federate)], key=lambda each: each[0], default=(0, None))[1]
            stuck = sorted((one for one in own.values() if one.is_stuck), key=lambda one: (one.size, one.subject))
            words = "unfinished, and nothing that finished shows how long those take"
            never = Flattery(f"leaves some of {stuck[0].name} {words}", tuple(stuck)) if stuck else None
            wholes = [
                (one, self._other.groups.get(lab, {}).get(name)) for (lab, name), one in own.items() if name == subject
            ]
            self._found[federate, subject] = more, never, max((_hidden(*each, pairs) for each in wholes), default=0)
        return self._found[federate, subject]

    def _more(self, pairs: list[tuple[Group, Group | None]]) -> Iterator[tuple[float, Flattery]]:
        """Each with how much more, as a share of its group."""
        for one, other in pairs:
            other = other or Group(one.subject, one.size, Count(), Count(), 0, 0, 0, 0)
            for kind in ("unfinished", "rejected"):
                ours, theirs = getattr(one, kind), getattr(other, kind)
                excess = ours.total - theirs.total * one.size / other.size
                plain = excess >= _FEW and excess > _A_FIFTH * one.size
                if plain or self._beyond_chance(ours, theirs, one.size / other.size, spells=kind == "unfinished"):
                    shares = f"({share_text(ours.total / one.size)} against {share_text(theirs.total / other.size)})"
                    if kind == "rejected":
                        yield excess / one.size, Flattery(f"rejects more of {one.name} {shares}")
                    else:
                        yield excess / one.size, Flattery(f"leaves more of {one.name} unfinished {shares}", (one,))

    def _given_up(self, federate: str) -> Iterator[tuple[float, Flattery]]:
        for (owner, metric), (count, whole) in self._one.given_up.items():
            theirs, their_whole = self._other.given_up.get((owner, metric), (Count(), 0))
            scale = whole / their_whole if whole and their_whole else 1
            if owner in self._one.feeders(federate) and self._beyond_chance(count, theirs, scale, spells=False):
                yield 0, Flattery(f"has more {metric.replace('_', ' ')} at {owner}", indirect=owner != federate)

    def _beyond_chance(self, ours: Count, theirs: Count, scale: float, *, spells: bool) -> bool:
        """Any run may end in a bad spell. But rejections that come in `spells` are lost all the same."""
        if self._one.exact and self._other.exact:
            return ours.total > theirs.total * scale + 1e-9
        own, other = (max(count.total, count.variance * spells) for count in (ours, theirs))
        return ours.total - theirs.total * scale > _BEYOND_CHANCE * sqrt(own + scale**2 * other)


def _hidden(one: Group, other: Group | None, parts: list[tuple[Group, Group | None]]) -> float:
    """By what share `one`'s mean may be too low, beside the other's. A little on both sides is taken to cancel."""
    unfinished = one.hidden if one.hidden > MANY or not other else max(one.hidden - other.hidden, 0)
    # One rejected specimen of a slow test can outweigh many of a quick one. So can one that was rejected for its age.
    rejected = [
        max(
            (ours.rejected.total - theirs.rejected.total * ours.size / theirs.size) * max(ours.mean, theirs.mean),
            2 * (ours.rejected_hours - theirs.rejected_hours * ours.size / theirs.size),
        )
        for ours, theirs in parts
        if theirs
    ]
    most = max(rejected, default=0)
    return unfinished + (0 if most <= 0 else most / one.size / one.mean if one.mean else inf)


class Fairness:
    """`works` has the baseline first. Ranks are set against the `cleanest`, which leaves out least."""

    def __init__(self, works: list[Work], unranked: list[str]) -> None:
        self._works = {work.name: work for work in works}
        self._baseline = works[0].name
        self._cleanest = min(
            (work for work in works if work.name not in unranked), key=lambda work: work.lost_share
        ).name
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
        sides = [(name, other, row["mean"])] * (least <= 0) + [(other, name, row["mean"] - row["difference"])] * (
            most >= 0
        )
        for one, beside, mean in sides:
            if flattery := self._pair(one, beside).flattery(row, size / abs(mean) if mean else inf, wins=clear):
                cure = f" {follow_up_needed(list(flattery.open))}" if flattery.open and self._can_follow_up(one) else ""
                return f"{named([one])} {flattery.words}.{cure}"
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
        too_many = any(count >= _FEW and count > MANY * size for count, size in lost)
        return bool(too_many or (row["ci_high"] or row["mean"]) * (1 + hidden) > figure["target"])

    def _can_follow_up(self, name: str) -> bool:
        return self._works[name].scenario.file.follow_up_limit is None

    def _pair(self, one: str, other: str) -> Pair:
        if (one, other) not in self._pairs:
            self._pairs[one, other] = Pair(self._works[one], self._works[other])
        return self._pairs[one, other]
