"""The stages table, which is most of a lab's records.

A stage's times become bytes as it ends, so no Python object is kept for any of them. As the run ends, NumPy turns those
bytes into the same packed columns as a `Ledger` gives.
"""

from collections.abc import Callable
from struct import Struct
from typing import Any, Final

import numpy as np
from msgpack import Packer

from federation.wire import plain
from units.kernel.packed_columns import packed_whole_numbers
from units.tables import TABLES

_TIMES: Final = list(TABLES["stages"])[2:]
_MOST_LOOSE: Final = 512
# Takes a stage's start, its end and its waits. One that has not ended has NO_END.
pack_times: Final[Callable[..., bytes]] = Struct(f"<{len(_TIMES)}q").pack
NO_END: Final = -(2**62)
# For each stage in turn: its name, and then its packed times.
Stages = list[Any]


class StageLog:
    def __init__(self) -> None:
        self._packer = Packer(default=plain, buf_size=1024)
        self._pack: Callable[[Any], bytes] = self._packer.pack
        self._packed_names: dict[str, bytes] = {}
        self._loose: Stages = []
        self._rows = 0
        self._specimens = bytearray()
        self._names = bytearray()
        self._times = bytearray()

    def add(self, specimen: str, stages: Stages) -> None:
        """The stages of one visit."""
        if stages:
            self._specimens.extend(self._pack(specimen) * (len(stages) >> 1))
            self._loose.extend(stages)
            if len(self._loose) > _MOST_LOOSE:
                self._pack_loose()

    def close(self) -> dict[str, bytes]:
        """Each column as a msgpack array; or none, if there is no row."""
        self._pack_loose()
        if not self._rows:
            return {}
        header = self._packer.pack_array_header(self._rows)
        times = np.frombuffer(self._times, "<i8").reshape(self._rows, len(_TIMES))
        columns = {"specimen": b"".join([header, self._specimens]), "stage": b"".join([header, self._names])}
        self._specimens, self._names, self._times = bytearray(), bytearray(), bytearray()
        return columns | {name: packed_whole_numbers(times[:, place], NO_END) for place, name in enumerate(_TIMES)}

    def _pack_loose(self) -> None:
        names = self._loose[::2]
        for name in set(names).difference(self._packed_names):
            self._packed_names[name] = self._pack(name)
        self._names.extend(b"".join(map(self._packed_names.__getitem__, names)))
        self._times.extend(b"".join(self._loose[1::2]))
        self._rows += len(names)
        self._loose.clear()
