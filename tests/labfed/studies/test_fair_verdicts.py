"""No variant wins, and no target is met, through work that it leaves unfinished or rejects."""

import math

import numpy as np
import polars as pl
import pytest

import labfed
from labfed.presenting.findings import findings_of
from labfed.presenting.terminal.comparison import show_study

TURNAROUND = {"federate": "lab", "subject": "all", "metric": "turnaround"}
SLOW = "federates.lab.stations.incubator.hands_off"


def lab(streams, stations, tests, staff=None, **keys):
    unit = {"unit": "chemistry", "stations": stations, "tests": tests, "staff": staff or {}}
    federates = {"wards": {"unit": "source", "streams": streams}, "lab": unit}
    links = [{"from": "wards", "to": "lab"}]
    return {"start": "2026-01-05", "replications": 5, "federates": federates, "links": links, **keys}


def with_cultures(share="4%", rest="96%", **keys):
    return lab(
        {"blood": {"rate": "3/h", "tests": {"potassium": rest, "culture": share}}},
        {
            "analyser": {"type": "single", "run": "exponential(5) min"},
            "incubator": {"type": "manual", "hands_off": "lognormal(7, 4) days"},
        },
        {
            "potassium": {"route": ["analyser"], "target": "4 h"},
            "culture": {"route": ["incubator"], "target": "14 days"},
        },
        **{"duration": "2 weeks", "follow_up": "3 days"} | keys,
    )


def spoiling():
    weekdays = {"days": "mon-fri", "from": "08:00", "to": "16:00"}
    return lab(
        {"blood": {"rate": weekdays | {"rate": "5/h"}, "tests": {"potassium": "80%", "acth": "20%"}}},
        {
            "bench": {"type": "single", "run": "exponential(4) min"},
            "fridge": {"type": "storage", "orders": {"days": "mon-fri", "at": "09:00"}},
            "assay": {"type": "batch", "run": "3 h"},
        },
        {
            "potassium": {"route": ["bench"], "target": "4 h"},
            "acth": {"route": ["bench", "fridge", "assay"], "days": "mon-fri", "target": "4 days", "stability": "74 h"},
        },
        duration="2 weeks",
        follow_up="2 weeks",
    )


def study(scenario, variants, **keys):
    return labfed.run_study({"scenario": scenario, "variants": variants, **keys}, jobs=1)


def judged(results, **figure):
    rows = results.comparison.filter(**TURNAROUND | figure)
    return {name: (rank, verdict) for name, rank, verdict in rows.select("variant", "rank", "verdict").rows()}


def test_cultures_that_never_finish_are_not_best(capsys):
    results = study(with_cultures(), {"slower": {SLOW: "lognormal(21, 12) days"}})
    assert results.difference("slower", *TURNAROUND.values())[2] < 0
    assert judged(results)["slower"] == (None, "not comparable")
    assert judged(results, subject="potassium")["slower"][1] == "identical"
    assert judged(results, metric="within_target")["slower"][1] in ("worse", "not comparable")
    finding = results.manifest["findings"][0]
    assert all(words in finding for words in ("cannot be ranked", "more of culture unfinished", "follow_up: auto"))
    assert any("of culture" in warning for warning in results.warnings)
    show_study(findings_of(results))
    assert "unfinished  rejected" in capsys.readouterr().out


def test_an_automatic_follow_up_finds_the_true_difference():
    results = study(with_cultures(follow_up="auto"), {"slower": {SLOW: "lognormal(21, 12) days"}})
    _, low, high = results.difference("slower", *TURNAROUND.values())
    assert low < 0.04 * 14 * 24 < high
    assert judged(results) == {"baseline": (1, "baseline"), "slower": (2, "worse")}
    assert set(results.comparison.filter(**TURNAROUND)["unfinished"]) == {0}
    culture = results.variant("baseline").summary.filter(subject="culture", metric="turnaround").row(0, named=True)
    assert culture["ci_low"] < 7 * 24 < culture["ci_high"]


def test_a_weekly_run_that_spoils_tubes_is_not_ranked_and_meets_no_target():
    headline = {"figure": "lab/turnaround", "target": "5 h"}
    results = study(spoiling(), {"weekly": {"federates.lab.tests.acth.days": "mon"}}, headline=headline)
    row = results.comparison.filter(**TURNAROUND, variant="weekly").row(0, named=True)
    assert (row["ci_high"] < 0, row["mean"] < 5, row["rejected"] > 40) == (True, True, True)
    assert (row["rank"], row["verdict"]) == (None, "not comparable")
    assert "weekly rejects more of acth" in results.manifest["findings"][0]
    assert results.manifest["headline"][0]["standings"] == {"baseline": "missed", "weekly": "unclear"}
    # A rejected test misses its target, so that share needs no guard.
    assert judged(results, metric="within_target")["weekly"] == (2, "worse")


def test_a_baseline_that_spoils_tubes_does_not_make_its_cure_look_worse():
    weekly = {"federates.lab.tests.acth.days": "mon"}
    results = study(spoiling(), {"daily": {"federates.lab.tests.acth.days": "mon-fri"}}, base=weekly)
    assert judged(results)["daily"] == (None, "not comparable")
    assert judged(results, metric="rejected")["daily"] == (1, "better")


def test_of_two_that_beat_the_baseline_the_one_that_rejects_less_ranks_first():
    scenario = with_cultures("0%", "100%")
    scenario["federates"]["lab"] = {"unit": "coarse", "turnaround": "exponential(6) h", "rejected": "10%"}
    variants = {
        "quick": {"federates.lab.turnaround": "exponential(2) h"},
        "cured": {"federates.lab.turnaround": "exponential(4) h", "federates.lab.rejected": "0%"},
    }
    results = study(scenario, variants)
    assert judged(results) == {"cured": (1, "better"), "quick": (2, "better"), "baseline": (3, "baseline")}
    assert "Beside cured, quick rejects more" in results.manifest["findings"][0]


def test_a_few_that_never_finish_in_either_variant_stop_a_verdict():
    scenario = with_cultures("0.5%", "99.5%", duration="3 days", follow_up="1 h")
    quicker = {SLOW: "300 days", "federates.lab.stations.analyser.run": "1 min"}
    results = study(scenario, {"quicker": quicker}, base={SLOW: "30 days"})
    assert judged(results)["quicker"] == (None, "not comparable")
    assert judged(results, subject="potassium")["quicker"] == (1, "better")


def test_the_ordinary_few_at_the_end_of_a_run_stop_nothing():
    scenario = with_cultures("0%", "100%", follow_up=0)
    results = study(scenario, {"quicker": {"federates.lab.stations.analyser.run": "exponential(4) min"}})
    assert judged(results)["quicker"] == (1, "better")


def test_an_overloaded_variant_is_still_worse():
    results = study(with_cultures("0%", "100%"), {"slow": {"federates.lab.stations.analyser.run": "40 min"}})
    assert judged(results) == {"baseline": (1, "baseline"), "slow": (2, "worse")}


def test_a_site_whose_specimens_never_arrive_does_not_raise_a_share():
    base = {"warm_up": 0, "duration": "2 days", "follow_up": "11 days"}
    none = {
        "federates.vans.policy": {"timetable": {"days": "sun", "at": ["23:00"]}},
        "federates.vans.holidays": ["2026-01-11"],
    }
    results = study("courier-histopathology", {"no_vans": none}, base=base, replications=3)
    assert judged(results, federate="histology")["no_vans"] == (None, "not comparable")
    assert judged(results, federate="histology", metric="within_7_days")["no_vans"] == (2, "worse")


def test_a_clinic_that_turns_people_away_does_not_have_better_waits():
    base = {"warm_up": 0, "duration": "3 weeks", "follow_up": "1 day"}
    impatient = {f"federates.clinic.visitors.{group}.patience": "1 min" for group in visitors_of("flu-campaign")}
    results = study(
        "flu-campaign",
        {"impatient": impatient},
        base=base,
        replications=3,
        headline={"figure": "clinic/visitor_wait", "target": "5 min"},
    )
    assert results.difference("impatient", "clinic", "all", "visitor_wait")[2] < 0
    assert judged(results, federate="clinic", metric="visitor_wait")["impatient"] == (None, "not comparable")
    assert results.manifest["headline"][0]["standings"] == {"baseline": "met", "impatient": "unclear"}


def visitors_of(name):
    return labfed.load_scenario(name).members["clinic"].parameters.visitors


def rare_test(**keys):
    """M/M/1 at 4 and 5 an hour, so every turnaround is exponential with a mean of an hour."""
    streams = {"common": {"rate": "3.97/h", "tests": "common"}, "rare": {"rate": "5/week", "tests": "rare"}}
    tests = {name: {"route": ["analyser"], "target": "4 h"} for name in streams}
    periods = {"warm_up": "2 days", "duration": "1 week", "follow_up": "2 days"}
    return lab(streams, {"analyser": {"type": "single", "run": "exponential(12) min"}}, tests, **periods | keys)


def test_a_few_specimens_that_all_met_their_target_prove_neither_it_nor_a_precision():
    keys = {"precision": {"within": "0.2%", "max_replications": 10}}
    results = study(rare_test(), {}, headline={"figure": "lab/rare/within_target", "target": "99.5%"}, **keys)
    row = results.summary.filter(subject="rare", metric="within_target").row(0, named=True)
    assert row["ci_low"] < 1 - math.exp(-4) < row["ci_high"] <= 1
    assert results.manifest["headline"][0]["standings"] == {"baseline": "unclear"}
    assert (results.manifest["replications"], results.manifest["precision"]["met"]) == (10, False)


def test_a_rare_tests_percentile_is_that_of_all_its_specimens():
    results = labfed.run(rare_test(replications=300))
    row = results.summary.filter(subject="rare", metric="turnaround_p90").row(0, named=True)
    assert row["ci_low"] < math.log(10) < row["ci_high"] < 3
    tests = results.tables["tests"].filter("measured", test="rare")
    hours = (tests["finished"] - tests["collected"]).dt.total_milliseconds() / 3_600_000
    assert row["mean"] == pytest.approx(np.quantile(hours, 0.9, method="hazen"), rel=1e-6)
    own = results.tables["figures"].filter(subject="rare", metric="turnaround_p90")["value"].mean()
    assert own < row["ci_low"], "the mean of each replication's percentile is what was wrong"


@pytest.mark.parametrize(
    ("breakdowns", "exact"), [(None, True), ({"between": "exponential(900) days", "repair": "1 day"}, False)]
)
def test_no_variance_meets_a_target_and_a_precision_only_without_chance(breakdowns, exact):
    station = {"type": "single", "run": "10 min"} | ({"breakdowns": breakdowns} if breakdowns else {})
    scenario = lab(
        {"listed": {"at": ["1 h", "2 h"], "tests": "tsh"}},
        {"a": station},
        {"tsh": {"route": ["a"], "target": "1 h"}},
        duration="1 day",
    )
    headlines = [{"figure": "lab/turnaround", "target": "1 h"}, {"figure": "lab/within_target", "target": "95%"}]
    results = study(scenario, {}, headline=headlines, precision={"within": "1 min", "max_replications": 8})
    assert len(set(results.manifest["digests"]["baseline"])) == 1
    assert [one["standings"]["baseline"] for one in results.manifest["headline"]] == ["met" if exact else "unclear"] * 2
    assert (results.manifest["precision"]["met"], results.manifest["replications"]) == (exact, 5 if exact else 8)
    rows = results.summary.filter(pl.col("metric").is_in(["within_target", "rejected"]), subject="all")
    assert list(rows["ci_low"] == rows["ci_high"]) == [exact] * 2


def test_a_coarse_labs_error_is_in_the_interval():
    one_round = {"federates.vans.policy": {"timetable": {"days": "mon-fri", "at": ["17:00"]}}}
    base = {"federates.histology.use": "coarse"}
    results = study("courier-histopathology", {"one_round": one_round}, base=base, replications=3)
    checks = results.variant("baseline").manifest["federates"]["histology"]["presentation"]["known_errors"]
    errors = [check["mean"][1] - check["mean"][0] for check in checks]
    margin = max(abs(error - errors[0]) for error in errors)
    difference, low, _ = results.difference("one_round", "histology", "all", "turnaround")
    assert margin < difference - low < margin + 3
    travel, low, _ = results.difference("one_round", "histology", "all", "turnaround_van_wait")
    assert travel - low < 0.5
    assert any("error of its calibration" in finding for finding in results.manifest["findings"])


def test_a_share_is_not_won_by_tests_that_the_follow_up_is_too_short_to_judge():
    scenario = with_cultures("30%", "70%", duration="3 days", follow_up="1 day")
    base = {SLOW: "6.5 days", "federates.lab.tests.potassium.target": "10 min"}
    worse = {SLOW: "20 days", "federates.lab.stations.analyser.run": "1 min"}
    results = study(scenario, {"worse": worse}, base=base, headline={"figure": "lab/within_target", "target": "95%"})
    assert results.difference("worse", "lab", "all", "within_target")[1] > 0
    assert judged(results, metric="within_target")["worse"] == (None, "not comparable")
    assert results.manifest["headline"][0]["standings"]["worse"] == "unclear"
    assert judged(results, subject="potassium", metric="within_target")["worse"] == (1, "better")


def test_to_reject_as_many_but_the_slowest_is_not_better():
    """Each side loses about e^-3 of its tubes: one in transport, the other after its own slow step."""
    stations = {
        "way": {"type": "manual", "hands_off": "exponential(1) min"},
        "gate": {"type": "manual", "hands_on": "1 s"},
        "slow": {"type": "manual", "hands_off": "lognormal(60, 120) min"},
        "end": {"type": "manual", "hands_on": "1 s"},
    }
    test = {"route": list(stations), "stability": "3 min", "stable_until": "gate"}
    scenario = lab(
        {"blood": {"rate": "10/h", "tests": "t"}}, stations, {"t": test}, duration="3 days", follow_up="auto"
    )
    slower = {
        "federates.lab.stations.slow.hands_off": "lognormal(66, 132) min",
        "federates.lab.tests.t": {"route": list(stations), "stability": "4 h"},
    }
    results = study(scenario, {"slower": slower})
    assert results.difference("slower", "lab", "all", "turnaround")[2] < 0
    assert "to hide a difference" in results.manifest["findings"][0]
    assert judged(results)["slower"] == (None, "not comparable")


def test_a_machine_whose_breakdowns_no_replication_met_is_not_better():
    breakdowns = {"between": "exponential(600) days", "repair": "6 days"}
    fragile = {
        "federates.lab.stations.analyser": {"type": "single", "run": "exponential(3) min", "breakdowns": breakdowns}
    }
    keys = {"precision": {"within": "10 min"}, "headline": {"figure": "lab/turnaround", "target": "20 min"}}
    results = study(with_cultures("0%", "100%", duration="2 days"), {"fragile": fragile}, **keys)
    assert results.variant("fragile").value("lab", "analyser", "time_repair") == 0
    assert judged(results)["fragile"] == (None, "not comparable")
    assert results.manifest["headline"][0]["standings"] == {"baseline": "met", "fragile": "unclear"}
    assert not results.manifest["precision"]["met"]
    assert any("analyser breaks down too rarely" in warning for warning in results.warnings)


def test_a_slower_variant_is_not_better_because_the_baseline_rejects_the_quick_work():
    scenario = with_cultures("10%", "90%", duration="3 days", follow_up="9 days")
    spoilt = {"route": ["analyser"], "target": "4 h", "stability": "1 s"}
    slower = {SLOW: "8 days", "federates.lab.tests.potassium.stability": None}
    results = study(
        scenario,
        {"slower": slower},
        base={
            SLOW: "7 days",
            "federates.lab.tests.potassium": spoilt,
            "federates.lab.stations.analyser.run": "exponential(15) min",
        },
    )
    assert results.difference("slower", "lab", "all", "turnaround")[2] < 0
    assert judged(results)["slower"] == (None, "not comparable")
    assert "baseline rejects more of potassium" in results.manifest["findings"][0]
    assert judged(results, subject="culture")["slower"] == (2, "worse")


def test_a_difference_in_a_rare_tests_percentile_carries_its_warning():
    quicker = {"federates.lab.stations.analyser.run": "exponential(3) min"}
    results = study(rare_test(), {"quicker": quicker}, headline="lab/rare/turnaround_p90")
    assert "too few" in results.comparison.filter(variant="quicker")["warning"][0]
    assert "less sure than its interval says" in results.manifest["findings"][0]
