"""A whole run: every replication of one scenario, stored as a results folder."""

from pathlib import Path

from labfed.results.folder import ResultsFolder
from labfed.results.results import Results
from labfed.running.progress import Progress
from labfed.running.runner import Runner
from labfed.running.simulating import Simulator
from labfed.running.tasks import Order, Parcel, Task
from labfed.scenario.scenario import Scenario


def run_scenario(
    scenario: Scenario,
    out: str | Path,
    *,
    jobs: int | None = None,
    cluster: str | None = None,
    force: bool = False,
    or_next: bool = False,
    progress: Progress | None = None,
    simulator: Simulator | None = None,
) -> Results:
    """The scenario must be ready to run. Replications that an interrupted run of it left in `out` are kept.

    With `or_next`, out-2 and so on are tried where `out` is taken. On a cluster, replications run inline.
    """
    if cluster and scenario.file.deploy != "inline":
        scenario = scenario.changed({"deploy": "inline"})
    with ResultsFolder(Path(out), scenario, force=force, or_next=or_next) as folder:
        parcel, total, deploy = Parcel(scenario), scenario.file.replications, scenario.file.deploy
        tasks = [Task(parcel, Order(number)) for number in range(1, total + 1) if not folder.has(number)]
        with Runner(
            len(tasks), jobs=jobs, cluster=cluster, deploy=deploy, progress=progress, simulator=simulator
        ) as runner:
            runner.done, runner.total = total - len(tasks), total
            for _, part in runner.run(tasks):
                folder.add(part)
                del part
        return folder.finish()
