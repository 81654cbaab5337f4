"""A whole run: every replication of one scenario, stored as a results folder."""

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

from labfed.running.simulating import Simulator, refuse_external
from labfed.running.tasks import Order, Parcel, Task
from labfed.running.workers import Workers, workers_for
from labfed.scenario.scenario import Scenario

if TYPE_CHECKING:
    from labfed.results.results import Results

# Is given the replications done (with the fraction in hand), how many there are, and who is being waited for.
RunProgress = Callable[[float, int, list[str]], None]


def run_scenario(
    scenario: Scenario,
    out: str | Path,
    *,
    jobs: int | None = None,
    cluster: str | None = None,
    report: bool = True,
    force: bool = False,
    or_next: bool = False,
    progress: RunProgress | None = None,
    simulator: Simulator | None = None,
) -> "Results":
    """Replications that an interrupted run of the same scenario left in `out` are kept.

    With `or_next`, out-2 and so on are tried where `out` is taken. On a cluster, replications run inline.
    A `simulator` that is given runs them all, in turn.
    """
    from labfed.results.folder import ResultsFolder

    if cluster and scenario.file.deploy != "inline":
        scenario = scenario.changed({"deploy": "inline"})
    if not simulator:
        scenario = ready_to_run({"": scenario}, jobs, progress)[""]
    with ResultsFolder(Path(out), scenario, force=force, or_next=or_next) as folder:
        parcel, total = Parcel(scenario), scenario.file.replications
        tasks = [Task(parcel, Order(number)) for number in range(1, total + 1) if not folder.has(number)]
        kept = total - len(tasks)
        done = 0

        def tell(part: float, awaited: list[str]) -> None:
            if progress:
                progress(kept + done + part, total, awaited)

        tell(0, [])
        deploy = scenario.file.deploy
        with Workers(simulator) if simulator else workers_for(len(tasks), jobs, cluster, deploy) as workers:
            for _, part in workers.run(tasks, tell):
                folder.add(part)
                del part
                done += 1
                tell(0, [])
        results = folder.finish()
    if report:
        from labfed.presenting.report import draw_report

        draw_report(results.folder)
    return results


def ready_to_run(scenarios: dict[str, Scenario], jobs: int | None, progress: RunProgress | None) -> dict[str, Scenario]:
    """With their coarse labs calibrated and their replays written out."""
    from labfed.fitting.preparing import swapped_variants

    for scenario in scenarios.values():
        refuse_external(scenario)
    return swapped_variants(scenarios, progress, jobs)
