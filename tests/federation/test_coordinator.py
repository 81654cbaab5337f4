"""Random federations, against one global event list."""

import random
from heapq import heappop, heappush
from itertools import count

import networkx
from hypothesis import given, settings
from hypothesis import strategies as st

from federation.contract import NEVER, HandOff, Link, Reply
from federation.coordinator import Coordinator
from federation.topology import Topology


class Model:
    """What it does next hangs on all that it has seen, so one event out of order changes the rest."""

    def __init__(self, name, links, seed, period):
        self.name, self.links, self.period = name, links, period
        self.random = random.Random(f"{seed}{name}")
        self.first_events = [self.random.randrange(12) for _ in range(self.random.randrange(4))]
        self.seen = []

    def react(self, now, what):
        """The times of new events of its own, and what it sends."""
        self.seen.append((now, what))
        draw = random.Random(f"{self.random.random()}{now}{what}")
        if len(self.seen) > 25:
            return [], []
        events = [now + draw.choice([0, 1, 1, 5]) for _ in range(draw.choice([0, 0, 1]))]
        sent = self.next_departure(now) + draw.choice([0, 0, 0, 7])
        outbox = [
            HandOff(self.name, to, "x", sent, sent + delay + draw.choice([0, 0, 1, 4]), draw.randbytes(2))
            for to, delay in self.links.items()
            for _ in range(draw.choice([0, 1, 1, 2]))
        ]
        return events, outbox

    def next_departure(self, now):
        return -(-now // self.period) * self.period


class Windowed:
    def __init__(self, model):
        self.model = model
        self.order = count()
        self.events = sorted((time, 1, next(self.order), "own") for time in model.first_events)

    def advance(self, inbox, until):
        assert all(hand_off.due < until for hand_off in inbox)
        for hand_off in inbox:
            heappush(self.events, (hand_off.due, 0, next(self.order), hand_off))
        outbox = []
        while self.events and self.events[0][0] < until:
            now, _, _, what = heappop(self.events)
            events, sent = self.model.react(now, what)
            outbox += sent
            for time in events:
                heappush(self.events, (time, 1, next(self.order), "own"))
        promise = self.model.next_departure(until) if self.model.period > 1 else 0
        return Reply(outbox, self.events[0][0] if self.events else NEVER, promise)


def by_one_event_list(topology, models, end):
    graph = networkx.DiGraph([link[:2] for link in topology.links if link.delay == 0])
    graph.add_nodes_from(topology.names)
    turn = {name: place for place, name in enumerate(networkx.topological_sort(graph))}
    order, events, all_sent = count(), [], []
    for name, model in models.items():
        for time in model.first_events:
            heappush(events, (time, turn[name], 1, "", next(order), name, "own"))
    while events and events[0][0] < end:
        now, *_, name, what = heappop(events)
        own, outbox = models[name].react(now, what)
        all_sent += outbox
        for time in own:
            heappush(events, (time, turn[name], 1, "", next(order), name, "own"))
        for each in outbox:
            heappush(events, (each.due, turn[each.receiver], 0, name, next(order), each.receiver, each))
    return sorted(all_sent, key=lambda each: (each.sent, each.sender)), [e[-1] for e in events if e[2] == 0]


def by_windows(topology, models, end, run_ahead, shuffle):
    coordinator = Coordinator(topology, end, run_ahead)
    federates = {name: Windowed(model) for name, model in models.items()}
    replies = []
    while not coordinator.done:
        for name, inbox, until in coordinator.grants():
            assert until <= min(end, coordinator.reached + run_ahead)
            before = len(models[name].seen)
            replies.append((name, federates[name].advance(inbox, until)))
            assert until == 0 or len(models[name].seen) > before, "a window with nothing in it"
        assert replies, "deadlock"
        shuffle.shuffle(replies)
        for _ in range(shuffle.randint(1, len(replies))):
            name, reply = replies.pop()
            coordinator.accept(name, *reply)
    return coordinator.outcome(dict.fromkeys(models, {}), dict.fromkeys(models, 0.0), 0.0)  # noqa: RUF024


@st.composite
def topologies(draw):
    names = draw(st.permutations("abcdefgh"))[: draw(st.integers(1, 8))]
    ends = st.integers(0, len(names) - 1)
    pairs = draw(st.lists(st.tuples(ends, ends), unique=True, min_size=len(names) - 1, max_size=16))
    # Only links that lead forward in this random order may be instant, so no cycle is.
    delays = [draw(st.sampled_from([0, 0, 1, 3, 9] if a < b else [1, 1, 2, 9])) for a, b in pairs]
    return Topology(names, [Link(names[a], names[b], d) for (a, b), d in zip(pairs, delays, strict=True)])


@settings(max_examples=400, derandomize=True, deadline=None)
@given(
    topologies(),
    st.lists(st.sampled_from([1, 1, 4, 10]), min_size=8, max_size=8),
    st.integers(0, 10**6),
    st.sampled_from([60, 20, 9, 1, 0]),
    st.sampled_from([NEVER, 40, 9, 2, 1]),
)
def test_windows_give_the_order_of_one_global_event_list(topology, periods, seed, end, run_ahead):
    def models():
        return {
            name: Model(name, topology.links_from(name), seed, period)
            for name, period in zip(topology.names, periods, strict=False)
        }

    expected, found = models(), models()
    sent, in_transit = by_one_event_list(topology, expected, end)
    outcome = by_windows(topology, found, end, run_ahead, random.Random(seed))
    assert {name: m.seen for name, m in found.items()} == {name: m.seen for name, m in expected.items()}
    assert outcome.hand_offs == sent
    assert sorted(outcome.in_transit) == sorted(in_transit)


def first_windows(links, replies, run_ahead=NEVER):
    coordinator = Coordinator(Topology(replies, [Link(*link) for link in links]), 1000, run_ahead)
    for name, _, _ in coordinator.grants():
        coordinator.accept(name, [], *replies[name])
    return coordinator, {name: until for name, _, until in coordinator.grants()}


def test_a_window_reaches_as_far_as_is_safe_through_an_idle_federate():
    _, windows = first_windows([("a", "b", 5), ("b", "c", 7)], {"a": (10, 0), "b": (NEVER, 0), "c": (0, 0)})
    assert windows == {"a": 1000, "c": 22}


def test_a_promise_lengthens_the_receivers_window():
    _, windows = first_windows([("a", "b", 0), ("b", "c", 7)], {"a": (10, 0), "b": (NEVER, 300), "c": (0, 0)})
    assert windows["c"] == 307


def test_a_sender_waits_at_the_run_ahead_limit_for_a_slow_receiver():
    coordinator, windows = first_windows([("a", "b", 1)], {"a": (0, 0), "b": (0, 0)}, run_ahead=100)
    reached = []
    while "a" in windows:  # b never replies
        reached.append(windows["a"])
        coordinator.accept("a", [], windows["a"], 0)
        windows = {name: until for name, _, until in coordinator.grants()}
    assert reached == [25, 50, 75, 100]
