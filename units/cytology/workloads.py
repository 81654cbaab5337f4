"""The hours a week that a cytology lab's work asks of its pathologists, without running."""

from collections.abc import Iterator

from units.cytology.description import CytologyDescription
from units.parameters.quantities import HOUR
from units.parameters.unit import Offer, Workload


def estimate(lab: CytologyDescription, demand: list[Offer]) -> dict[str, Workload]:
    """All pathologists as one pool, and those of each higher skill if the work left to them makes them busier."""
    hours = {name: each.roster.weekly_hours for name, each in lab.pathologists.items()}
    work = [*_desk_work(lab, sum(offer.weekly for offer in demand), hours), *_other_work(lab)]

    def workload(people: set[str]) -> Workload:
        needed = sum(time for able, time in work if people.issuperset(able))
        return Workload(needed / HOUR, sum(hours[name] for name in sorted(people)))

    everyone = workload(set(hours))
    workloads = {"pathologists": everyone}
    for skill in sorted({lab.level_of(name).skill for name in hours})[1:]:
        skilled = workload(set(lab.skilled(skill)))
        if skilled.needed * everyone.available > everyone.needed * skilled.available:
            workloads[f"pathologists with skill {skill}"] = skilled
    return workloads


def _desk_work(lab: CytologyDescription, weekly: float, hours: dict[str, float]) -> Iterator[tuple[list[str], float]]:
    """Who may do it, and its time in a week. Supervised reports are shared out by hours on duty."""
    for name, share in lab.mix().items():
        sample = lab.samples[name]
        able = lab.skilled(sample.skill)
        yield able, weekly * share * sample.time.mean
        if opinion := lab.second_opinion:
            supervised = sum(hours[each] for each in able if lab.level_of(each).supervised)
            alone = (1 - supervised / sum(hours[each] for each in able)) * (1 - sample.second_opinion)
            checkers = [each for each in lab.skilled(opinion.skill) if not lab.level_of(each).supervised]
            yield checkers, weekly * share * (1 - alone) * opinion.time.mean


def _other_work(lab: CytologyDescription) -> Iterator[tuple[list[str], float]]:
    if (calls := lab.call_outs) and calls.rate:
        yield lab.skilled(calls.skill), calls.rate.weekly * (calls.time.mean + 2 * calls.travel.mean)
    for meeting in (*lab.meetings.values(), *lab.clinics.values()):
        each = meeting.count * (meeting.time + 2 * meeting.travel) + meeting.preparation.mean
        yield lab.invited(meeting), len(meeting.days) * len(meeting.at) * each
    for staff in lab.staff_meetings.values():
        yield from (([name], len(staff.days) * len(staff.at) * staff.time) for name in lab.invited(staff))
    for name in lab.pathologists:
        level = lab.level_of(name)
        if lab.training:
            yield [name], level.training * lab.training.time.mean
            yield lab.teachers(name), level.training * lab.training.time.mean
        if lab.office_work:
            yield [name], level.office_work * lab.office_work.mean
