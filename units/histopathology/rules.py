"""How the lab batches, delivers and queues, and the two presets of those rules."""

from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field, PlainValidator, WrapValidator, field_validator

from units.histopathology.steps import BLOCK_STEPS, STAGE_OF, Delivery, StageOrStep
from units.parameters.base import Section, as_list, written_as
from units.parameters.priorities import RANKS, ROUTINE
from units.parameters.quantities import parse_duration, tidy
from units.parameters.rosters import Schedule

Policies = Literal["paper", "full-loads"]
Discipline = Literal["priority", "fifo"]
Deliveries = Annotated[list[Delivery], BeforeValidator(as_list)]
Wait = Annotated[
    int | None,
    PlainValidator(lambda value: None if tidy(value) == "never" else parse_duration(value)),
    written_as("duration, or never", "string", "integer"),
]


def _or_word(word: str) -> WrapValidator:
    return WrapValidator(lambda value, validate: None if tidy(value) == word else validate(value))


Release = Annotated[Schedule | None, _or_word("never"), written_as("{days, at}, or never", "object", "string")]
LoadSize = Annotated[int | None, Field(ge=1), _or_word("regular"), written_as("count, or regular", "integer", "string")]


class Rules(Section):
    """Each rule that is left out comes from the preset that `policies` names."""

    delivery_max_wait: Wait = Field(None, description="When a part-filled delivery goes anyway; `never` for full only.")
    urgent_batched: Deliveries = Field([], description="Deliveries in which urgent specimens wait for the batch.")
    fetched: Deliveries = Field([], description="Deliveries made by the staff of the receiving stage, not the sender.")
    deliveries_first: Deliveries = Field([], description="Deliveries whose batches go ahead of other routine work.")
    trips_in_turn: bool = Field(False, description="Whether each delivery has one trip under way at a time, in order.")
    whole_specimens: bool = Field(True, description="Whether a specimen's blocks stay in one processor or bone load.")
    release: Release = Field(
        None, description="When processor and bone-station loads, full or not, are released; `never` for when full."
    )
    release_order: Annotated[list[Literal["small", "large", "mega"]], BeforeValidator(as_list)] = Field(
        ["small", "large", "mega"],
        description="The order in which loads that are released together take the processors, after urgent ones.",
    )
    urgent_load: LoadSize = Field(None, description="Blocks in an urgent processor load; `regular` for a usual load's.")
    decalcify_urgent: bool = Field(False, description="Whether urgent specimens may need decalcification.")
    slide_max_wait: Wait = Field(None, description="When a part-filled stainer or scanner load is due, or `never`.")
    slides_by_priority: bool = Field(True, description="Whether a load takes slides by priority, or as they came.")
    queue: Discipline = Field("priority", description="Whether queues go by priority or first come, first served.")
    stage_queues: dict[StageOrStep, Discipline] = Field({}, description="Stages or steps whose queue differs.")
    cancer_first: bool = Field(True, description="Whether the cancer pathway goes ahead of other routine specimens.")

    @field_validator("release_order")
    @classmethod
    def _each_program_once(cls, order: list[str]) -> list[str]:
        if sorted(order) != ["large", "mega", "small"]:
            raise ValueError("name small, large and mega, once each.")
        return order

    def rank(self, step: str, priority: str) -> int:
        """A specimen's place in the queues of this step."""
        discipline = self.stage_queues.get(step) or self.stage_queues.get(STAGE_OF[step], self.queue)
        if discipline == "fifo" or (priority == "cancer" and not self.cancer_first):
            return ROUTINE
        return RANKS[priority]


PRESETS: dict[str, dict[str, Any]] = {
    # Chan et al., sections 4.2 and 4.3. Both waits of 1 h, the order of release and the priority queues are assumed.
    "paper": {
        "delivery_max_wait": "1 h",
        "release": {"days": "mon-fri", "at": "16:30"},
        "urgent_load": 36,
        "slide_max_wait": "1 h",
    },
    # What the authors' own model (yinchi/histopath-bim-des) does.
    "full-loads": {
        "delivery_max_wait": "never",
        "urgent_batched": ["to_qc"],
        "fetched": ["to_labelling"],
        # That model gives embedding and machine work no priority at all, which puts them behind routine trips.
        "deliveries_first": ["to_microtomy", "to_qc"],
        "trips_in_turn": True,
        "whole_specimens": False,
        "release": "never",
        "urgent_load": "regular",
        "decalcify_urgent": True,
        "slide_max_wait": "never",
        "slides_by_priority": False,
        "stage_queues": dict.fromkeys(BLOCK_STEPS, "fifo"),
        "cancer_first": False,
    },
}


def over_preset(policies: str, given: dict[str, Any]) -> dict[str, Any]:
    rules = PRESETS[policies] | given
    for key, preset in PRESETS[policies].items():
        if isinstance(preset, dict) and isinstance(given.get(key), dict):
            rules[key] = preset | given[key]
    return rules
