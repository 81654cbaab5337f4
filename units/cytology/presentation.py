"""How a cytology lab's results are shown."""

from units.presentation import Moves, Presentation, TimeUseChart


class CytologyPresentation(Presentation):
    stages = {"report": "Report", "second_opinion": "Second opinion"}
    headlines = {"call_out_response": "In {name}, a call-out is reached in {figure} on average."}
    charts = (TimeUseChart(title="each pathologist's time", table="activities", who="person", what="activity"),)
    given_up = {"meetings_lapsed": "meetings_held", "clinics_lapsed": "clinics_held"}
    moves = Moves(table="activities", who="person")
