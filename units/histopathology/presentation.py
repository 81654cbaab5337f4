"""How a histopathology lab's results are shown."""

from units.histopathology.description import ROLES, Machines
from units.histopathology.steps import STAGES
from units.presentation import Presentation


def _label(name: str) -> str:
    words = name.replace("booking_in", "booking-in").replace("cutup", "cut-up").replace("_", " ").capitalize()
    return words.replace("Qc", "QC").replace("Bms", "BMS")


class HistopathologyPresentation(Presentation):
    stages = {stage: _label(stage) for stage in STAGES}
    labels = {name: _label(name) for name in (*ROLES, *Machines.model_fields)}
    between_stages = "deliveries"
    own_work_ends = "the quality check"
