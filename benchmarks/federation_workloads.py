"""Workloads that are all hand-offs and no model, for labfed and for HELICS. As a script, a child's main."""

import math
import sys
from functools import partial
from typing import Any, NamedTuple

from adapters.clock import Steps
from adapters.simpy_federate import SimPyFederate
from federation.contract import HandOff, Link, Records
from federation.processes import serve_child
from labfed.running.building import rare_garbage_collection

CHILD = [sys.executable, __file__]

# Milliseconds. The chain's 5,000 hand-offs take a week, as a lab's might. PHOLD's lookahead is a tenth of its mean hop.
GAP, LOOKAHEAD, MEAN_HOP = 120_000, 100, 1000


class Workload(NamedTuple):
    links: list[Link]
    setups: dict[str, dict[str, Any]]
    end: int


def chain(hand_offs: int) -> Workload:
    """The first federate sends at distinct times, the second passes each on, and the third takes it."""
    links = [Link("a", "b", LOOKAHEAD), Link("b", "c", LOOKAHEAD)]
    setups = {
        "a": {"name": "a", "to": ["b"], "phold": False, "starts": hand_offs},
        "b": {"name": "b", "to": ["c"], "phold": False, "starts": 0},
        "c": {"name": "c", "to": [], "phold": False, "starts": 0},
    }
    return Workload(links, setups, (hand_offs + 1) * GAP)


def phold(federates: int, hand_offs: int, tokens_each: int = 16) -> Workload:
    """Tokens hop at random round a ring, each to one of the next three federates: with four, to any other."""
    names = [f"f{number:03}" for number in range(federates)]
    setups: dict[str, dict[str, Any]] = {
        name: {
            "name": name,
            "to": [names[(place + step) % federates] for step in (1, 2, 3)],
            "phold": True,
            "tokens": list(range(place * tokens_each + 1, (place + 1) * tokens_each + 1)),
        }
        for place, name in enumerate(names)
    }
    links = [Link(name, to, LOOKAHEAD) for name in names for to in setups[name]["to"]]
    return Workload(links, setups, hand_offs * MEAN_HOP // (federates * tokens_each))


def hop(token: int, receivers: list[str]) -> tuple[int, str, int]:
    """The token's next value, its receiver and its delay beyond the lookahead. Order plays no part."""
    token = (token * 6364136223846793005 + 1442695040888963407) % 2**64
    wait = -math.log(1 - (token >> 40) / 2**24) * (MEAN_HOP - LOOKAHEAD)
    return token, receivers[(token >> 24) % len(receivers)], int(wait)


class Relay(SimPyFederate):
    def __init__(self, setup: dict[str, Any]) -> None:
        super().__init__(setup["name"], dict.fromkeys(setup["to"], LOOKAHEAD))
        self.receivers = setup["to"]
        self.phold = setup["phold"]
        self.times: list[int] = []
        self.tokens: list[int] = []
        for token in setup.get("tokens", []):
            self.clock.call_at(0, partial(self.pass_on, token))
        self.clock.start(self.start_tokens(setup.get("starts", 0)))

    def start_tokens(self, count: int) -> Steps:
        for token in range(count):
            self.pass_on(token)
            yield self.clock.timeout(GAP)

    def on_hand_off(self, hand_off: HandOff, payload: int) -> None:
        self.times.append(self.clock.now)
        self.tokens.append(payload)
        self.pass_on(payload)

    def pass_on(self, token: int) -> None:
        if self.phold:
            token, receiver, wait = hop(token, self.receivers)
            self.send(receiver, "token", token, after=wait)
        elif self.receivers:
            self.send(self.receivers[0], "token", token)

    def finish(self) -> Records:
        return {"times": self.times, "tokens": self.tokens}


if __name__ == "__main__":
    with rare_garbage_collection():
        serve_child(Relay)
