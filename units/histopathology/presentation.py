"""How a histopathology lab's results are shown."""

from units.histopathology.description import ROLE_IN, ROLES, Machines
from units.histopathology.parameters import Parameters
from units.histopathology.steps import DELIVERIES, STAGES, STEPS_OF
from units.presentation import Presentation

_IN_ORDER = [name for stage in STAGES for name in (stage, *(step for step in STEPS_OF[stage] if step in DELIVERIES))]


def _label(name: str) -> str:
    name = name.replace("booking_in", "booking-in").replace("cutup", "cut-up").replace("qc", "QC").replace("bms", "BMS")
    words = ("delivery " * name.startswith("to_") + name).replace("_", " ")
    return words[0].upper() + words[1:]


class HistopathologyPresentation(Presentation):
    stages = {stage: _label(stage) for stage in _IN_ORDER}
    labels = {name: _label(name) for name in (*ROLES, *Machines.model_fields)}
    # The results of version 1.0 have no stages for them.
    between_stages = "deliveries"
    own_work_ends = "the quality check"

    def __init__(self, parameters: Parameters) -> None:
        super().__init__(parameters)
        roles = {stage: [role] for stage, role in ROLE_IN.items()}
        roles |= {delivery: [parameters.carrier(delivery, "")] for delivery in DELIVERIES}
        roles["cutup"].append("bms")
        readers = (role for name in parameters.all_specialties for role in parameters.able(name, "pathologist"))
        roles["reporting"] = [*dict.fromkeys(readers), ROLE_IN["qc"]]
        self.operators = {stage: [able] for stage, able in roles.items()}
