"""The hours a week that a cytology lab's work asks of its pathologists, without running."""

from __future__ import annotations

from typing import TYPE_CHECKING

from units.parameters.quantities import HOUR
from units.parameters.unit import Offer, Workload

if TYPE_CHECKING:
    from units.cytology.parameters import Parameters


def estimate(lab: Parameters, demand: list[Offer]) -> dict[str, Workload]:
    """All pathologists as one pool. Supervised reports are shared out by hours on duty."""
    hours = {name: each.roster.weekly_hours for name, each in lab.pathologists.items()}
    needed = sum(offer.weekly for offer in demand) * _time_a_sample(lab, hours)
    if (calls := lab.call_outs) and calls.rate:
        needed += calls.rate.weekly * (calls.time.mean + 2 * calls.travel.mean)
    for meeting in (*lab.meetings.values(), *lab.clinics.values()):
        each = meeting.count * (meeting.time + 2 * meeting.travel) + meeting.preparation.mean
        needed += len(meeting.days) * len(meeting.at) * each
    for staff in lab.staff_meetings.values():
        needed += len(staff.days) * len(staff.at) * staff.time * len(lab.invited(staff))
    for level in map(lab.level_of, lab.pathologists):
        needed += level.training * 2 * lab.training.time.mean if lab.training else 0
        needed += level.office_work * lab.office_work.mean if lab.office_work else 0
    return {"pathologists": Workload(needed / HOUR, sum(hours.values()))}


def _time_a_sample(lab: Parameters, hours: dict[str, float]) -> float:
    total, opinion = 0.0, lab.second_opinion.time.mean if lab.second_opinion else 0
    for name, share in lab.mix().items():
        sample = lab.samples[name]
        able = lab.skilled(sample.skill)
        supervised = sum(hours[each] for each in able if lab.level_of(each).supervised)
        alone = (1 - supervised / sum(hours[each] for each in able)) * (1 - sample.second_opinion)
        total += share * (sample.time.mean + (1 - alone) * opinion)
    return total
