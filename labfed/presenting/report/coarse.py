"""How far a coarse lab's figures can be trusted."""

from collections.abc import Iterator
from typing import Any

from labfed.presenting.report.blocks import Block, Table, Text
from labfed.presenting.terminal.calibration import HEADINGS, check_row
from units.coarse.fit_parameters import Check


def known_error(entry: dict[str, Any]) -> Iterator[Block]:
    """`entry` is a federate as the stored scenario gives it."""
    if str(entry.get("unit")).lower() != "coarse":
        return
    fit = entry.get("fit") or {}
    if not fit.get("checks"):
        yield Text("This coarse lab was written by hand, so its error is not known.")
        return
    yield Text(
        "This lab is coarse: it has no stages or staff of its own. Here is its time in the lab beside the detailed "
        "lab's, on runs that its calibration did not use. The confidence intervals in this report leave this error out."
    )
    yield Table(HEADINGS, [check_row(Check.model_validate(check)) for check in fit["checks"]])
