"""A model gives the same story on our clock as in SimPy's own environment."""

import random

import pytest
import simpy

from adapters.clock import Clock


def story_of(environment, seed):
    """Whole times make many ties, so the order within an instant is compared too."""
    dice, story = random.Random(seed), []
    desk, bed = simpy.PriorityResource(environment, 2), simpy.PreemptiveResource(environment, 1)
    shelf, tank = simpy.FilterStore(environment, 3), simpy.Container(environment, 10, 5)

    def note(*what):
        story.append((environment.now, *what))

    def fails():
        yield environment.timeout(dice.randrange(3))
        raise KeyError("lost")

    def visitor(number):
        try:
            yield environment.timeout(dice.randrange(40))
            with desk.request(dice.randrange(3)) as turn:
                ended = yield turn | environment.timeout(dice.randrange(6), "gave up")
                note(number, turn in ended, list(ended.values()))
                yield environment.timeout(dice.randrange(4)) & tank.put(1)
            with bed.request(dice.randrange(3)) as turn:
                yield turn
                yield environment.timeout(dice.randrange(5))
            yield shelf.put(number) if number % 2 else shelf.get(lambda item: item < number)
            yield tank.get(1)
            yield environment.process(fails())
        except (simpy.Interrupt, KeyError) as error:
            note(number, type(error).__name__, environment.active_process is visitors[number], tank.level)

    def bell():
        for _ in range(10):
            yield environment.timeout(dice.randrange(8))
            if (one := dice.choice(visitors)).is_alive:
                one.interrupt("bell")

    visitors = [environment.process(visitor(number)) for number in range(30)]
    environment.process(bell())
    return story


@pytest.mark.parametrize("seed", range(30))
@pytest.mark.parametrize("way", ["in windows", "by run"])
def test_interrupts_conditions_and_resources(seed, way):
    theirs, ours = simpy.Environment(), Clock()
    expected, found = story_of(theirs, seed), story_of(ours, seed)
    to_the_end(theirs.run, expected)
    if way == "by run":
        to_the_end(ours.run, found)
    else:
        for until in range(1, 500, 7):
            to_the_end(lambda until=until: ours.run_before(until), found)
    assert found == expected
    assert len(found) > 30


def to_the_end(run, story):
    """A process that fails after its waiter was interrupted stops the run, which can then go on."""
    while True:
        try:
            return run()
        except KeyError:
            story.append("nobody caught it")
