"""How the results of patient transit are shown."""

from units.parameters.quantities import MINUTE, duration_text
from units.presentation import Histogram, Moves, Presentation
from units.transit.parameters import Parameters


class TransitPresentation(Presentation):
    moves = Moves(table="activities", who="person")
    given_up = {"transits_unfinished": "transits"}

    def __init__(self, parameters: Parameters) -> None:
        super().__init__(parameters)
        arrive = f"arrive in the {duration_text(parameters.window)} before their appointment."
        self.headlines = {"on_time": "In {name}, {figure} of booked patients " + arrive}
        self.charts = [
            Histogram(
                title="punctuality",
                table="transits",
                time="requested",
                value="arrived",
                minus="appointment",
                axis="arrival after the appointment",
                of="booked patients",
                band_minutes=(-parameters.window / MINUTE, 0),
                band_label="on time",
            )
        ]
