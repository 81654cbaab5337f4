"""How far a lab that stands in for a detailed one can be trusted."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from labfed.presenting.blocks import Block, Table, Text
from labfed.results.figure_text import figure_text
from units.presentation import Declaration

_HEADINGS = ["specimens come", "runs", "mean", "coarse", "error", "p90", "coarse", "error", "rejected", "coarse"]


def known_errors(declared: Declaration) -> Iterator[Block]:
    """Nothing for a unit that is simulated in detail."""
    if declared.known_errors:
        yield Text(
            "This lab is coarse: it has no stages or staff of its own. Here is its time in the lab beside the detailed "
            "lab's, on runs that its calibration did not use. The intervals of a study's differences include this "
            "error. All other intervals leave it out."
        )
        yield checks_table(declared.known_errors)
    elif declared.known_errors is not None:
        yield Text("This coarse lab was written by hand, so its error is not known.")


def checks_table(checks: Iterable[Mapping[str, Any]]) -> Table:
    """The checks of a calibration. Each figure is a pair: the detailed lab's and the coarse one's."""
    rows = [
        [check["case"], str(check["runs"]), *_beside(*check["mean"]), *_beside(*check["p90"])]
        + [f"{count:,.1f}" for count in check["rejected"]]
        for check in checks
    ]
    return Table(_HEADINGS, rows)


def _beside(detailed: float, coarse: float) -> list[str]:
    error = f"{coarse / detailed - 1:+.1%}" if detailed else "-"
    return [*(figure_text(time, None, None, "h") for time in (detailed, coarse)), error]
