from types import SimpleNamespace

import pytest

from units.kernel.job import Job
from units.kernel.porter import Porter, Walk
from units.parameters.distributions import NO_TIME, constant
from units.parameters.quantities import MINUTE


def runner_of(lab, size, max_wait=None, people=1, **rules):
    """Three minutes out, and two back."""
    walk = Walk(lab.streams, constant(MINUTE), constant(2 * MINUTE), NO_TIME)
    porter = Porter(lab.scheduler, lab.records.loads, "trip", lab.people(people).anyone, walk, size, max_wait, **rules)
    return SimpleNamespace(carry=lambda: porter.carry(Job()), carry_alone=lambda: porter.carry_alone(Job()))


def test_specimens_move_on_before_the_runner_has_walked_back(workshop):
    lab = workshop()
    runner = runner_of(lab, 2)
    lab.at(0, "a", runner.carry)
    lab.at(1, "b", runner.carry)
    lab.at(2, "urgent", runner.carry_alone)
    assert lab.run() == {"a": 4, "b": 4, "urgent": 9}
    assert lab.minutes("busy") == 10


def test_a_part_filled_batch_goes_when_its_first_has_waited_long_enough(workshop):
    lab = workshop()
    runner = runner_of(lab, 3, 20 * MINUTE)
    for minute in (0, 1, 2, 10, 30, 31):
        lab.at(minute, minute, runner.carry)
    assert lab.run() == {0: 5, 1: 5, 2: 5, 10: 33, 30: 33, 31: 54}
    assert lab.tables["loads"]["size"] == [3, 2, 1]


def test_trips_in_turn_wait_for_the_last_runner_to_be_back_however_many_are_free(workshop):
    lab = workshop()
    runner = runner_of(lab, 1, people=3, in_turn=True)
    lab.at(0, "a", runner.carry)
    lab.at(1, "b", runner.carry)
    lab.at(2, "urgent", runner.carry_alone)
    assert lab.run() == {"a": 3, "b": 8, "urgent": 13}


def test_with_no_longest_wait_only_full_batches_go(workshop):
    lab = workshop()
    runner = runner_of(lab, 2)
    for minute in (0, 1, 2):
        lab.at(minute, minute, runner.carry)
    assert lab.run() == {0: 4, 1: 4}


@pytest.mark.parametrize(("leaves", "arrives", "next_arrives"), [(8, 21, 26), (7, 10, 25), (6, 9, 24)])
def test_a_pause_holds_up_the_specimens_only_if_it_comes_on_the_way_out(workshop, leaves, arrives, next_arrives):
    """The break is from 10 to 20. The next trip leaves when the runner has done the rest of the five minutes."""
    lab = workshop()
    shift = {"from": "00:00", "to": "08:00", "breaks": "00:10-00:20"}
    runner = runner_of(lab, 1, people={"shifts": [shift], "at_shift_end": "pause"})
    lab.at(leaves, "a", runner.carry)
    lab.at(15, "b", runner.carry)
    assert lab.run() == {"a": arrives, "b": next_arrives}
    assert lab.tables["loads"]["end"] == [arrives * MINUTE, next_arrives * MINUTE]
    assert (lab.minutes("busy"), lab.minutes("overtime")) == (10, 0)
