"""Mesa agents that live on a federate's clock.

Mesa's own schedulers differ between versions and hold callbacks weakly, and `model.random` is not stable
across versions. So time stays with the clock, and randomness with the federate's named streams.
"""

from collections.abc import Iterator
from itertools import count

import mesa

from adapters.clock import Clock


class Population(mesa.Model):
    """The agents of one federate."""

    def __init__(self, clock: Clock) -> None:
        super().__init__(rng=0)
        self.clock = clock
        self.numbers = count(1)


class _OwnNumbers:
    def __getitem__(self, population: Population) -> Iterator[int]:
        return population.numbers


class Actor(mesa.Agent):
    """An agent whose doings are steps on its population's clock."""

    # Mesa 3.3 numbers agents from a table keyed by model, which would keep every replication alive.
    _ids = _OwnNumbers()  # type: ignore[assignment]

    def __init__(self, population: Population) -> None:
        super().__init__(population)
        self.clock = population.clock
