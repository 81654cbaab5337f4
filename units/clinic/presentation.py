"""How a clinic's results are shown."""

from units.presentation import HourlyChart, Presentation


class ClinicPresentation(Presentation):
    stages = {"dispatch": "Waiting for dispatch"}
    headlines = {"visitor_wait": "At {name}, people wait {figure} on average."}
    given_up = {"walk_outs": "attendances", "turned_away": "attendances"}
    charts = (HourlyChart(title="how long people wait", table="attendances", time="arrived", value="wait"),)
