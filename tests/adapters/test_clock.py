from types import SimpleNamespace

import pytest

from adapters import scheduler
from adapters.clock import Clock, ScaledEnvironment
from adapters.stepping import step_every

WEEK = 7 * 24 * 3_600_000


def test_a_period_of_a_tenth_of_a_minute_does_not_drift():
    clock, steps, ticks = Clock(), [], []
    step_every(clock, SimpleNamespace(step=lambda: steps.append(clock.now)), 6000)
    minutes = ScaledEnvironment(clock, 60_000)

    def tick():
        while True:
            ticks.append(minutes.now)
            yield minutes.timeout(0.1)

    minutes.process(tick())
    clock.run_before(WEEK)
    assert len(steps) == len(ticks) == 100_800
    assert clock.next_event() == WEEK


def test_an_instant_runs_events_then_closing_then_settling():
    clock, order = Clock(), []
    clock.call_at(5, lambda: clock.settling.append(lambda: order.append("settling")))
    clock.call_at(5, lambda: clock.closing.append(lambda: clock.call_at(5, lambda: order.append("closing"))))
    clock.call_at(5, lambda: order.append("event"))
    clock.call_at(6, lambda: order.append("next"))
    clock.run_before(7)
    assert order == ["event", "closing", "settling", "next"]


def test_a_loop_that_takes_no_time_is_stopped(monkeypatch):
    monkeypatch.setattr(scheduler, "MOST_EVENTS_AT_ONE_INSTANT", 1000)
    clock = Clock()
    step_every(clock, SimpleNamespace(step=lambda: None), 0)
    with pytest.raises(RuntimeError, match="without the clock moving"):
        clock.run_before(1)
