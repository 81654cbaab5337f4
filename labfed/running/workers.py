"""Where replications run: in this process, or on this machine's cores.

Each kind of workers takes tasks from an iterator and gives each back with its result. Only a few are in hand at once,
so memory stays level however many there are. `tell` is called at least about once a second while other processes work,
and an exception from it ends the run. Closing the workers stops them, and no process outlives this one.
"""

import os
import signal
import threading
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Future, wait
from contextlib import ExitStack, contextmanager, nullcontext, suppress
from functools import partial
from itertools import groupby, islice
from typing import TYPE_CHECKING, Any

from labfed.errors import RunError
from labfed.running.simulating import Simulator
from labfed.running.tasks import Task, carry_out, without_working_folder, work

if TYPE_CHECKING:
    from labfed.results.parts import Part

# Is given how much of the replication in hand is done, and who is being waited for.
Tell = Callable[[float, list[str]], None]
# A worker has one core, so its libraries must not each start a thread for every core.
_THREAD_SETTINGS = ("POLARS_MAX_THREADS", "OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS")


class Workers(ExitStack):
    """This process alone. The others override `run`. A `simulator` that is given serves every task."""

    def __init__(self, simulator: Simulator | None = None) -> None:
        super().__init__()
        self._simulator = simulator and self.enter_context(simulator)

    def run(self, tasks: Iterable[Task], tell: Tell) -> Iterator[tuple[Task, "Part"]]:
        """Yield each task with its result, as it ends. Few are in hand at once, so memory stays level."""
        for parcel, group in groupby(tasks, lambda task: task.parcel):
            progress = partial(_tell_time, tell, parcel.scenario.file.end)
            with nullcontext(self._simulator) if self._simulator else Simulator(parcel.scenario) as simulator:
                for task in group:
                    with blaming(task):
                        part = carry_out(simulator, task.order, progress)
                    yield task, part
                    del part


def _tell_time(tell: Tell, end: int, time: int, awaited: list[str]) -> None:
    tell(min(time / end, 0.99), awaited)  # it is not done until it is stored


class Cores(Workers):
    """Processes that start on first use, serve every later task, and end with this one."""

    def __init__(self, jobs: int) -> None:
        super().__init__()
        self._jobs = jobs
        self._pool: Any = None

    def run(self, tasks: Iterable[Task], tell: Tell) -> Iterator[tuple[Task, "Part"]]:
        waiting, running = iter(tasks), dict[Future["Part"], Task]()
        try:
            while True:
                for task in islice(waiting, 2 * self._jobs - len(running)):
                    running[self._submit(task)] = task
                if not running:
                    return
                done = wait(running, timeout=1, return_when=FIRST_COMPLETED).done
                # Those that succeeded go first, so that a failure loses none of them.
                for future in sorted(done, key=lambda future: future.exception() is not None):
                    with blaming(task := running.pop(future)):
                        part = future.result()
                    yield task, part
                tell(0, [])  # so that a long replication can be cancelled
        except BrokenExecutor:
            raise RunError(
                "a worker process died, perhaps for want of memory. "
                "Finished replications are kept; repeat the command with fewer --jobs."
            ) from None

    def _submit(self, task: Task) -> "Future[Part]":
        with without_working_folder():
            self._pool = self._pool or self._new_pool()
            with _holding_interrupts():
                return self._pool.submit(work, task.parcel.for_this_machine, task.order)

    def _new_pool(self) -> Any:
        from multiprocessing import Pipe

        # Unlike multiprocessing, loky does not import the caller's script again, so that needs no main guard.
        from loky import ProcessPoolExecutor

        lifeline, _ = map(self.enter_context, Pipe(duplex=False))
        environment = {**dict.fromkeys(_THREAD_SETTINGS, "1"), "PYTHONSAFEPATH": "1"}
        pool = ProcessPoolExecutor(self._jobs, initializer=_start_worker, initargs=(lifeline,), env=environment)
        self.callback(pool.shutdown, kill_workers=True)
        return pool


def cores() -> int:
    """How many this process may use, which in a container is not all that the machine has."""
    from loky import cpu_count

    return cpu_count()


@contextmanager
def blaming(task: Task) -> Iterator[None]:
    """Make a failure say which variant or calibration it belongs to."""
    try:
        yield
    except RunError as error:
        raise RunError(f"{task.parcel.label}{error}") from None


@contextmanager
def _holding_interrupts() -> Iterator[None]:
    """A worker that starts now inherits this, so Ctrl-C cannot catch it half way through its imports."""
    if not hasattr(signal, "pthread_sigmask"):
        yield
        return
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _start_worker(lifeline: Any) -> None:
    def end_with_parent() -> None:
        with suppress(EOFError, OSError):
            lifeline.recv_bytes()
        os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=end_with_parent, daemon=True).start()
