"""Named random streams. Each depends only on the seed, the replication, the federate and its own name.

So adding a stream, or drawing more from one, moves no other. A name is part of its stream's seed, and to change it is
to change results. What belongs to a specimen is found by its number, with `Traits`, so that it does not depend on the
order of events and the variants of a study meet the same specimens.
"""

from collections import OrderedDict
from collections.abc import Callable, Iterator, Mapping, Sequence
from hashlib import blake2b
from itertools import repeat
from typing import Generic, TypeVar

import numpy as np

from units.parameters.distributions import Distribution

Drawn = TypeVar("Drawn")
Choice = TypeVar("Choice")
Sampler = Callable[[], int]


class Streams:
    def __init__(self, seed: int, replication: int, *names: str | int) -> None:
        self._seed = seed
        self._replication = replication
        self._names = names

    def under(self, *names: str | int) -> "Streams":
        return Streams(self._seed, self._replication, *self._names, *names)

    def generator(self, *names: str | int) -> np.random.Generator:
        """A fresh generator: the same names give the same numbers again."""
        name = "\0".join(map(str, (*self._names, *names))).encode()
        # SeedSequence takes an array of words far faster than a list of the same numbers.
        words = blake2b(name, digest_size=16).digest() + _words(self._replication) + _words(self._seed)
        return np.random.Generator(np.random.PCG64(np.random.SeedSequence(np.frombuffer(words, "<u4"))))

    def draw(self, name: str, time: Distribution, size: int) -> list[int]:
        if time.shape == "constant":
            return [round(time.mean)] * size
        return time.draw(self.generator(name), size).tolist()

    def choose(self, name: str, shares: Mapping[Choice, float], size: int) -> list[Choice]:
        """Draw from a mix, whose order must not come from the file."""
        choices = list(shares)
        if len(choices) == 1:
            return choices * size
        edges = np.cumsum(list(shares.values()))[:-1]
        return [choices[index] for index in edges.searchsorted(self.generator(name).random(size), "right").tolist()]

    def sampler(self, name: str, time: Distribution) -> Sampler:
        """One draw at each call, for what belongs to no specimen: a machine's run, a van's journey."""
        if time.shape == "constant":
            return repeat(round(time.mean)).__next__

        def draws() -> Iterator[int]:
            generator = self.generator(name)
            while True:
                yield from time.draw(generator, 256).tolist()

        return draws().__next__


def _words(number: int) -> bytes:
    return number.to_bytes(4 * max(1, (number.bit_length() + 31) // 32), "little")


class Traits(Generic[Drawn]):
    """What belongs to each numbered specimen or patient, whatever order they come in.

    `draw(streams, size)` makes the traits of `size` consecutive numbers at once.
    """

    _LARGEST = 512
    _KEPT = 50_000

    def __init__(self, streams: Streams, draw: Callable[[Streams, int], Sequence[Drawn]]) -> None:
        self._streams = streams
        self._draw = draw
        self._blocks: OrderedDict[tuple[str, str, int], Sequence[Drawn]] = OrderedDict()
        self._latest: dict[tuple[str, str], tuple[int, int, Sequence[Drawn]]] = {}
        self._kept = 0

    def of(self, source: str, origin: str, number: int) -> Drawn:
        first, last, block = self._latest.get((source, origin), (0, 0, ()))
        if not first <= number < last:
            first, last, block = self._latest[source, origin] = self._block(source, origin, number)
        return block[number - first]

    def _block(self, source: str, origin: str, number: int) -> tuple[int, int, Sequence[Drawn]]:
        # Blocks start small and double, so that a thousand quiet sites cost no more than one busy one.
        size = min(max(1 << max(number.bit_length() - 1, 0), 32), self._LARGEST)
        first = number - number % size
        key = (source, origin, first)
        if key not in self._blocks:
            self._blocks[key] = self._draw(self._streams.under(*key), size)
            self._kept += size
            while self._kept > self._KEPT:
                self._kept -= len(self._blocks.popitem(last=False)[1])
        return first, first + size, self._blocks[key]
