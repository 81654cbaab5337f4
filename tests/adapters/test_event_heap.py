import random

import pytest

from adapters.event_heap import EventHeap
from adapters.signals import Signal


@pytest.mark.parametrize("seed", range(10))
def test_events_come_out_by_time_and_then_by_ticket(seed):
    dice, heap, expected = random.Random(seed), EventHeap(), []
    for ticket in dice.sample(range(-500, 500), 1000):
        event = (dice.randrange(30), ticket, Signal())
        heap.schedule(event[2], event[0], ticket)
        expected = sorted([*expected, event])
        while expected and dice.random() < 0.4:
            time, _, signal = expected.pop(0)
            assert (heap.first_time, heap.pop()) == (time, signal)
