"""Runs every replication of every variant, stage by stage.

All variants have the same replication numbers, and so meet the same specimens. A stage is a number of replications for
each: the study's own at first, and more for as long as the precision calls for them. Decisions are made only between
stages, so neither --jobs nor an interruption can change the result.

Replications are stored under their scenario's fingerprint. So a study resumes, grows or gains a variant without running
anything twice, and variants that are the same scenario share their replications.
"""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from time import perf_counter
from typing import Any

import polars as pl

from labfed.results.destination import Destination, write_manifest, writing
from labfed.results.provenance import fingerprint, hash_of
from labfed.running.progress import Progress
from labfed.running.runner import Runner
from labfed.running.tasks import Order, Parcel, Task
from labfed.scenario.scenario import Scenario
from labfed.studies.folder import take_up, write_study
from labfed.studies.headlines import check_headlines, headlines_of
from labfed.studies.poisson import mean_rates, with_poisson_arrivals
from labfed.studies.precision import next_stage, precision_reached, wanted_half_width
from labfed.studies.results import StudyResults
from labfed.studies.study import Study, Variant
from labfed.studies.variant_runs import VariantRun


def run_study(
    study: Study,
    ready: Mapping[str, Scenario],
    out: str | Path,
    *,
    jobs: int | None = None,
    cluster: str | None = None,
    force: bool = False,
    or_next: bool = False,
    progress: Progress | None = None,
) -> StudyResults:
    """`ready` has each variant's scenario, ready to run. Replications that `out` already holds are not run again.

    With `or_next`, out-2 and so on are tried where `out` holds something else.
    """
    began = perf_counter()
    plan = _Plan(study, [replace(variant, scenario=ready[variant.name]) for variant in study.variants])
    owner = f"study {study.name}"
    with (
        Destination.first_free(Path(out), owner, plan.continues)
        if or_next
        else Destination(Path(out), owner, force=force, continues=plan.continues)
    ) as destination:
        if not plan.is_done_in(destination):
            with writing(destination.path):
                if destination.earlier:
                    take_up(destination.earlier, destination)
            most, deploy = len(plan.variants) * plan.most, study.base.file.deploy
            with Runner(most, jobs=jobs, cluster=cluster, deploy=deploy, progress=progress) as runner:
                stages = _Stages(plan, destination, runner)
                count, precision = stages.run()
            with writing(destination.path):
                draft = destination.new_draft()
                manifest = write_study(study, stages.runs, count, plan.whole(count), stages.headlines, precision, draft)
                identity = {"fingerprint": plan.fingerprint, "scenario_fingerprints": plan.scenario_fingerprints}
                write_manifest(manifest | identity | {"run_seconds": round(perf_counter() - began, 3)}, draft)
                destination.publish(draft)
    return StudyResults(destination.path)


class _Plan:
    """What a study will hold when it is done, by which it knows its own earlier results."""

    def __init__(self, study: Study, variants: list[Variant]) -> None:
        self.study = study
        self.variants = variants
        self.most = study.precision.max_replications if study.precision else study.replications
        self.scenario_fingerprints = [fingerprint(variant.scenario) for variant in variants]
        settings = [study.replications, self.most, bool(study.precision), [variant.name for variant in variants]]
        self.fingerprint = hash_of([study.document.data, self.scenario_fingerprints, settings])

    def whole(self, count: int) -> int:
        """How many of `count` replications keep their big tables."""
        return {"none": 0, "first": 1, "all": count}[self.study.file.tables]

    def continues(self, earlier: dict[str, Any]) -> bool:
        return (
            set(earlier["scenario_fingerprints"]) <= set(self.scenario_fingerprints)
            and earlier["replications"] <= self.most
            and len(earlier["table_replications"]) <= self.whole(self.most)
        )

    def is_done_in(self, destination: Destination) -> bool:
        earlier = destination.earlier or {}
        same = earlier.get("fingerprint") == self.fingerprint
        return same and all((destination.path / name).is_file() for name in earlier["files"])


class _Stages:
    def __init__(self, plan: _Plan, destination: Destination, runner: Runner) -> None:
        self._plan, self._destination, self._runner = plan, destination, runner
        self._comparators = [variant for variant in plan.variants if variant.poisson]
        self.runs = [self._variant_run(variant, variant.scenario) for variant in plan.variants if not variant.poisson]
        self.headlines: list[dict[str, Any]] = []
        self._checked = False

    def run(self) -> tuple[int, dict[str, Any] | None]:
        """Returns the number of replications, and the precision that they reach."""
        study = self._plan.study
        count = study.replications
        self._fill(count)
        if self._comparators:
            # The rates come from the first stage alone, so that later ones extend the same scenario.
            arrivals = self.runs[0].parts.read("arrivals", list(range(1, count + 1)))
            rates = mean_rates(arrivals.iter_rows(), count)
            self.runs += [
                self._variant_run(one, with_poisson_arrivals(one.scenario, rates)) for one in self._comparators
            ]
            self._fill(count)
        # A looser precision must not throw away replications that the folder holds.
        held = (self._destination.earlier or {}).get("replications", 0)
        while True:
            reached = precision_reached(study, self.runs, self.headlines[0], count)
            more = max(next_stage(reached, count), held)
            if more == count:
                return count, reached
            self._fill(count := more)

    def _variant_run(self, variant: Variant, scenario: Scenario) -> VariantRun:
        key = fingerprint(scenario)
        return VariantRun(variant, Parcel(scenario, f'variant "{variant.name}", '), key, self._destination.parts(key))

    def _fill(self, count: int) -> None:
        """Run whichever of the first `count` replications are not stored."""
        # Variants that are the same scenario share their replications.
        distinct = {run.fingerprint: run for run in reversed(self.runs)}
        runs = {run.parcel: run for run in self.runs if distinct[run.fingerprint] is run}
        tasks = [task for run in runs.values() for task in self._missing(run, count)]
        if self._plan.study.base.file.deploy == "inline":  # processes are kept while their variant lasts
            tasks.sort(key=lambda task: task.order.number)
        firsts = sum(task.order.number == 1 for task in tasks)
        self._runner.total = count * (len(runs) + len(self._plan.variants) - len(self.runs))
        self._runner.done = count * len(runs) - len(tasks)
        self._find_headlines(firsts)
        for task, part in self._runner.run(tasks):
            with writing(self._destination.path):
                runs[task.parcel].parts.add(part)
            del part
            firsts -= task.order.number == 1
            self._find_headlines(firsts)

    def _missing(self, run: VariantRun, count: int) -> list[Task]:
        arrivals, whole = bool(self._comparators) and run is self.runs[0], self._plan.whole(count)
        orders = (Order(number, number <= whole, arrivals) for number in range(1, count + 1))
        return [
            Task(run.parcel, order)
            for order in orders
            if not run.parts.has(order.number, whole=order.whole)
            or (arrivals and not run.parts.file(order.number, "arrivals").exists())
        ]

    def _find_headlines(self, firsts_to_come: int) -> None:
        """Only a replication shows which figures there are: the baseline's first, then the first of each variant."""
        study, baseline = self._plan.study, self.runs[0]
        if not self._checked and baseline.parts.has(1, whole=False):
            check_headlines(study, baseline.figures(1))
            self._checked = True
        if not self.headlines and not firsts_to_come:
            self.headlines = headlines_of(study, pl.concat(run.figures(1) for run in self.runs))
            wanted_half_width(study, self.headlines[0], 0)
