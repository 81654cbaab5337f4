from datetime import datetime
from itertools import pairwise

import networkx as nx
import polars as pl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from units.lab.ledger import unpacked
from units.parameters.unit import Offer
from units.setting import Setting
from units.transit.unit import Transit

MIN = 60_000
POLICIES = ["nearest-free", "first-there", "milp"]


def ways(*corridors):
    return [{"from": start, "to": end, "time": f"{time} min"} for start, end, time in corridors]


def stream(ward, *minutes, kind="booked", **more):
    return {"from": ward, "to": "scan", "at": [f"{at} min" for at in minutes], "kind": kind, "returns": 0} | more


class Day:
    """By default: near -2- base -10- far, with the scanner 4 from the base. Times are minutes."""

    def __init__(self, end=300, seed=1, warm_up=0, **parameters):
        usual = {
            "corridors": ways(("base", "near", 2), ("base", "far", 10), ("base", "scan", 4)),
            "base": "base",
            "wards": ["near", "far"],
            "facilities": {"scan": {"treatment": "30 min"}},
            "orderlies": 1,
        }
        setting = Setting("transit", datetime(2026, 1, 5), end * MIN, warm_up * MIN, seed=seed)
        unit = Transit(Transit.Parameters.model_validate(usual | parameters), setting)
        self.parameters = unit.parameters
        unit.engine.tracing = True
        unit.advance([], setting.end)
        self.tables = {name: pl.DataFrame(columns) for name, columns in unpacked(unit.finish()["tables"]).items()}
        self.story = [str(line) for line in unit.engine.trace]

    def minutes(self, column):
        return [None if time is None else time / MIN for time in self.tables["transits"][column]]

    def seen(self, metric):
        return self.tables["observations"].filter(metric=metric)["value"].to_list()

    def resource(self, name, column):
        return round(self.tables["resources"].filter(resource=name)[column].sum() * 60, 6)


def worked_case(policy, **more):
    """At minute 20, orderly 1 is free and 10 from the ward; orderly 2 ends a job 2 later, 3 from the ward."""
    return {
        "policy": policy,
        "corridors": ways(("base", "ward", 10), ("base", "first", 1), ("first", "scan", 21), ("scan", "ward", 3))
        + ways(("ward", "lab", 6)),
        "base": "base",
        "wards": ["first", "ward"],
        "facilities": {"scan": {"treatment": "30 min"}},
        "orderlies": 2,
        "notice": "0 min",
        # The quickest way from "first" is by the base and the ward: 1 there, then 7 + 14.
        "pick_up": "7 min",
    } | more


@pytest.mark.parametrize(("policy", "there"), [("nearest-free", 10), ("first-there", 5), ("milp", 5)])
@pytest.mark.parametrize("kind", ["booked", "emergency"])
def test_one_orderly_is_free_and_another_nearly_so(policy, there, kind):
    day = Day(**worked_case(policy), patients={"a": stream("first", 0), "b": stream("ward", 20, kind=kind)})
    assert day.minutes("arrived")[0] == 22
    assert day.minutes("picked_up")[1] == 20 + there


def specimen_case(policy, times):
    transit = worked_case(policy, patients={"a": stream("first", 0)}, specimens={"labs": {"lab": "lab"}})
    lab = {"stations": {"bench": {"type": "single", "run": "1 min"}}, "tests": {"tsh": {"route": ["bench"]}}}
    return {
        "format": 1,
        "name": "Specimens",
        "start": "2026-01-05",
        "duration": "2 h",
        "replications": 1,
        "federates": {
            "wards": {"unit": "source", "streams": {"ward": {"at": times, "tests": ["tsh"]}}},
            "porters": {"unit": "transit"} | transit,
            "lab": {"unit": "chemistry"} | lab,
        },
        "links": [
            {"from": "wards", "to": "porters", "delay": "0 min"},
            {"from": "porters", "to": "lab", "delay": "0 min"},
        ],
    }


def test_specimens_reach_the_lab_and_share_a_trip(run):
    results = run(specimen_case("first-there", ["20 min", "24 min", "26 min"]))
    visits = results.tables["visits"].filter(federate="lab").sort("specimen")
    # The third just misses the trip. Its orderly is back from the lab at 37, and the other could be there at 36.
    assert [(time.hour * 60 + time.minute) - 20 for time in visits["entered"]] == [11, 11, 22]


@pytest.mark.parametrize("policy", ["nearest-free", "first-there"])
def test_an_emergency_pre_empts_an_empty_move_whose_request_keeps_its_place(policy):
    patients = {"a": stream("far", 0), "b": stream("far", 1), "e": stream("near", 3, kind="emergency")}
    day = Day(policy=policy, notice="0 min", patients=patients)
    assert day.story[:17] == [
        "0 scheduled: filed transit (a/1)",
        "0 booking desk dispatch: assigned transit (a/1, orderly 1)",
        "0 lodge control: started empty move (orderly 1)",
        "1 scheduled: filed transit (b/1)",
        "3 scheduled: filed emergency transit (e/1)",
        "3 emergency desk dispatch: released transit (a/1)",
        "3 emergency desk dispatch: interrupted empty move (orderly 1)",
        "3 emergency desk dispatch: assigned emergency transit (e/1, orderly 1)",
        "3 lodge control: started empty move (orderly 1)",
        "8 scheduled: finished empty move (orderly 1)",
        "8 emergency desk control: started emergency transit (orderly 1)",
        "14 scheduled: finished emergency transit (orderly 1)",
        "14 booking desk dispatch: assigned transit (a/1, orderly 1)",
        "14 lodge control: started empty move (orderly 1)",
        "28 scheduled: finished empty move (orderly 1)",
        "28 booking desk control: started transit (orderly 1)",
        "42 scheduled: finished transit (orderly 1)",
    ]
    assert day.seen("emergency_response") == [5 / 60]


@pytest.mark.parametrize("policy", POLICIES)
def test_a_booked_patient_comes_as_the_window_opens_and_goes_back_after_treatment(policy):
    day = Day(policy=policy, pick_up="3 min", drop_off="1 min", patients={"a": stream("near", 0, returns=1)})
    assert day.minutes("picked_up") == [16, 74]
    assert day.minutes("arrived") == [25, 83]
    assert (day.seen("on_time"), day.seen("lateness"), day.seen("return_wait")) == ([1], [0], [4 / 60])
    assert sum(day.seen("empty_walking")) * 60 == pytest.approx(2 + 4 + 4 + 2)
    assert day.resource("orderly", "busy") == (2 + 10) + (4 + 10)


def test_a_quick_pick_up_never_brings_a_patient_too_early():
    day = Day(3000, pick_up="uniform(0, 10) min", patients={"a": stream("near", *range(0, 2900, 100))})
    early = [at - came for at, came in zip(day.minutes("appointment"), day.minutes("arrived"), strict=True)]
    assert max(early) == 15 and 10 <= min(early) < 14


def test_an_escorted_transit_waits_for_the_nurse_and_others_pass_it():
    day = Day(
        notice="0 min",
        nurses={"far": [{"from": "01:00", "to": "05:00"}]},
        patients={"a": stream("near", 0, nurse=1), "b": stream("near", 5)},
    )
    assert day.minutes("picked_up") == [72, 7]
    assert day.tables["transits"]["crew"].to_list() == ["orderly 1 + far nurse 1", "orderly 1"]
    assert day.tables["activities"].filter(person="far nurse 1").row(-1, named=True)["to"] == "far"


def test_dated_exceptions_and_overtime():
    roster = {
        "shifts": [{"from": "00:00", "to": "02:00"}],
        "exceptions": [{"dates": "0 h to 110 min", "change": -1}],
    }
    day = Day(notice="0 min", orderlies=roster, patients={"a": stream("far", 0, 1)})
    assert day.minutes("arrived") == [134, None]
    assert [day.resource("orderly", column) for column in ("rostered", "busy", "overtime")] == [10, 10, 14]
    assert (day.seen("on_time"), day.seen("lateness")) == ([0, 0], [134 / 60, 299 / 60])
    assert day.seen("transits_unfinished") == [1]


def test_when_staff_fall_from_two_to_one_the_next_job_waits_for_both():
    roster = [{"from": "00:00", "to": "05:00"}, {"from": "00:00", "to": "00:04"}]
    day = Day(notice="0 min", orderlies=roster, patients={"a": stream("near", 0, 2), "b": stream("far", 1)})
    assert day.minutes("picked_up") == [2, 11, 25 + 6]


def test_with_no_answer_from_the_solver_the_second_policy_decides_and_it_is_counted(monkeypatch):
    monkeypatch.setattr("units.transit.unit.optimise", lambda *_: None)
    day = Day(**worked_case("milp"), patients={"a": stream("first", 0), "b": stream("ward", 20)})
    assert day.minutes("picked_up")[1] == 25
    assert set(day.seen("milp_fallback_share")) == {1}


def test_a_solver_that_is_allowed_no_search_really_does_fall_back():
    patients = {"a": stream("near", 0, 1, 2), "b": stream("far", 0, 3)}
    day = Day(policy="milp", orderlies=2, milp={"max_nodes": 0}, patients=patients)
    assert 1 in day.seen("milp_fallback_share")
    assert None not in day.minutes("arrived")


def busy_day(policy, seed, orderlies=3, rate=5, end=300):
    patients = {
        "booked": {"to": "scan", "rate": f"{rate}/h", "nurse": 0.3},
        "rushed": {"to": "scan", "rate": "2/h", "nurse": 0.5, "kind": "emergency"},
    }
    return Day(
        end,
        seed,
        policy=policy,
        corridors=RING,
        orderlies=[{"count": 1}, {"from": "00:30", "to": "03:00", "count": orderlies, "breaks": "01:30-01:45"}],
        nurses={"near": 1, "far": [{"from": "01:00", "to": "02:00"}]},
        pick_up="exponential(3) min",
        drop_off="uniform(0, 2) min",
        milp={"max_jobs": 3},
        patients=patients,
    )


RING = ways(("base", "near", 2), ("base", "far", 7), ("base", "scan", 4), ("far", "scan", 5))


@settings(derandomize=True, deadline=None, max_examples=20)
@given(st.sampled_from(POLICIES), st.integers(1, 1000), st.integers(0, 4), st.integers(1, 8))
def test_nobody_is_in_two_activities_or_two_places(policy, seed, orderlies, rate):
    graph = nx.Graph([(way["from"], way["to"], {"weight": int(way["time"][0]) * MIN}) for way in RING])
    day = busy_day(policy, seed, orderlies, rate)
    for (person,), rows in day.tables["activities"].sort("start").group_by("person"):
        spells = rows.to_dicts()
        assert spells[0]["from"] == ("base" if "orderly" in person else person.split()[0])
        for before, after in pairwise(spells):
            assert before["end"] <= after["start"]
            assert before["to"] == after["from"]
        fixes = [(row["end"], row["to"]) for row in spells if row["to"] in graph]
        for (left, here), (came, there) in pairwise([(0, spells[0]["from"]), *fixes]):
            assert came - left >= nx.shortest_path_length(graph, here, there, "weight")
    for (_,), legs in day.tables["transits"].drop_nulls("picked_up").group_by("transit"):
        for out, back in pairwise(legs.to_dicts()):
            assert out["arrived"] < back["picked_up"] and out["to"] == back["from"]


@settings(derandomize=True, deadline=None, max_examples=20)
@given(st.sampled_from(POLICIES), st.integers(1, 1000), st.integers(1, 3))
def test_every_transit_is_done_in_the_end(policy, seed, orderlies):
    hours = {"from": "00:00", "to": "01:30"}
    patients = {
        "booked": {"to": "scan", "rate": hours | {"rate": "5/h"}, "nurse": 0.4},
        "rushed": {"to": "scan", "rate": hours | {"rate": "3/h"}, "nurse": 0.5, "kind": "emergency"},
    }
    more = {"orderlies": orderlies, "nurses": {"far": 1}, "milp": {"max_jobs": 3}, "corridors": RING}
    day = Day(1400, seed, policy=policy, pick_up="exponential(3) min", patients=patients, **more)
    assert None not in day.minutes("arrived")


def test_all_policies_meet_the_same_patients():
    def patients(day):
        outward = day.tables["transits"].filter(pl.col("kind") != "return")
        return outward.select("transit", "from", "requested").rows()

    first, second = busy_day("nearest-free", 4), busy_day("first-there", 4, orderlies=1)
    assert patients(first) == patients(second)
    assert first.minutes("arrived") != second.minutes("arrived")


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"wards": ["first", "ward", "annexe"]}, 'no corridor leads to this ward: no place "annexe"'),
        (
            {"corridors": ways(("base", "first", 1), ("first", "scan", 1), ("ward", "lab", 1))},
            'the ward "ward" cannot be reached from the base "base"',
        ),
        ({"patients": {"a": stream("first", 0, nurse=1)}}, "need a nurse, and there is none"),
        ({"patients": {"a": stream("frist", 0)}}, 'Did you mean "first"'),
        ({"orderlies": 0}, "never rostered"),
        ({"orderlies": 5000}, "the limit is 200"),
    ],
)
def test_mistakes_are_named(refusal, change, message):
    scenario = specimen_case("milp", ["0 min"])
    scenario["federates"]["porters"] |= change
    assert message in refusal(scenario)


def test_the_shipped_scenario_is_the_same_over_zeromq(run):
    short = ["duration=12 h", "follow_up=1 h", "replications=1", "federates.hospital.policy=milp"]
    inline, apart = run("patient-transit", *short), run("patient-transit", *short, "deploy=processes")
    assert inline.tables.keys() == apart.tables.keys() >= {"transits", "activities", "visits"}
    assert all(table.equals(apart.tables[name]) for name, table in inline.tables.items())
    assert inline.value("hospital", "all", "milp_decisions") > 50
    assert inline.value("hospital", "all", "milp_fallback_share") <= 0.05


def test_the_estimated_load_is_what_a_busy_orderly_carries():
    """Overloaded, an orderly goes from one job straight to the next, so utilisation is the load of what is done."""
    patients = {"a": {"to": "scan", "rate": "6/h", "returns": 0}}
    day = Day(end=3000, patients=patients, pick_up="2 min")
    each = 3000 / sum(time is not None for time in day.minutes("arrived"))
    needed, available = day.parameters.workloads([])["orderly"]
    assert (needed / available) == pytest.approx(6 * (10 + 2 + 10) / 60)
    assert each == pytest.approx(22, rel=0.1)


def test_the_estimated_load_has_specimens_share_their_trips():
    parameters = Day(end=1, specimens={"labs": {"lab": "scan"}, "within": "30 min"}).parameters
    offer = Offer("a", "near", (), 2 * 168, {"routine": 1.0}, {(): 1.0}, "lab")
    # At two an hour, a trip takes the one that called it and one more; it walks 6 min there and 6 back.
    assert parameters.workloads([offer])["orderly"].needed == pytest.approx(168 * 12 / 60)


def test_a_nurse_s_overtime_is_not_hidden_by_an_idle_nurse_of_another_ward():
    # The orderly reaches "near" at 2 and the scanner at 8. Its nurse is off at 3; the other has nothing to do.
    nurses = {"near": {"from": "00:00", "to": "00:03"}, "far": 1}
    day = Day(notice="0 min", nurses=nurses, patients={"a": stream("near", 0, nurse=1)})
    assert [day.resource("nurse", column) for column in ("rostered", "busy", "overtime")] == [303, 3, 5]


def test_an_orderly_s_overtime_is_not_hidden_by_one_who_is_done_sooner_than_expected():
    # Both set off at 0, and one is off at 1. Pick-ups take 0 or 60 minutes, so either may be done first.
    roster = [{"from": "00:00", "to": "05:00"}, {"from": "00:00", "to": "00:01"}]
    keys = {"notice": "0 min", "orderlies": roster, "pick_up": "empirical(0, 60) min"}
    done_last = set()
    for seed in range(8):
        day = Day(seed=seed, patients={"a": stream("near", 0), "b": stream("far", 0)}, **keys)
        near, far = day.minutes("arrived")
        done_last.add(near > far)
        assert day.resource("orderly", "overtime") == near - 1
    assert done_last == {True, False}


def test_an_idle_orderly_goes_off_duty_before_one_who_runs_late():
    # The second orderly takes the patient of minute 1, and is expected to be done at 1 + 2 + 30 + 6.
    roster = [{"from": "00:00", "to": "05:00"}, {"from": "00:00", "to": "00:50"}]
    keys = {"notice": "0 min", "orderlies": roster, "pick_up": "empirical(0, 60) min"}
    days = [Day(seed=seed, patients={"a": stream("near", 0, 1)}, **keys) for seed in range(8)]
    late = [day for day in days if day.minutes("arrived") == [8, 69]]
    assert late and all(day.resource("orderly", "overtime") == 0 for day in late)
    patients = {"a": stream("near", 0, 1), "b": stream("near", 55)}
    days = [Day(seed=seed, patients=patients, **keys) for seed in range(8)]
    assert {day.minutes("picked_up")[2] for day in days if day.minutes("arrived")[:2] == [8, 69]} == {69 + 6}
