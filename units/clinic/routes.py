"""The way through the clinic, as a pathway: each desk is a station at which one member of staff sees one person."""

from units.clinic.description import ClinicDescription
from units.pathway.steps import AtStation, OwnStep, Route, Station, Step


def route_for(clinic: ClinicDescription, services: list[str]) -> Route:
    """The clinic's own step after a service is to take the tube that it gives."""
    steps: list[Step] = []
    for name in clinic.steps(services):
        desk = clinic.desks[name]
        steps.append(AtStation(name, Station(name, (desk.staff,)), times={"hands_on": desk.time.mean}))
        if name in clinic.services and clinic.services[name].tests:
            steps.append(OwnStep(name))
    return tuple(steps)
