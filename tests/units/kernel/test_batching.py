from functools import partial

import pytest

from units.kernel.batcher import BatchRule, rule_of
from units.kernel.instrument import Bank
from units.kernel.intake import Intake
from units.kernel.job import Job
from units.kernel.machine import Machine, Program
from units.parameters.batching import Batching
from units.parameters.quantities import MINUTE
from units.parameters.rosters import Roster, Schedule

DAY = 1440
HALF_PAST_FOUR = 16 * 60 + 30


def loads(lab, rule, arrivals, *, machines=9, run=1, staff=(), handling=0, fixed=False):
    """The (start, size) of each load, for arrivals given as a minute or as (minute, size)."""
    machine = Machine(
        lab.scheduler, lab.records.loads, Bank(lab.resource("machine", Roster.model_validate(machines))), staff
    )
    program = Program("", lambda: handling * MINUTE, lambda: run * MINUTE, lambda: handling * MINUTE)
    loading, then = partial(machine.begin, program), partial(machine.see_through, program, None)
    intake = Intake(lab.scheduler, rule, machine.loaders, loading, then, fixed=fixed)
    lab.jobs = [Job() for _ in arrivals]
    for number, arrival in enumerate(arrivals):
        at, size = arrival if isinstance(arrival, tuple) else (arrival, 1)
        lab.at(at, number, lambda size=size, job=lab.jobs[number]: intake.put(job, size))
    lab.run()
    table = lab.tables["loads"]
    return [(start / MINUTE, size) for start, size in zip(table["start"], table["size"], strict=True)]


def four_parameters(lab):
    return rule_of(Batching(min=3, max=5, max_wait="10 min", wait_for_next="2 min"), lab.streams)


def waits(job):
    return tuple(wait / MINUTE for wait in (job.batch_wait, job.machine_wait, job.staff_wait))


@pytest.mark.parametrize(
    ("arrivals", "released"),
    [
        ([0, 1], [(10, 2)]),
        ([0, 1, 2], [(4, 3)]),
        ([0, 1, 2, 3, 4.5], [(4.5, 5)]),
        ([0, 8, 9], [(10, 3)]),
        ([0] * 7, [(0, 5), (10, 2)]),
    ],
)
def test_the_four_batching_parameters(workshop, arrivals, released):
    lab = workshop()
    assert loads(lab, four_parameters(lab), arrivals) == released


def test_a_due_batch_takes_latecomers_when_the_machine_is_free(workshop):
    lab = workshop()
    busy_until_8 = {"count": 1, "exceptions": [{"dates": "0 min to 8 min", "count": 0}]}
    assert loads(lab, four_parameters(lab), [0, 1, 2, 6], machines=busy_until_8) == [(8, 4)]
    assert (waits(lab.jobs[0]), waits(lab.jobs[3])) == ((4, 4, 0), (0, 2, 0))


def test_a_spent_timer_does_not_release_the_next_batch(workshop):
    lab = workshop()
    assert loads(lab, rule_of(Batching(max=2, max_wait="5 min"), lab.streams), [0, 2, 4]) == [(2, 2), (9, 1)]


def test_whole_specimens_stay_together(workshop):
    rule = BatchRule(10, 10, max_wait=lambda: 5 * MINUTE)
    assert loads(workshop(), rule, [(0, 4), (0, 4), (0, 3), (0, 2)]) == [(0, 8), (5, 5)]


def test_an_oversize_specimen_is_split_and_moves_on_with_its_last_load(workshop):
    lab = workshop()
    rule = BatchRule(10, 10, max_wait=lambda: 0)
    assert loads(lab, rule, [(0, 25)], machines=1, run=7, fixed=True) == [(0, 10), (7, 10), (14, 5)]
    assert lab.done == {0: 21}
    assert waits(lab.jobs[0]) == (0, 14, 0)


def released_at_half_past_four(lab, only_at_release):
    releases = lab.calendar.times([Schedule(days="mon-fri", at="16:30")])
    return BatchRule(10, 10, releases=releases, only_at_release=only_at_release)


def test_a_full_routine_load_waits_for_the_release(workshop):
    lab = workshop(DAY)
    assert loads(lab, released_at_half_past_four(lab, True), [(660, 10)], fixed=True) == [(HALF_PAST_FOUR, 10)]


def test_a_full_urgent_load_goes_at_once_and_a_partial_one_at_the_release(workshop):
    lab = workshop(DAY)
    rule = released_at_half_past_four(lab, False)
    assert loads(lab, rule, [(660, 10), (660, 3)], fixed=True) == [(660, 10), (HALF_PAST_FOUR, 3)]


@pytest.mark.parametrize(("late_by", "day"), [(0, 4), (1, 7)])
def test_missing_fridays_release_means_monday(workshop, late_by, day):
    lab = workshop(9 * DAY)
    ready = 4 * DAY + HALF_PAST_FOUR + late_by
    assert loads(lab, released_at_half_past_four(lab, True), [ready], fixed=True) == [(day * DAY + HALF_PAST_FOUR, 1)]


def test_a_machine_stays_occupied_until_someone_unloads_it(workshop):
    lab = workshop()
    staff = lab.people([{"from": "0:10", "to": "0:20"}, {"from": "1:00", "to": "9:00"}])
    started = loads(lab, BatchRule(1, 1), [0, 0], machines=1, run=20, staff=[[staff]], handling=2)
    assert started == [(10, 1), (62, 1)]
    assert lab.done == {0: 62, 1: 86}
    assert (waits(lab.jobs[0]), waits(lab.jobs[1])) == ((0, 0, 10 + 28), (0, 52, 10))
