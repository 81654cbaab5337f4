"""The specimens in the lab when a run ends, in the columns of a hot start."""

from collections.abc import Mapping
from typing import Any

from units.histopathology.cases import Case
from units.histopathology.starts import STAGE_TIMES, STEP_OF
from units.histopathology.steps import STAGE_OF
from units.specimen import Specimen

COLUMNS = {
    **dict.fromkeys(("id", "stage", "step"), "text"),
    "since": "time",
    **dict.fromkeys(("priority", "tissue", "type"), "text"),
    "internal": "boolean",
    "decalcification": "text",
    **dict.fromkeys(("blocks", "slides", "done"), "integer"),
    **dict.fromkeys(("collected", *STAGE_TIMES), "time"),
}


def end_state_row(
    specimen: Specimen, case: Case, has_tissue: bool, hot_start: tuple[Mapping[str, int], str] | None
) -> tuple[Any, ...]:
    """`hot_start` has the times that its row gave, and its stage then. Estimates are not passed on as known."""
    times: dict[str, int | None] = {"collected": specimen.collected}
    for _, stage, start, end, *_ in [*specimen.stages, ("", specimen.stage, specimen.stage_start, None)]:
        times[_start_of(stage)], times[f"{stage}_end"] = start, end
    if hot_start:
        times |= {"collected": None, _start_of(hot_start[1]): None, **hot_start[0]}
    return (
        specimen.id,
        STAGE_OF[STEP_OF.get(case.step, case.step)],
        case.step,
        case.since,
        specimen.priority,
        case.tissue if has_tissue else None,
        case.type,
        case.internal,
        case.decalcification,
        len(case.blocks),
        case.slides,
        case.done,
        *map(times.get, ("collected", *STAGE_TIMES)),
    )


def _start_of(stage: str | None) -> str:
    return "received" if stage == "reception" else f"{stage}_start"
