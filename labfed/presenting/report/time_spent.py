"""Where the time goes between collection and result. The steps add up to the mean turnaround."""

from collections.abc import Iterator
from typing import Any

import polars as pl
from polars import col

from labfed.presenting.report import style
from labfed.presenting.report.blocks import Block, Chart, Details, Heading, Section, choice
from labfed.presenting.report.run import Run
from labfed.results.figure_text import figure_text, time_scale
from labfed.results.figures import hours
from units.parameters.priorities import RANKS
from units.specimen import REJECTED

WAITS = ["wait_staff", "wait_machine", "wait_batch"]
_SPECIMEN = ["replication", "specimen"]
_STAGE_FIGURES = {
    "stage_time": "Time in stage",
    "work": "Working",
    "wait_staff": "Staff wait",
    "wait_machine": "Machine wait",
    "wait_batch": "Batch wait",
}
_MOST_STEPS = 40


class TimeSpent:
    def __init__(self, run: Run) -> None:
        done = run.table("specimens").lazy().filter("measured", col("outcome") != REJECTED)
        who = done.select(*_SPECIMEN, "lab", "priority", "collected")
        group = ["lab", "priority", "replication"]
        stages = run.table("stages").lazy().join(who, on=_SPECIMEN)
        visits = run.table("visits").lazy().join(who, on=_SPECIMEN)
        place = pl.int_range(pl.len()).over(*_SPECIMEN, "federate")
        self._totals, self._visits, self._stages, order = pl.collect_all(
            [
                done.group_by(group).agg(count=pl.len(), time=hours(col("finished") - col("collected")).sum()),
                visits.group_by(*group, "federate").agg(time=hours(col("left") - col("entered")).sum()),
                stages.group_by(*group, "federate", "stage").agg(
                    hours(col(WAITS)).sum(), time=hours(col("end") - col("start")).sum()
                ),
                run.first("stages")
                .lazy()
                .with_columns(place=place)
                .group_by("federate", "stage")
                .agg(col("place").mean()),
            ]
        )
        self._delivering = {name for name in run.federates if run.is_a(name, "histopathology")}
        self.places = {(federate, stage): place for federate, stage, place in order.rows()}

    def steps(self, lab: str, priority: str) -> list[dict[str, Any]]:
        """Hours for the average specimen, by cause, whether or not every specimen takes the step."""
        wanted = {"lab": lab} if priority == "all" else {"lab": lab, "priority": priority}
        counts = self._totals.filter(**wanted).group_by("replication").agg(col("count").sum())
        if counts.is_empty():
            return []

        def means(table: pl.DataFrame, by: list[str], columns: list[str]) -> list[dict[str, Any]]:
            rows = table.filter(**wanted).drop("count", strict=False).join(counts, on="replication")
            return rows.group_by(by).agg((col(columns) / col("count")).sum() / len(counts)).rows(named=True)

        visits = {row["federate"]: row["time"] for row in means(self._visits, ["federate"], ["time"])}
        stages = means(self._stages, ["federate", "stage"], ["time", *WAITS])
        stages.sort(key=lambda row: (self.places.get((row["federate"], row["stage"]), 0), row["stage"]))
        (whole,) = means(self._totals, ["lab"], ["time"])
        steps = [_step("between units", work=whole["time"] - sum(visits.values()))]
        for federate in sorted(visits, key=lambda name: (name == lab, name)):
            own = [row for row in stages if row["federate"] == federate]
            for row in own:
                waits = {cause: row[cause] for cause in WAITS}
                name = row["stage"] if federate == lab else f"{federate}: {row['stage']}"
                steps.append(_step(name, work=row["time"] - sum(waits.values()), **waits))
            delivers = federate in self._delivering and bool(own)
            between = "between stages" + " (deliveries)" * delivers if federate == lab else f"{federate}: the rest"
            rest = _step(between if own else f"in {federate}", other=visits[federate] - sum(row["time"] for row in own))
            steps.append(rest | {"unexplained_in": None if delivers else federate})
        return [step for step in steps if step["time"] > 1e-6]


def _step(name: str, **causes: float) -> dict[str, Any]:
    return dict.fromkeys(style.CAUSES, 0.0) | causes | {"step": name, "time": sum(causes.values())}


def time_spent(run: Run, spent: TimeSpent) -> Section:
    return Section("Where the time goes", [block for lab in run.labs for block in _of_lab(run, lab, spent)])


def _of_lab(run: Run, lab: str, spent: TimeSpent) -> Iterator[Block]:
    priorities = [priority for priority in RANKS if run.mean(lab, priority, "specimens")]
    subjects = ["all", *priorities] if len(priorities) > 1 else ["all"]
    charts = choice("Priority", {subject: _chart(run, lab, subject, spent.steps(lab, subject)) for subject in subjects})
    if charts:
        yield Heading(lab)
        yield from charts
    stages = sorted(run.subjects(lab, "stage_time"), key=lambda stage: spent.places.get((lab, stage), 1e9))
    if charts and stages:
        yield Details(
            "The figures for each time that a specimen takes a stage",
            [run.figures(lab, "Stage", stages, _STAGE_FIGURES)],
        )


def _chart(run: Run, lab: str, priority: str, steps: list[dict[str, Any]]) -> list[Block]:
    if not steps:
        return []
    total = figure_text(sum(step["time"] for step in steps), None, None, "h")
    caption = f"The bars add up to {total}, the mean turnaround. A step that few specimens take counts for little. "
    if len(steps) > _MOST_STEPS:
        least = sorted(step["time"] for step in steps)[-_MOST_STEPS]
        small = [step for step in steps if step["time"] < least]
        rest = _step("all other steps", **{cause: sum(step[cause] for step in small) for cause in style.CAUSES})
        steps = [*(step for step in steps if step["time"] >= least), rest]
    scale, unit = time_scale(max(step["time"] for step in steps))
    data = [
        style.trace(
            "bar",
            name,
            [f"{step['step']}, {name}: {figure_text(step[cause], None, None, 'h')}" for step in steps],
            x=[step[cause] * scale for step in steps],
            y=list(range(len(steps))),
            orientation="h",
            marker={"color": colour},
        )
        for cause, (name, colour) in style.CAUSES.items()
        if any(step[cause] > 1e-6 for step in steps)
    ]
    x, y = style.axis(f"time for the average specimen ({unit})"), style.row_axis([step["step"] for step in steps])
    title = f"{lab}: from collection to result" + ("" if priority == "all" else f", {priority} specimens")
    return [Chart(title, caption + run.pooled_text, data, style.layout(x, y, rows=len(steps) + 1, barmode="stack"))]
