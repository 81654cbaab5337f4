"""The speed of the federation itself: against HELICS, and as federates are added.

Each row returns the samples of one ratio, whose two sides are measured in turn. Start-up is left out on both.
"""

import argparse
import statistics
import subprocess
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from time import perf_counter

from federation_workloads import CHILD, Relay, Workload, chain, phold

from federation.inline import run_inline
from federation.limits import Limits
from federation.outcome import Outcome
from federation.processes import LocalFederation
from federation.topology import Topology
from labfed.running.building import rare_garbage_collection

# Each federate's deliveries: (time, token), in order.
Deliveries = dict[str, list[tuple[int, int]]]
Measure = Callable[[Workload], tuple[float, Deliveries]]


def chain_against_helics(samples: int = 5, scale: float = 1) -> list[float]:
    """Hand-offs a second along a chain of three, as a multiple of HELICS's at its best size and flags."""
    from helics_peer import Flags

    flags = [Flags(reacting, ahead) for reacting in (False, True) for ahead in (False, True)]
    size, best = _best_for_helics([chain(round(count * scale)) for count in (1000, 5000)], flags)
    return _against_helics(chain(round(5000 * scale)), size, best, samples)


def phold_against_helics(samples: int = 5, scale: float = 1) -> list[float]:
    """Events a second in PHOLD with four federates, as a multiple of HELICS's, at the size that suits it best."""
    from helics_peer import Flags

    sizes = [phold(4, round(10_000 * scale), tokens) for tokens in (16, 64, 256, 1024)]
    size, best = _best_for_helics(sizes, [Flags(), Flags(global_time=True)])
    return _against_helics(size, size, best, samples)


def sparse_phold_against_helics(samples: int = 5, scale: float = 1) -> list[float]:
    """The same with 16 tokens a federate: about two events to a window, the worst case for granting windows."""
    from helics_peer import Flags

    size, best = _best_for_helics([phold(4, round(5000 * scale))], [Flags(), Flags(global_time=True)])
    return _against_helics(size, size, best, samples)


def many_federates_inline(samples: int = 5, scale: float = 1) -> list[float]:
    """The time for each hand-off with 200 federates, as a multiple of that with 20."""
    few, many = (phold(count, round(50_000 * scale)) for count in (20, 200))
    return [_rate(*_inline(few)) / _rate(*_inline(many)) for _ in range(samples)]


def many_federates_in_processes(samples: int = 5, scale: float = 1) -> list[float]:
    """The time for each hand-off with 32 processes, as a multiple of that with 4."""
    few, many = (phold(count, round(20_000 * scale)) for count in (4, 32))
    with _processes(few) as run_few, _processes(many) as run_many:
        return [_rate(*run_few(few)) / _rate(*run_many(many)) for _ in range(samples)]


# Each row, and its target.
ROWS = {
    chain_against_helics: "at least 10",
    phold_against_helics: "at least 2",
    sparse_phold_against_helics: "at least 2",
    many_federates_inline: "at most 2",
    many_federates_in_processes: "at most 2",
}


def _against_helics(ours: Workload, theirs: Workload, flags: tuple[bool, ...], samples: int) -> list[float]:
    with _processes(ours) as run:
        return [_rate(*_checked(ours, run)) / _helics_rate(theirs, flags) for _ in range(samples)]


def _best_for_helics(sizes: list[Workload], flags: list[tuple[bool, ...]]) -> tuple[Workload, tuple[bool, ...]]:
    def trial(choice: tuple[Workload, tuple[bool, ...]]) -> float:
        try:
            return _helics_rate(*choice)
        except subprocess.TimeoutExpired:
            return 0

    return max(((size, each) for size in sizes for each in flags), key=trial)


def _helics_rate(workload: Workload, flags: tuple[bool, ...]) -> float:
    import helics_peer

    return _rate(*_checked(workload, partial(helics_peer.run, flags=helics_peer.Flags(*flags))))


def _checked(workload: Workload, measure: Measure) -> tuple[float, Deliveries]:
    seconds, deliveries = measure(workload)
    if deliveries != _inline(workload)[1]:
        raise AssertionError("the hand-offs delivered, or their times, differ from those of the inline run")
    return seconds, deliveries


def _rate(seconds: float, deliveries: Deliveries) -> float:
    return sum(map(len, deliveries.values())) / seconds


def _timed(run: Callable[[], Outcome]) -> tuple[float, Deliveries]:
    began = perf_counter()
    with rare_garbage_collection():  # as in every real run
        records = run().records
    seconds = perf_counter() - began
    return seconds, {name: sorted(zip(each["times"], each["tokens"], strict=True)) for name, each in records.items()}


def _inline(workload: Workload) -> tuple[float, Deliveries]:
    builders = {name: partial(Relay, setup) for name, setup in workload.setups.items()}
    return _timed(partial(run_inline, Topology(builders, workload.links), builders, workload.end, Limits()))


@contextmanager
def _processes(first: Workload) -> Iterator[Measure]:
    with LocalFederation(Topology(first.setups, first.links), CHILD, Limits()) as federation:
        federation.run(first.setups, 0)  # Waits for the children to start.
        yield lambda workload: _timed(partial(federation.run, workload.setups, workload.end))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--samples", type=int, default=5)
    parser.add_argument("--scale", type=float, default=1, help="a share of the usual sizes, for a quick trial")
    options = parser.parse_args()
    for row, target in ROWS.items():
        ratios = row(options.samples, options.scale)
        spread = f"{min(ratios):.2f} to {max(ratios):.2f}"
        print(f"{row.__name__:30} {statistics.median(ratios):6.2f} ({spread}); target {target}", flush=True)


if __name__ == "__main__":
    main()
