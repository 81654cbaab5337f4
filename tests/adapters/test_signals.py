"""Our light events and processes, among SimPy's own."""

import pytest
import simpy

from adapters.clock import Clock, ScaledEnvironment
from adapters.signals import Signal
from federation.contract import NEVER


def test_a_signal_wakes_its_waiter_at_once_and_does_not_hold_up_a_latecomer():
    clock, woken, signal = Clock(), [], Signal()

    def wait(name):
        yield signal
        woken.append(name)

    clock.start(wait("first"))
    assert woken == []
    signal.fire()
    clock.start(wait("too late to wait"))
    signal.then(lambda: woken.append("call"))
    assert woken == ["first", "too late to wait", "call"]


def test_a_light_process_is_given_values_and_errors_and_then_ends():
    clock, seen = Clock(), []

    def failing():
        yield clock.timeout(1)
        raise KeyError("lost")

    def steps():
        seen.append((yield clock.timeout(2, "value")))
        seen.append((yield clock.timeout(3)))
        with pytest.raises(KeyError):
            yield clock.process(failing())

    clock.start(steps(), lambda: seen.append(clock.now))
    clock.run_before(100)
    assert seen == ["value", None, 6]


def test_a_models_own_events_race_with_the_clocks():
    clock, seen = Clock(), []
    minutes = ScaledEnvironment(clock, 60_000)

    def steps():
        slow, quick = minutes.timeout(5), clock.timeout(120_000)
        ended = yield slow | quick
        seen.append((minutes.now, quick in ended, slow in ended, minutes.peek()))

    minutes.process(steps())
    clock.run_before(10**6)
    assert seen == [(2, True, False, 5)]
    with pytest.raises(ValueError, match="different environments"):
        minutes.timeout(1) | simpy.Environment().timeout(1)


def test_an_infinite_timeout_never_comes():
    clock = Clock()
    clock.move_to(5)
    minutes = ScaledEnvironment(clock, 60_000)
    clock.timeout(float("inf"))
    minutes.timeout(float("inf"))
    assert (clock.next_event(), minutes.peek()) == (NEVER, float("inf"))
