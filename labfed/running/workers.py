"""Runs replications side by side."""

from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Future, wait
from typing import Any, TypeVar

from labfed.errors import RunError

Done = TypeVar("Done")


def cores() -> int:
    from loky import cpu_count

    return cpu_count()


def side_by_side(work: Callable[..., Done], tasks: Iterable[tuple[Any, ...]], jobs: int) -> Iterator[Done]:
    """Yield `work(*task)` for each task as it ends. Few are in hand at once, so memory stays level."""
    # Unlike multiprocessing, loky does not import the caller's script again, so that needs no main guard.
    from loky import ProcessPoolExecutor

    workers = ProcessPoolExecutor(jobs)
    running: set[Future[Done]] = set()
    try:
        for task in tasks:
            running.add(workers.submit(work, *task))
            if len(running) > jobs:
                done, running = wait(running, return_when=FIRST_COMPLETED)
                yield from (future.result() for future in done)
        while running:
            done, running = wait(running, return_when=FIRST_COMPLETED)
            yield from (future.result() for future in done)
    except BrokenExecutor:
        raise RunError("a worker process died, perhaps for want of memory. Try again with fewer --jobs.") from None
    finally:
        workers.shutdown(kill_workers=True)
