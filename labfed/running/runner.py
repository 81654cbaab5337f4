"""The one way to run: scenarios and replication numbers in, results out, in memory and on any workers.

Runs, studies, fits and calibrations all go through a `Runner`. It writes no file, and what it gives back does not
depend on the workers, though the order does.

To cancel, raise any exception in `progress`. The workers stop, and the exception reaches the caller unchanged.
"""

from collections.abc import Iterable, Iterator
from contextlib import ExitStack
from functools import cache

import polars as pl

from labfed.results.parts import Part
from labfed.running.progress import Progress
from labfed.running.simulating import Simulator
from labfed.running.tasks import Order, Parcel, Task
from labfed.running.workers import Cores, Workers, cores
from labfed.scenario.scenario import Scenario


class Runner(ExitStack):
    """Keeps its workers until it is closed. `total` is the most replications that it will be given.

    `progress` hears of `done` and `total`, which the caller may change, as when it finds some replications stored.
    Replications run side by side only if `deploy` is inline. A `simulator` that is given runs them all, in turn.
    """

    def __init__(
        self,
        total: int,
        *,
        jobs: int | None = None,
        cluster: str | None = None,
        deploy: str = "inline",
        progress: Progress | None = None,
        simulator: Simulator | None = None,
    ) -> None:
        super().__init__()
        self.done, self.total = 0, total
        self._progress = progress
        at_once = min(jobs or cores(), total) if total > 1 and deploy == "inline" and not simulator else 1
        if cluster and total:
            from labfed.running.cluster import Cluster  # Dask is optional.

            workers: Workers = Cluster(cluster)
        else:
            workers = Cores(at_once) if at_once > 1 else Workers(simulator)
        self._workers = self.enter_context(workers)

    def run(self, tasks: Iterable[Task]) -> Iterator[tuple[Task, Part]]:
        """Each task with its result, as it ends. It counts as done once the caller has dealt with it."""
        self.tell()
        for task, part in self._workers.run(tasks, self.tell):
            yield task, part
            del part
            self.done += 1
            self.tell()

    def figures(self, wanted: Iterable[tuple[Scenario, int]], label: str = "") -> pl.DataFrame:
        """The figures of each scenario and replication number, with its `place` in `wanted`. `label` opens an error."""
        places: dict[tuple[int, int], list[int]] = {}
        parcel_of = cache(lambda scenario: Parcel(scenario, label))

        def tasks() -> Iterator[Task]:
            for place, (scenario, number) in enumerate(wanted):
                places.setdefault((id(scenario), number), []).append(place)
                yield Task(parcel_of(scenario), Order(number, whole=False))

        frames = [
            part.table("figures").with_columns(place=places[id(task.parcel.scenario), part.number].pop())
            for task, part in self.run(tasks())
        ]
        return pl.concat(frames).sort("place", maintain_order=True)

    def tell(self, part: float = 0, awaited: list[str] | None = None) -> None:
        """Report progress, with a `part` of further work that is under way."""
        if self._progress:
            self._progress(self.done + part, self.total, awaited or [])
