"""How a coarse lab's results are shown."""

from units.coarse.parameters import Parameters
from units.presentation import Presentation


class CoarsePresentation(Presentation):
    def __init__(self, parameters: Parameters) -> None:
        super().__init__(parameters)
        self.known_errors = [check.model_dump() for check in parameters.fit.checks] if parameters.fit else []
