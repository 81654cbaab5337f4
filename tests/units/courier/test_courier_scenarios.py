"""The courier in scenario files, and the shipped scenarios that use it."""

import polars as pl
import pytest
from polars.testing import assert_frame_equal

TWO_LABS = """
    start: 2026-01-05
    duration: 1 day
    federates:
      sites:
        unit: source
        streams:
          bloods: {site: surgery, at: [0 min], tests: [tsh]}
          swabs: {site: surgery, at: [30 min], tests: [pcr]}
      vans:
        unit: courier
        depot: hospital
        labs: {chemistry: hospital, virology: annex}
        roads:
          - {from: hospital, to: surgery, time: 10 min, distance: 5 miles}
          - {from: hospital, to: annex, time: 5 min, distance: 800 m}
        rounds:
          north: {stops: [surgery]}
        policy: {timetable: {at: "01:00"}}
      chemistry: {unit: chemistry, stations: {a: {type: single, run: 1 min}}, tests: {tsh: {route: [a]}}}
      virology: {unit: chemistry, stations: {a: {type: single, run: 1 min}}, tests: {pcr: {route: [a]}}}
    links:
      - {from: sites, to: vans}
      - {from: vans, to: chemistry}
      - {from: vans, to: virology}
"""


def test_one_van_serves_two_labs(run):
    results = run(TWO_LABS)
    specimens = results.tables["specimens"].sort("origin")
    assert specimens["lab"].to_list() == ["chemistry", "virology"]
    assert results.minutes(specimens, "finished") == [81, 86]
    assert results.value("vans", "virology", "van_wait") == pytest.approx(40 / 60)
    assert results.value("vans", "all", "distance") == pytest.approx(16.09344 + 1.6)
    assert results.value("vans", "all", "late_departures") == 0


def test_roads_from_a_table(run, tmp_path):
    table = "From,To,Time (min),Distance (km)\nhospital,surgery,10,8\nhospital,annex,5,1\n"
    (tmp_path / "roads.csv").write_text(table, encoding="utf-8")
    results = run(TWO_LABS, f"federates.vans.roads={tmp_path / 'roads.csv'}")
    assert results.value("vans", "all", "distance") == 18


@pytest.mark.parametrize(
    ("setting", "words"),
    [
        ("rounds.north.stops=[surgry]", 'Did you mean "surgery"?'),
        ("depot=garage", 'no place "garage"'),
        ("roads.1.from=island", 'no roads lead from the depot, "hospital", to "annex"'),
        ("roads.1.to=surgery", "given twice"),
        ("roads.1.to=hospital", "ends where it begins"),
        ("roads.1.distance=null", "has no distance"),
        ("roads.1.distance=12", "not a distance"),
        ("policy=null", "never leaves"),
        ("policy={on_urgent: false}", "no van would ever leave"),
        ("policy={every: 0 min}", "below the limit"),
        ("policy={when_waiting: full}", "never full"),
        ("policy={when_waiting: 0}", "1 or more"),
        ("vans={a: {}, b: {}}", "say which van"),
        ("vans={van: {count: 0}}", "there is none"),
        ("vans={van: {driver: pat}}", 'no role "pat"'),
        ("staff={driver: 1}", "would have no effect"),
        ("rounds.north.urgent_van=taxi", 'no van "taxi"'),
        ("labs.virology=null", "no way to virology"),
    ],
)
def test_mistakes_are_refused_with_their_cure(refusal, setting, words):
    assert words in refusal(TWO_LABS, f"federates.vans.{setting}")


def test_sharing_out_the_published_demand_keeps_it_whole(load):
    def demand(name):
        offers = load(name).members["source"].parameters.offers()
        return [
            sum(offer.weekly * offer.priorities.get(priority, 0) for offer in offers)
            for priority in ("urgent", "priority", "cancer", "routine")
        ], sum(offer.weekly for offer in offers if offer.internal) / sum(offer.weekly for offer in offers)

    by_priority, internal = demand("courier-histopathology")
    assert by_priority == pytest.approx(demand("histopathology")[0])
    assert internal == pytest.approx(load("histopathology").members["histology"].parameters.reception.internal)


def test_the_hospital_is_the_same_inline_and_in_processes(run):
    short = ("warm_up=0", "duration=4 days", "follow_up=1 day", "replications=1")
    recalls = ("federates.chemistry.test_changes.tb.indeterminate=20%", "federates.clinic.recall.after=2 h")
    inline, apart = (run("hospital", *short, *recalls, f"deploy={how}") for how in ("inline", "processes"))
    assert inline.manifest["digests"] == apart.manifest["digests"]
    for name in inline.tables:
        assert_frame_equal(inline.tables[name], apart.tables[name], check_exact=True)
    specimens = apart.tables["specimens"]
    assert specimens["origin"].str.ends_with("recall1").sum() > 5
    by_van = specimens.join(apart.tables["visits"].filter(pl.col("federate") == "vans"), on="specimen", how="semi")
    assert set(by_van["lab"]) == {"histology", "chemistry"}
    assert set(by_van["site"]) == {"north_surgery", "east_surgery", "south_surgery", "community_hospital"}
    # Four dispatches a day set the pace of the cycle, not its delay of minutes.
    assert apart.manifest["federates"]["chemistry"]["effort"]["windows"] < 60
