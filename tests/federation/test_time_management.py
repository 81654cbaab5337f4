"""The worked cases of time management. Times are minutes."""

import pickle

import pytest
from toy_federates import CHILD, MINUTE, arrange, chatter, in_processes, inline, results

from adapters.simpy_federate import SimPyFederate
from federation.contract import Link
from federation.errors import FederateError
from federation.inline import run_inline
from federation.limits import DAY, Limits
from federation.processes import LocalFederation
from federation.topology import Topology, ZeroDelayCycle

A_TO_B = [("a", "b", 0)]
both_ways = pytest.mark.parametrize("run", [inline, in_processes])


def note(at):
    return [at * MINUTE, "note"]


def post(at, receiver, due, payload=None):
    return [at * MINUTE, "post", receiver, due * MINUTE, payload]


def seen(outcome, name):
    return [(time / MINUTE, who) for time, who, _ in outcome.records[name]["seen"]]


def test_federates_that_run_out_of_events_finish_cleanly():
    outcome = inline([("a", "b", 1), ("b", "a", 1)], {"a": [note(10)], "b": [note(25)]})
    assert (seen(outcome, "a"), seen(outcome, "b")) == ([(10, "own")], [(25, "own")])


def test_hand_offs_due_at_or_after_the_end_are_in_transit():
    outcome = inline(A_TO_B, {"a": [post(0, "b", due) for due in (99, 100, 101)], "b": []})
    assert seen(outcome, "b") == [(99, "a")]
    assert [each.due / MINUTE for each in outcome.in_transit] == [100, 101]
    assert [outcome.effort[name]["hand_offs"] for name in "ab"] == [3, 1]


def test_a_hand_off_is_not_seen_early_when_its_sender_is_done():
    outcome = inline(A_TO_B, {"a": [post(0, "b", 10)], "b": [note(7)]})
    assert seen(outcome, "b") == [(7, "own"), (10, "a")]


def test_a_federate_with_no_events_wakes_for_a_hand_off():
    outcome = inline(A_TO_B, {"a": [post(0, "b", 30)], "b": []})
    assert seen(outcome, "b") == [(30, "a")]
    assert outcome.effort["b"]["windows"] == 1


def test_the_order_is_by_due_time_not_by_arrival_at_the_coordinator():
    federates = {"a": [post(0, "c", 8)], "b": [[0, "sleep", 1], post(0, "c", 5)], "c": []}
    outcome = in_processes([("a", "c", 0), ("b", "c", 0)], federates)
    assert seen(outcome, "c") == [(5, "b"), (8, "a")]
    assert outcome.effort["b"]["computing_seconds"] >= 1
    assert outcome.effort["c"]["waiting_seconds"] >= 1 > outcome.effort["c"]["computing_seconds"]


@both_ways
@pytest.mark.parametrize("order", ["abc", "cba"])
def test_ties_go_by_senders_name_and_then_come_own_events(run, order):
    scripts = {"a": [post(10, "c", 10)], "b": [post(0, "c", 10)], "c": [note(10)]}
    outcome = run([(name, "c", 0) for name in order if name != "c"], {name: scripts[name] for name in order})
    assert seen(outcome, "c") == [(10, "a"), (10, "b"), (10, "own")]


@pytest.mark.parametrize(("links", "path"), [(["ba", "ab", "ca"], "a → b → a"), (["cc"], "c → c")])
def test_a_zero_delay_cycle_is_refused_and_spelled_out(links, path):
    with pytest.raises(ZeroDelayCycle, match=path) as refusal:
        Topology("abc", [Link(*ends, 0) for ends in links])
    assert refusal.value.cycle == path.split(" → ")[:-1]


@pytest.mark.parametrize(
    ("links", "why"),
    [([("a", "x", 1)], "not a federate"), ([("a", "b", -1)], "negative"), (A_TO_B * 2, "twice")],
)
def test_a_bad_link_is_refused(links, why):
    with pytest.raises(ValueError, match=why):
        Topology("ab", [Link(*link) for link in links])


@both_ways
def test_sending_sooner_than_the_link_allows_names_the_federate_and_both_times(run):
    with pytest.raises(FederateError, match=r'"a".*due at day 1 00:12:00.*before day 1 00:15:00') as failure:
        run([("a", "b", 5 * MINUTE)], {"a": [post(10, "b", 12)], "b": []})
    assert pickle.loads(pickle.dumps(failure.value)).federate == "a"


def test_sending_sooner_than_promised_names_the_federate_and_both_times():
    with pytest.raises(FederateError, match=r'"a".*at day 1 00:10:00.*promised.*day 1 00:30:00'):
        inline(A_TO_B, {"a": {"script": [post(10, "b", 40)], "promise": 30 * MINUTE}, "b": []})


@pytest.mark.parametrize(
    ("fields", "why"),
    [
        (["a", "b", "note", 5, 5, b""], "had already reached"),
        (["b", "b", "note", 10, 10, b""], "no link of its own"),
        (["a", "a", "note", 10, 10, b""], "no link of its own"),
        (["a", "b", "note", 10, 10.5, b""], "whole milliseconds"),
        (["a", "b", "note", 10, 10, {"not": "bytes"}], "payload"),
    ],
)
def test_a_forged_hand_off_fails_the_run(fields, why):
    with pytest.raises(FederateError, match=f'"a".*{why}'):
        inline(A_TO_B, {"a": [[10, "forge", *fields]], "b": []})


def test_a_period_of_a_tenth_of_a_minute_fires_100_800_times_in_a_week():
    class Ticker(SimPyFederate):
        fired = 0

        def ticks(self):
            while True:
                self.fired += 1
                yield self.clock.timeout(0.1 * MINUTE)

    ticker = Ticker("a", {})
    ticker.clock.process(ticker.ticks())
    run_inline(Topology("a", []), {"a": lambda: ticker}, 7 * DAY, Limits())
    assert ticker.fired == 100_800


def test_reused_processes_give_what_a_fresh_run_gives():
    with LocalFederation(arrange(*chatter(1))[0], CHILD, Limits(run_ahead=7 * MINUTE)) as federation:
        children = federation.process_ids
        runs = [results(federation.run(arrange(*chatter(seed))[1], 100 * MINUTE)) for seed in (1, 2, 1)]
        assert federation.process_ids == children
    assert runs[0] == runs[2] == results(inline(*chatter(1))) != runs[1]


def test_an_unconnected_federate_changes_nothing():
    links, federates = chatter(1)
    alone = inline(links, federates, run_ahead=3 * MINUTE)
    joined = inline(links, {"aa": [note(n) for n in range(50)], **federates}, run_ahead=3 * MINUTE)
    del joined.records["aa"]
    assert results(joined) == results(alone)


@both_ways
def test_numpy_values_and_tuples_arrive_plain(run):
    outcome = run(A_TO_B, {"a": [[0, "keep_numpy"]], "b": []})
    assert outcome.records == {"a": {"seen": [], "values": [1, [0, 1]]}, "b": {"seen": [[MINUTE, "a", 7]]}}
    assert [type(field) for field in outcome.hand_offs[0]] == [str, str, str, int, int, bytes]
