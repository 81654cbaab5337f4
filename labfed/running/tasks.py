"""One replication as a piece of work that another process, or another machine, can do."""

import atexit
import importlib
import shutil
import sys
import tempfile
from dataclasses import dataclass, field
from functools import cache, cached_property, lru_cache
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

import msgpack

from federation.outcome import Progress
from labfed.reading.document import Document
from labfed.results.provenance import hash_of, own_code
from labfed.running.simulating import Simulator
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
    _own_files: dict[str, Path] = field(init=False, repr=False)

    def __post_init__(self) -> None:
        self._own_files = self.scenario.own_files()

    @cached_property
    def for_this_machine(self) -> bytes:
        members = self.scenario.members
        return self._packed({name: [members[name].unit, str(members[name].folder)] for name in self._own_files}, {})

    @cached_property
    def for_any_machine(self) -> bytes:
        """With the code of the user's own units."""
        units, code = {}, dict[str, dict[str, bytes]]()
        for name, file in self._own_files.items():
            code.setdefault(str(file.parent), {}).update(own_code(file))
            units[name] = [f"{file.name}:{self.scenario.members[name].unit.rpartition(':')[2]}", str(file.parent)]
        return self._packed(units, code)

    def _packed(self, units: dict[str, list[str]], code: dict[str, dict[str, bytes]]) -> bytes:
        return msgpack.packb([self.scenario.document.data, self.scenario.document.name, units, code])


class Task(NamedTuple):
    parcel: Parcel
    order: Order


def carry_out(simulator: Simulator, order: Order, progress: Progress | None = None) -> "Part":
    from labfed.results.arrivals import hourly_arrivals
    from labfed.results.parts import Part

    replication = simulator.replicate(order.number, progress)
    if order.arrivals:
        replication.tables["arrivals"] = hourly_arrivals(simulator.scenario, replication.tables)
    return Part.of(simulator.scenario, replication, whole=order.whole)


def work(packed: bytes, order: Order) -> "Part":
    """What a worker does."""
    with Simulator(_unpacked(packed)) as simulator:
        return carry_out(simulator, order)


@lru_cache(maxsize=16)
def _unpacked(packed: bytes) -> Scenario:
    data, name, units, code = msgpack.unpackb(packed)
    document = Document.from_data(data, name)
    homes = _installed(code) if code else {}
    for federate, (unit, folder) in units.items():
        document = document.with_value(("federates", federate, "unit"), unit, name, homes.get(folder, Path(folder)))
    return Scenario(document)


@cache
def _scratch() -> Path:
    folder = Path(tempfile.mkdtemp(prefix="labfed-"))
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    return folder


def _installed(code: dict[str, dict[str, bytes]]) -> dict[str, Path]:
    """Write the user's code where this worker can import it, in place of what an earlier run sent."""
    homes = {folder: _scratch() / hash_of(modules)[:16] for folder, modules in code.items()}
    for folder, modules in code.items():
        for name, source in modules.items():
            (homes[folder] / name).parent.mkdir(parents=True, exist_ok=True)
            (homes[folder] / name).write_bytes(source)
    stale = tuple(str(folder) for folder in _scratch().iterdir() if folder not in homes.values())
    if any(entry.startswith(stale) for entry in sys.path):
        sys.path[:] = [entry for entry in sys.path if not entry.startswith(stale)]
        for name, module in list(sys.modules.items()):
            if str(getattr(module, "__dict__", {}).get("__file__")).startswith(stale):
                del sys.modules[name]
        _unpacked.cache_clear()
    importlib.invalidate_caches()
    return homes
