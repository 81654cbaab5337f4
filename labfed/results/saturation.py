"""Whether a resource is so near its limit that a run of this length cannot show its waits.

A queue at load r, with n tasks an hour, forgets how it began in about 2 r² / (n (1 - r)²) hours, if arrivals and
times are random. That is 3 months for one task an hour at 97%. A shorter run starts empty and never meets the
long spells, so its waits are too short in every replication, and its interval gives no sign of that.
"""

from collections.abc import Iterator

import polars as pl

from labfed.results.figure_text import figure_text
from labfed.scenario.loads import load, workloads_of
from labfed.scenario.scenario import Scenario
from units.parameters.quantities import HOUR, WEEK
from units.parameters.unit import Filling, Room

NEAR = 0.95
# Below this load, no estimate is sure enough to blame the length of the run.
_BUSY = 0.7
# The run, with its warm-up, should last so many times as long as a queue takes to forget.
_TIMES_OVER = 5


def saturated(scenario: Scenario, summary: pl.DataFrame) -> Iterator[tuple[tuple[str, str], str]]:
    """A warning for each such federate and resource. It goes by the estimated loads, or else by those of the run."""
    file, workloads = scenario.file, workloads_of(scenario)
    wanted = summary.filter(pl.col("metric").is_in(["utilisation", "loads", "load_size", "queue"])).drop_nulls("mean")
    means = {row[:3]: row[3] for row in wanted.select("federate", "subject", "metric", "mean").rows()}
    estimated = {federate for federate, _ in workloads}
    used = {key[:2]: mean for key, mean in means.items() if key[2] == "utilisation" and key[0] not in estimated}
    asked = {key: load(workload) for key, workload in workloads.items() if not isinstance(workload, Filling | Room)}
    for (federate, resource), share in sorted((used | asked).items()):
        offers = [*scenario.demand(federate), *scenario.offers[federate]]
        # Specimens come at random, even where their loads do not.
        served = means.get((federate, resource, "loads"), 0) * means.get((federate, resource, "load_size"), 0)
        tasks = served / file.duration or sum(one.weekly for one in offers) / WEEK
        if share < _BUSY or not any(offer.weekly for offer in offers) or means.get((federate, resource, "queue")) == 0:
            continue
        if words := _words(share, tasks, file.warm_up + file.duration):
            yield (federate, resource), f"{federate}: {resource} is {words}"


def _words(share: float, tasks: float, length: int) -> str:
    """For a resource at that load, with so many tasks a millisecond, in a run of that length."""
    if share >= 1:
        cure = "It cannot keep up in the long run, so do not plan on these waits. Add capacity."
        return f"asked for all its hours or more, going by the weekly rates. {cure}"
    state = f"{'near saturation' if share >= NEAR else 'busy'}, at about {share:.0%} of its hours"
    if length < (needed := _TIMES_OVER * 2 * share**2 / (tasks * (1 - share) ** 2)):
        # A little over, so that the rounded figure is enough.
        enough = figure_text(float(f"{1.05 * needed / HOUR:.2g}"), None, None, "h")
        return (
            f"{state}, and the run is too short for that load. Waits will look shorter than they are in the long run. "
            f"Run for about {enough}, with a fifth of that as warm_up, or add capacity."
        )
    return f"{state}. A little more work, or a little less time, would lengthen its waits a lot." * (share >= NEAR)
