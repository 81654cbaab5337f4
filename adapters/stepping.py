"""Lets a step-based model, such as an ordinary Mesa model, keep time with a federation."""

from typing import Any

from adapters.clock import Clock, Steps


def step_every(clock: Clock, model: Any, length: int) -> None:
    """Call `model.step()` now and every `length` ms, until the model sets `running` to false."""

    def steps() -> Steps:
        # Through the clock from the first, so that hand-offs of the same instant come before each step.
        yield clock.timeout(0)
        while getattr(model, "running", True):
            model.step()
            yield clock.timeout(length)

    clock.start(steps())


def forget(model: Any) -> None:
    """Mesa 3.3 numbers agents from a table keyed by model, which would keep every replication alive."""
    import mesa

    getattr(mesa.Agent, "_ids", {}).pop(model, None)
