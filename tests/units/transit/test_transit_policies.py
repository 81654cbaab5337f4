import random
from itertools import permutations, product

import pytest

from units.transit.corridors import Between, Corridors
from units.transit.milp import Costs, optimise
from units.transit.policies import Assignment, Job, Snapshot, Worker, first_there, nearest_free

MIN = 60_000
COSTS = Costs(lateness=10, waiting=0.5, empty_walking=1)
SQUARE = Corridors([("a", "b", 4), ("b", "c", 4), ("c", "d", 3), ("d", "a", 3)])


def test_a_walk_takes_the_quickest_way():
    assert SQUARE.walk("a", "c") == 6
    assert [SQUARE.reached("a", "c", walked) for walked in (0, 1, 3, 5, 6)] == [
        "a",
        Between("a", 1, "d", 2),
        "d",
        Between("d", 2, "c", 1),
        "c",
    ]


def test_someone_stopped_in_a_corridor_may_turn_back():
    spot = Between("a", 1, "d", 2)
    assert SQUARE.walk(spot, "b") == 5
    assert SQUARE.reached(spot, "b", 2) == Between("a", 1, "b", 3)
    assert SQUARE.reached(spot, "c", 1) == Between("a", 2, "d", 1)


def test_of_two_corridors_between_the_same_places_the_quicker_counts():
    for corridors in permutations([("a", "b", 4), ("b", "a", 9)]):
        assert Corridors(corridors).walk("a", "b") == 4


def test_the_policies_on_one_free_and_one_busy_orderly():
    corridors = Corridors([("base", "ward", 10 * MIN), ("scan", "ward", 3 * MIN)])
    workers = [Worker("orderly", "base", 0, True), Worker("orderly", "scan", 2 * MIN, False)]
    snapshot = Snapshot([Job("ward", "scan", 0, 0, 3 * MIN)], workers, corridors.walk)
    assert nearest_free(snapshot) == [Assignment(0, (0,), 10 * MIN)]
    assert first_there(snapshot) == optimise(snapshot, COSTS, 100) == [Assignment(0, (1,), 5 * MIN)]


def random_snapshot(seed):
    draw = random.Random(seed)
    places = "abcdef"
    ends = [(place, draw.choice(places[:n])) for n, place in enumerate(places) if n] + [("a", "f")]
    corridors = Corridors([(*pair, draw.randint(MIN, 6 * MIN)) for pair in ends])
    roles = ["orderly"] * draw.randint(1, 3) + ["nurse"] * draw.randint(0, 2)
    workers = [Worker(role, draw.choice(places), draw.randint(0, 9 * MIN), False) for role in roles]
    jobs = []
    for _ in range(draw.randint(1, 4)):
        origin, destination = draw.sample(places, 2)
        ready = draw.randint(-5 * MIN, 20 * MIN)
        needs = ("orderly", "nurse") if "nurse" in roles and draw.random() < 0.4 else ("orderly",)
        duration = corridors.walk(origin, destination) + draw.randint(0, 5 * MIN)
        jobs.append(Job(origin, destination, ready, ready + draw.randint(0, 15 * MIN), duration, needs))
    return Snapshot(jobs, workers, corridors.walk)


def cost(snapshot, crews):
    """Walk through (job, crew) pairs in order, without the product's Diary."""
    state = [(worker.place, worker.free_at) for worker in snapshot.workers]
    total = 0
    for number, crew in crews:
        job = snapshot.jobs[number]
        walks = {n: snapshot.walk(state[n][0], job.origin) for n in crew}
        start = max(job.ready, *(state[n][1] + walks[n] for n in crew))
        total += COSTS.empty_walking * sum(walks.values()) + COSTS.waiting * (start - job.ready)
        total += COSTS.lateness * max(0, start - job.due)
        for n in crew:
            state[n] = job.destination, start + job.duration
    return total / MIN


def brute_force(snapshot):
    def crews(job):
        return list(product(*([n for n, w in enumerate(snapshot.workers) if w.role == r] for r in job.roles)))

    return min(
        cost(snapshot, [(n, choice[n]) for n in order])
        for choice in product(*map(crews, snapshot.jobs))
        for order in permutations(range(len(snapshot.jobs)))
    )


def test_the_milp_costs_what_brute_force_does():
    beats_greedy = 0
    for snapshot in map(random_snapshot, range(60)):
        plan = optimise(snapshot, COSTS, 10_000)
        assert sorted(each.job for each in plan) == list(range(len(snapshot.jobs)))
        found = cost(snapshot, [each[:2] for each in plan])
        assert found == pytest.approx(brute_force(snapshot), abs=1e-3)
        beats_greedy += found < cost(snapshot, [each[:2] for each in first_there(snapshot)]) - 1e-3
    assert beats_greedy > 15
