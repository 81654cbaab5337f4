"""A test for a user's own unit."""

from federation.outcome import Outcome
from federation.wire import pack
from labfed.errors import RunError
from labfed.results.replication import Replication
from labfed.running.simulating import Simulator
from labfed.scenario.scenario import Scenario

# What is changed for each further run, and what it means if the records then differ.
_TRIALS = [
    ({}, "does not repeat itself. Draw from self.streams or self.draw, and keep no state outside the unit"),
    ({"run_ahead": "1 ms"}, "depends on where windows end. Do its work in events on its clock"),
    ({"run_ahead": "7 h 13 min"}, "depends on where windows end. Do its work in events on its clock"),
    ({"deploy": "processes"}, "differs in a process of its own. Sort any set before you loop over it"),
]


def check_ready_units(scenario: Scenario) -> None:
    """See `labfed.check_units`. The scenario must be ready to run."""
    scenario = scenario.changed({"deploy": "inline", "run_ahead": "520 weeks"})
    try:
        first = _outcome(scenario)
        Replication.of(scenario, 1, first, 0)
        for changes, fault in _TRIALS:
            if name := _first_to_differ(first, _outcome(scenario.changed(changes))):
                raise AssertionError(f'federate "{name}" {fault}.')
    except RunError as error:
        raise AssertionError(str(error)) from None


def _outcome(scenario: Scenario) -> Outcome:
    with Simulator(scenario) as simulator:
        return simulator.outcome(1)


def _first_to_differ(one: Outcome, other: Outcome) -> str | None:
    # A fault spreads downstream with the hand-offs, so the sender of the first that differs is to blame.
    for ours, theirs in zip([*one.hand_offs, None], [*other.hand_offs, None], strict=False):
        if ours != theirs:
            return min((each for each in (ours, theirs) if each), key=lambda each: (each.sent, each.sender)).sender
    return next((name for name in sorted(one.records) if pack(one.records[name]) != pack(other.records[name])), None)
