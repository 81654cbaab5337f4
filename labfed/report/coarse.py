"""How far a coarse lab's figures can be trusted."""

from collections.abc import Iterator

from labfed.report.blocks import Block, Text
from labfed.report.run import Run


def known_error(run: Run, federate: str) -> Iterator[Block]:
    if run.federates[federate]["unit"] == "coarse":
        yield Text("This coarse lab was written by hand, so its error is not known.")
