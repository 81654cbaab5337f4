"""The chart of where the time goes, by step and by cause."""

from collections.abc import Iterator

from labfed.presenting.blocks import Block, Chart, Details, Heading, Section, choice
from labfed.presenting.report import style
from labfed.presenting.stored_run import StoredRun
from labfed.presenting.tables import Tables
from labfed.presenting.time_spent import CAUSES, Step, TimeSpent, step_of
from labfed.results.figure_text import figure_text, time_scale

_MOST_STEPS = 40


def steps(run: StoredRun, spent: TimeSpent) -> Section:
    return Section("Where the time goes", [block for lab in run.labs for block in _of_lab(run, lab, spent)])


def _of_lab(run: StoredRun, lab: str, spent: TimeSpent) -> Iterator[Block]:
    options = {priority: _chart(run, lab, priority, spent.steps(lab, priority)) for priority in run.priorities(lab)}
    if charts := choice("Priority", options):
        yield from (Heading(lab), *charts)
        if (stages := Tables(run, lab).stages("work")).rows:
            yield Details("The figures for each time that a specimen takes a stage", [stages])


def _chart(run: StoredRun, lab: str, priority: str, steps: list[Step]) -> list[Block]:
    if not steps:
        return []
    total = figure_text(sum(step["time"] for step in steps), None, None, "h")
    caption = f"The bars add up to {total}, the mean turnaround. A step that few specimens take counts for little. "
    if len(steps) > _MOST_STEPS:
        least = sorted(step["time"] for step in steps)[-_MOST_STEPS]
        small = [step for step in steps if step["time"] < least]
        rest = step_of("all other steps", **{cause: sum(step[cause] for step in small) for cause in CAUSES})
        steps = [*(step for step in steps if step["time"] >= least), rest]
    scale, unit = time_scale(max(step["time"] for step in steps))
    data = [
        style.row_bars(
            name,
            [f"{step['step']}, {name}: {figure_text(step[cause], None, None, 'h')}" for step in steps],
            [step[cause] * scale for step in steps],
            marker={"color": colour},
        )
        for cause, (name, colour) in style.CAUSES.items()
        if any(step[cause] > 1e-6 for step in steps)
    ]
    x, y = style.axis(f"time for the average specimen ({unit})"), style.row_axis([step["step"] for step in steps])
    title = f"{lab}: from collection to result" + ("" if priority == "all" else f", {priority} specimens")
    return [Chart(title, caption + run.pooled_text, data, style.layout(x, y, rows=len(steps) + 1, barmode="stack"))]
