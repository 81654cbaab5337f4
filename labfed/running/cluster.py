"""Runs replications on a Dask cluster. Everything travels with the tasks, so workers need no shared disk."""

import logging
import queue
import threading
from collections.abc import Iterable, Iterator
from concurrent.futures import CancelledError, Future, wait
from contextlib import suppress
from itertools import islice
from time import monotonic
from typing import TYPE_CHECKING, Any

from labfed.errors import InputError, RunError
from labfed.results.provenance import versions
from labfed.running.tasks import Order, Task, work
from labfed.running.workers import Tell, Workers, blaming

if TYPE_CHECKING:
    from labfed.results.parts import Part

CONNECT_SECONDS = 10
_KEPT = "Finished replications are kept; repeat the command to go on."
# A simulation is pure Python, so a worker's threads could only take turns.
_ONE_AT_A_TIME = threading.Lock()


class Cluster(Workers):
    """The workers of the Dask scheduler at an address. Workers may come and go during a run."""

    def __init__(self, address: str) -> None:
        super().__init__()
        try:
            from distributed import Client
        except ImportError:
            raise InputError('--cluster: this needs Dask. Install it with: pip install "labfed[cluster]"') from None
        self._address = address
        # Dask logs a traceback for each fault that is reported here in a line.
        logger = logging.getLogger("distributed")
        self.callback(logger.setLevel, logger.level)
        logger.setLevel(logging.CRITICAL)
        try:
            self._client = Client(address, timeout=CONNECT_SECONDS, set_as_default=False, name="labfed")
        except (ValueError, TypeError) as error:
            self.close()
            raise InputError(f'--cluster: "{address}" is not an address like tcp://host:8786: {error}') from None
        except (OSError, RuntimeError):
            self.close()
            raise RunError(
                f"--cluster: no Dask scheduler answered at {address} within {CONNECT_SECONDS} s. "
                "Check the address, and that the scheduler is running."
            ) from None
        self.callback(self._client.close, timeout=CONNECT_SECONDS)

    def run(self, tasks: Iterable[Task], tell: Tell) -> Iterator[tuple[Task, "Part"]]:
        waiting, running, ended = iter(tasks), dict[Any, Task](), queue.SimpleQueue[Any]()
        threads, counted, staffed = 0, -1.0, monotonic()
        fetching: Future[Part] | None = None
        while True:
            if monotonic() - counted > 1:
                threads, counted = self._threads(), monotonic()
                staffed = counted if threads else staffed
            for task in islice(waiting, max(2 * threads + 2 - len(running), 0)):
                future = self._submit(task)
                running[future] = task
                future.add_done_callback(ended.put)
            if not running:
                return
            tell(0, [] if threads else [f"a worker to join {self._address}"])
            if counted - staffed > (limit := next(iter(running.values())).parcel.scenario.limits.join_limit):
                raise RunError(f"--cluster: {self._address} has had no worker for {limit:g} s (join_limit). {_KEPT}")
            if fetching is None:
                with suppress(queue.Empty):
                    fetching = _fetch(fetched := ended.get(timeout=1))
            elif wait([fetching], timeout=1).done:
                with blaming(task := running.pop(fetched)):
                    part, fetching = self._result(fetching, task), None
                yield task, part

    def _submit(self, task: Task) -> Any:
        try:
            return self._client.submit(_work, task.parcel.for_any_machine, task.order, versions(), pure=False)
        except Exception:
            raise self._lost() from None

    def _threads(self) -> int:
        try:
            client = self._client
            return sum(client.sync(client.scheduler.ncores, callback_timeout=3 * CONNECT_SECONDS).values())
        except Exception:
            raise self._lost() from None

    def _result(self, fetching: "Future[Part]", task: Task) -> "Part":
        from distributed import KilledWorker

        replication = f"replication {task.order.number}"
        try:
            return fetching.result()
        except RunError:
            raise
        except KilledWorker:
            raise RunError(
                f"{replication}: each worker that took it died, perhaps for want of memory. {_KEPT}"
            ) from None
        except (CancelledError, OSError):
            raise self._lost() from None
        except Exception as error:
            raise RunError(
                f"{replication} failed on the cluster with {type(error).__name__}: {error}\n"
                "The scheduler and every worker need labfed, and whatever your own units import."
            ) from None

    def _lost(self) -> RunError:
        return RunError(f"--cluster: the scheduler at {self._address} has stopped answering. {_KEPT}")


def _fetch(future: Any) -> "Future[Part]":
    """In a thread of its own, since Dask's timeout covers the download and would cut a slow one off for ever.

    If the worker dies with the result, this waits while Dask has it made again.
    """
    fetching = Future["Part"]()

    def fetch() -> None:
        try:
            fetching.set_result(future.result())
        except BaseException as error:
            fetching.set_exception(error)

    threading.Thread(target=fetch, name="labfed-fetch", daemon=True).start()
    return fetching


def _work(packed: bytes, order: Order, expected: dict[str, str]) -> "Part":
    for name, here in versions().items():
        # Python's patch releases leave results alone; a library's may not.
        places = 2 if name == "python" else None
        if here.split(".")[:places] != expected.get(name, "").split(".")[:places]:
            raise RunError(
                f"a cluster worker has {name} {here}, and this machine has {expected.get(name)}. "
                "Results could differ, so install the same versions on both."
            )
    with _ONE_AT_A_TIME:
        return work(packed, order)
