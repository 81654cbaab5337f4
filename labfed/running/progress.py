"""How a long job tells of its progress. It is apart from the runner, which is slow to import."""

from collections.abc import Callable

# Is given the replications done (with the fraction in hand), how many there are, and who is being waited for.
Progress = Callable[[float, int, list[str]], object]
