"""Small federates for the tests, each made from a plain setup. Run as a script, this is a child's main."""

import os
import random
import subprocess
import sys
import time
from functools import partial
from pathlib import Path

from adapters.simpy_federate import SimPyFederate
from federation.contract import HandOff, Link
from federation.inline import run_inline
from federation.limits import Limits
from federation.processes import LocalFederation, serve_child
from federation.topology import Topology

MINUTE = 60_000
CHILD = [sys.executable, __file__]


class Scripted(SimPyFederate):
    """Does each `[time, action, *arguments]` of its script, and notes all that it sees."""

    def __init__(self, setup):
        super().__init__(setup["name"], setup["links"])
        self.seen = []
        self.records = {"seen": self.seen}
        self.promised = setup.get("promise", 0)
        self.pause = setup.get("pause", 0)
        self.random = random.Random(f"{setup.get('seed')} {self.name}")
        for at, action, *arguments in setup.get("script", []):
            if at is None:
                getattr(self, action)(*arguments)
            else:
                self.clock.call_at(at, partial(getattr(self, action), *arguments))

    def advance(self, inbox, until):
        time.sleep(self.pause) if self.pause else None
        return super().advance(inbox, until)

    def on_hand_off(self, hand_off, payload):
        self.seen.append([self.now, hand_off.sender, payload])

    def promise(self):
        return self.promised

    def finish(self):
        return self.records

    def note(self):
        self.seen.append([self.now, "own", None])

    def post(self, receiver, due, payload=None):
        self.send(receiver, "note", payload, after=due - self.now - self.links[receiver])

    def post_many(self, receiver, count, size=0):
        for number in range(count):
            self.send(receiver, "note", [number, "x" * size] if size else number)

    def forge(self, *fields):
        self._outbox._sent.append(HandOff(*fields))

    def chatter(self):
        for receiver in self.links:
            self.send(receiver, "note", self.random.random(), after=self.random.randrange(3) * MINUTE)
        self.clock.call_at(self.now + self.random.randrange(1, 4) * MINUTE, self.chatter)

    def keep_whole_number_keys(self):
        self.records["counts"] = {1: 2}

    def keep_numpy(self):
        import numpy

        self.records["values"] = (numpy.int64(1), numpy.arange(2))
        self.forge(self.name, "b", numpy.str_("note"), numpy.int64(self.now), numpy.int64(MINUTE), b"\x07")

    def compute(self, seconds):
        until = time.monotonic() + seconds
        while time.monotonic() < until:
            pass

    def sleep(self, seconds):
        time.sleep(seconds)

    def loop_for_ever(self):
        while True:
            try:
                sum(range(100))
            except Exception:
                continue

    def touch(self, path):
        Path(path).touch()

    def start_helper(self, path):
        helper = subprocess.Popen([sys.executable, "-c", "import time; time.sleep(60)"])
        Path(path).write_text(str(helper.pid), encoding="utf-8")

    def fail(self):
        raise KeyError("no such bench")

    def exit(self):
        sys.exit(3)

    def signal_itself(self, number):
        os.kill(os.getpid(), number)


def arrange(links, federates):
    """The topology and setups for `{name: script or setup}`."""
    topology = Topology(federates, [Link(*link) for link in links])
    setups = {
        name: {"name": name, "links": topology.links_from(name)}
        | (given if isinstance(given, dict) else {"script": given})
        for name, given in federates.items()
    }
    return topology, setups


def inline(links, federates, end=100 * MINUTE, progress=None, **limits):
    topology, setups = arrange(links, federates)
    builders = {name: partial(Scripted, setup) for name, setup in setups.items()}
    return run_inline(topology, builders, end, Limits(**limits), progress)


def in_processes(links, federates, end=100 * MINUTE, progress=None, **limits):
    topology, setups = arrange(links, federates)
    with LocalFederation(topology, CHILD, Limits(**limits)) as federation:
        return federation.run(setups, end, progress)


def results(outcome):
    return outcome.records, outcome.hand_offs, outcome.in_transit


def chatter(seed):
    """A ring of three that send at random."""
    links = [("a", "b", 0), ("b", "c", MINUTE), ("c", "a", 2 * MINUTE)]
    return links, {name: {"script": [[0, "chatter"]], "seed": seed} for name in "abc"}


if __name__ == "__main__":
    serve_child(Scripted)
