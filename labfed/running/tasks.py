"""One replication as a piece of work that another process, or another machine, can do.

A scenario travels as plain data, and the worker validates it again. The user's own code is read where it lies by a
worker on this machine, and is sent along to any other.
"""

import atexit
import os
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

import msgpack

from federation.outcome import Progress
from labfed.reading.document import Document
from labfed.results.provenance import hash_of, portable_code, write_code
from labfed.running.simulating import Simulator
from labfed.scenario.own_modules import forget
from labfed.scenario.scenario import Scenario

if TYPE_CHECKING:
    from labfed.results.parts import Part


class Order(NamedTuple):
    """What to run and what to keep: the big tables if `whole`, and the hourly arrivals at labs if `arrivals`."""

    number: int
    whole: bool = True
    arrivals: bool = False


@dataclass(eq=False)
class Parcel:
    """A scenario, packed once for all its replications. `label` names it in an error."""

    scenario: Scenario
    label: str = ""

    @cached_property
    def for_this_machine(self) -> bytes:
        """With the folder of each of the user's own units."""
        members = (self.scenario.members[name] for name in self.scenario.own_files())
        return self._packed({member.name: (member.unit, str(member.folder)) for member in members})

    @cached_property
    def for_any_machine(self) -> bytes:
        """With the code of the user's own units."""
        units, files = portable_code(self.scenario)
        return self._packed({name: (unit, "") for name, unit in units.items()}, files)

    def _packed(self, units: dict[str, tuple[str, str]], files: dict[str, bytes] | None = None) -> bytes:
        return msgpack.packb([self.scenario.document.data, self.scenario.document.name, units, files])


class Task(NamedTuple):
    """One replication of one scenario."""

    parcel: Parcel
    order: Order


def carry_out(simulator: Simulator, order: Order, progress: Progress | None = None) -> "Part":
    """Simulate a replication, and reduce it to what the order keeps."""
    from labfed.results.arrivals import hourly_arrivals
    from labfed.results.parts import Part

    replication = simulator.replicate(order.number, progress)
    if order.arrivals:
        replication.tables["arrivals"] = hourly_arrivals(simulator.scenario, replication.tables)
    return Part.of(simulator.scenario, replication, whole=order.whole)


def work(packed: bytes, order: Order) -> "Part":
    """What a worker does with a packed `Parcel`."""
    with Simulator(_unpacked(packed)) as simulator:
        return carry_out(simulator, order)


@contextmanager
def without_working_folder() -> Iterator[None]:
    """A Python that starts now leaves the working folder off its path, where a user's `queue.py` would break it.

    loky takes an environment for its workers, but not for the processes that clean up after them.
    """
    before = os.environ.get("PYTHONSAFEPATH")
    os.environ["PYTHONSAFEPATH"] = "1"
    try:
        yield
    finally:
        del os.environ["PYTHONSAFEPATH"]
        os.environ.update({"PYTHONSAFEPATH": before} if before else {})


@lru_cache(maxsize=16)
def _unpacked(packed: bytes) -> Scenario:
    data, name, units, files = msgpack.unpackb(packed)
    document = Document.from_data(data, name)
    home = _saved(files) if files else None
    for federate, (unit, folder) in units.items():
        document = document.with_value(("federates", federate, "unit"), unit, name, home or Path(folder))
    return Scenario(document)


@cache
def _scratch() -> Path:
    folder = Path(tempfile.mkdtemp(prefix="labfed-"))
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    return folder


def _saved(files: dict[str, bytes]) -> Path:
    """Write the user's code where this worker can import it, in place of what an earlier run sent."""
    home = _scratch() / hash_of(files)[:16]
    write_code(files, home)
    for earlier in set(_scratch().iterdir()) - {home}:
        forget(earlier)
        shutil.rmtree(earlier, ignore_errors=True)
        _unpacked.cache_clear()
    return home
