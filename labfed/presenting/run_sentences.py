"""What a run found, in sentences: the forecast, each lab's targets and largest wait, and the units' own headlines."""

from collections.abc import Iterator

from labfed.presenting.blocks import Text
from labfed.presenting.forecast import forecast_sentences
from labfed.presenting.stored_run import StoredRun
from labfed.presenting.time_spent import Step, TimeSpent
from labfed.presenting.unattended import unattended_share
from labfed.results.figure_text import figure_text
from labfed.results.figures import within_metric

_WAITS = {"wait_staff": "for staff", "wait_machine": "for a machine", "wait_batch": "for a batch or set time"}
_UNCLEAR = "may or may not meet"
_WORTH_SAYING = 0.2


def run_sentences(run: StoredRun, spent: TimeSpent | None) -> Iterator[Text]:
    yield from map(Text, forecast_sentences(run.results))
    for lab in run.labs:
        yield from _targets(run, lab)
        yield _turnaround(run, lab, spent)
    for name, declared in run.declared.items():
        for metric, sentence in declared.headlines.items():
            if run.mean(name, "all", metric) is not None:
                yield Text(sentence.replace("{figure}", run.text(name, "all", metric)).replace("{name}", name))
    if not run.labs:
        yield Text("No specimen was collected in the measured period.")


def _targets(run: StoredRun, lab: str) -> Iterator[Text]:
    for target in run.federates[lab]["targets"]:
        metric, goal = within_metric(target["within_ms"]), target["share"]
        row, words = run.rows.get((lab, "all", metric), {}), metric.replace("_", " ")
        if row.get("mean") is None:
            yield Text(f"{lab}: the run is too short to judge the target of {goal:.0%} reported {words}.")
            continue
        low, high = (row["mean"] if row[end] is None else row[end] for end in ("ci_low", "ci_high"))
        verdict, tone = ("meets", "good") if low >= goal else ("misses", "bad") if high < goal else (_UNCLEAR, "")
        sentence = f"{lab} {verdict} its target of {goal:.0%} reported {words} of reception"
        advice = " Run more replications." * (verdict == _UNCLEAR)
        yield Text(f"{sentence}: it reports {run.text(lab, 'all', metric)}.{advice}", tone)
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


def _turnaround(run: StoredRun, lab: str, spent: TimeSpent | None) -> Text:
    if run.mean(lab, "all", "turnaround") is None:
        return Text(
            f"No measured specimen got its result from {lab} before the run ended, so it has no turnaround.", "bad"
        )
    sentence = f"A specimen for {lab} takes {run.text(lab, 'all', 'turnaround')} on average from collection to result."
    steps = spent.steps(lab, "all") if spent else []
    waits = [(step[cause], cause, step) for step in steps for cause in _WAITS if step[cause] > 0]
    if waits:
        hours, cause, step = max(waits, key=lambda wait: wait[:2])
        wait = figure_text(hours, None, None, "h")
        sentence += f" Averaged over all with a result, the largest wait is {wait} at {step['step']}, {_WAITS[cause]}."
        if cause == "wait_machine" and step["stage"]:
            sentence += _unattended(unattended_share(run, lab, step["stage"]))
        sentence += _unsplit(steps, hours)
    if run.mean(lab, "all", "rejected"):
        sentence += f" Left out are the rejected specimens: {run.text(lab, 'all', 'rejected')}."
    return Text(sentence)


def _unsplit(steps: list[Step], largest_wait: float) -> str:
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
