"""The opening sentences: targets, the largest wait, and warnings."""

from collections.abc import Iterator
from typing import Any

from labfed.presenting.report.blocks import Block, Section, Table, Text
from labfed.presenting.report.run import Run
from labfed.presenting.report.time_spent import TimeSpent
from labfed.presenting.report.unattended import unattended_share
from labfed.presenting.terminal.forecast import forecast_sentences
from labfed.results.figure_text import figure_text
from labfed.results.figures import within_metric
from units.parameters.quantities import duration_text

_HEADLINES = {
    "turnaround": "Mean turnaround",
    "turnaround_p90": "9 in 10 within",
    "lab_turnaround": "Lab turnaround",
    "specimens": "Specimens",
    "unfinished": "Unfinished",
    "rejected": "Rejected",
}
_OWN_HEADLINES = {
    ("clinic", "visitor_wait"): "At {name}, people wait {figure} on average.",
    ("transit", "on_time"): "In {name}, {figure} of booked patients arrive in the {window} before their appointment.",
    ("cytology", "call_out_response"): "In {name}, a call-out is reached in {figure} on average.",
}
_WAITS = {"wait_staff": "for staff", "wait_machine": "for a machine", "wait_batch": "for a batch or set time"}
_WORTH_SAYING = 0.2


def findings(run: Run, spent: TimeSpent | None) -> Section:
    blocks: list[Block] = [Text(warning, "warning") for warning in run.results.warnings]
    blocks += map(Text, forecast_sentences(run.results))
    for lab in run.labs:
        blocks += [*_targets(run, lab), _turnaround(run, lab, spent)]
    blocks += _own_headlines(run)
    if run.labs:
        labs = [*run.labs, *(["all"] if ("all", "all", "specimens") in run.rows else [])]
        rows = [[lab, *(run.cell(lab, "all", metric) for metric in _HEADLINES)] for lab in labs]
        blocks += [
            Table(["Lab", *_HEADLINES.values()], rows),
            Text(
                "Turnaround runs from collection to the result. Lab turnaround runs from arrival at the lab to the end "
                "of its own work, which in histopathology is the quality check. Both leave out unfinished and "
                "rejected specimens. Every wait runs on through nights and weekends. A machine is occupied until "
                "someone unloads it, so a wait for a machine can be the result of nobody being on.",
                "note",
            ),
        ]
    else:
        blocks.append(Text("No specimen was collected in the measured period."))
    return Section("Findings", blocks)


def _targets(run: Run, lab: str) -> Iterator[Text]:
    for target in run.federates[lab]["targets"]:
        metric, goal = within_metric(target["within_ms"]), target["share"]
        row, words = run.rows.get((lab, "all", metric), {}), metric.replace("_", " ")
        if row.get("mean") is None:
            yield Text(f"{lab}: the run is too short to judge the target of {goal:.0%} reported {words}.")
            continue
        low, high = (row["mean"] if row[end] is None else row[end] for end in ("ci_low", "ci_high"))
        verdict, tone = (
            ("meets", "good") if low >= goal else ("misses", "bad") if high < goal else ("is too near to call on", "")
        )
        share = run.text(lab, "all", metric)
        yield Text(f"{lab} {verdict} its target of {goal:.0%} reported {words} of reception: it reports {share}.", tone)
    shares = {test: run.mean(lab, test, "within_target") for test in run.subjects(lab, "tests")}
    judged = {test: share for test, share in shares.items() if share is not None}
    if judged:
        worst = min(judged, key=lambda test: judged[test])
        lowest = (
            f" The lowest is {worst}, at {run.text(lab, worst, 'within_target')}."
            if len(judged) > 1 and judged[worst] < 1
            else ""
        )
        yield Text(
            f"{lab} gives {run.text(lab, 'all', 'within_target')} of its test results within their targets.{lowest}"
        )


def _turnaround(run: Run, lab: str, spent: TimeSpent | None) -> Text:
    if run.mean(lab, "all", "turnaround") is None:
        return Text(
            f"No measured specimen got its result from {lab} before the run ended, so it has no turnaround.", "bad"
        )
    sentence = f"A specimen for {lab} takes {run.text(lab, 'all', 'turnaround')} on average from collection to result."
    steps = spent.steps(lab, "all") if spent else []
    waits = [(step[cause], step["step"], words) for step in steps for cause, words in _WAITS.items()]
    if waits and max(waits)[0] > 0:
        hours, step, words = max(waits)
        wait = figure_text(hours, None, None, "h")
        sentence += f" Averaged over all with a result, the largest wait is {wait} at {step}, {words}."
        if words == _WAITS["wait_machine"]:
            sentence += _unattended(unattended_share(run, lab, step))
        sentence += _unsplit(steps, hours)
    if run.mean(lab, "all", "rejected"):
        sentence += f" Left out are the rejected specimens: {run.text(lab, 'all', 'rejected')}."
    return Text(sentence)


def _unsplit(steps: list[dict[str, Any]], largest_wait: float) -> str:
    """Time that is in no stage may hide a longer wait."""
    unexplained = ((step["other"], step["unexplained_in"]) for step in steps if step.get("unexplained_in"))
    hours, name = max(unexplained, default=(0, ""))
    if hours <= largest_wait:
        return ""
    return f" A larger one may lie within the {figure_text(hours, None, None, 'h')} that is in no stage of {name}."


def _unattended(share: float) -> str:
    if share < _WORTH_SAYING:
        return ""
    advice = ", so a longer shift may do as much as another machine" if share > 0.5 else ""
    return f" But {share:.0%} of the queueing there is behind machines that nobody is on duty to unload{advice}."


def _own_headlines(run: Run) -> Iterator[Text]:
    for name in run.federates:
        for (unit, metric), sentence in _OWN_HEADLINES.items():
            if run.is_a(name, unit) and run.mean(name, "all", metric) is not None:
                window = duration_text(run.on_time_window(name)) if unit == "transit" else ""
                yield Text(sentence.format(name=name, figure=run.text(name, "all", metric), window=window))
