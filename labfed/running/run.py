"""A whole run: every replication of one scenario, stored as a results folder."""

from collections.abc import Callable, Iterator
from pathlib import Path
from typing import TYPE_CHECKING

from labfed.running.simulating import Simulator, refuse_external, replicate
from labfed.running.workers import cores, side_by_side
from labfed.scenario.scenario import Scenario

if TYPE_CHECKING:
    from labfed.results.replication import Replication
    from labfed.results.results import Results

# Is given the replications done (with the fraction in hand), how many there are, and who is being waited for.
RunProgress = Callable[[float, int, list[str]], None]


def run_scenario(
    scenario: Scenario,
    out: Path,
    *,
    jobs: int | None = None,
    report: bool = True,
    force: bool = False,
    progress: RunProgress | None = None,
) -> "Results":
    """Replications that an interrupted run of the same scenario left in `out` are kept."""
    from labfed.results.folder import ResultsFolder

    refuse_external(scenario)
    folder = ResultsFolder(out, scenario, force=force)
    total = scenario.file.replications
    numbers = [number for number in range(1, total + 1) if not folder.has(number)]
    done = total - len(numbers)

    def tell(part: float, awaited: list[str]) -> None:
        if progress:
            progress(done + part, total, awaited)

    tell(0, [])
    for replication in _replications(scenario, numbers, jobs, tell):
        folder.add(replication)
        del replication
        done += 1
        tell(0, [])
    return folder.finish()


def _replications(
    scenario: Scenario, numbers: list[int], jobs: int | None, tell: Callable[[float, list[str]], None]
) -> Iterator["Replication"]:
    if len(numbers) > 1 and scenario.file.deploy == "inline" and (jobs := jobs or cores()) > 1:
        yield from side_by_side(replicate, ((scenario, number) for number in numbers), min(jobs, len(numbers)))
    elif numbers:
        with Simulator(scenario) as simulator:
            for number in numbers:
                yield simulator.replicate(number, lambda time, awaited: tell(min(time / scenario.file.end, 1), awaited))
