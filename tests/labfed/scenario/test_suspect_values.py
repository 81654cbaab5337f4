"""Scenarios that could be read otherwise than their authors meant."""

import pytest

from labfed.reading import shipped
from labfed.scenario.suspect_values import doubts_of

VANS = """\
start: 2026-01-05
duration: 1 day
federates:
  sites:
    unit: source
    streams:
      mill: {at: [1 h], tests: [tsh]}
      ward: {at: [1 h], tests: [tsh]}
  vans:
    unit: courier
    depot: hospital
    roads: [{from: hospital, to: mill, time: 10 min}]
    rounds: {north: {stops: [mill]}}
    policy: {at: [2 h]}
  lab:
    unit: chemistry
    stations: {analyser: {type: single, run: 2 min}}
    tests: {tsh: {route: [analyser]}}
links:
  - {from: sites, to: vans}
  - {from: vans, to: lab}
  - {from: sites, to: lab}
"""
OTHERS = """\
start: 2026-01-05
duration: 1 day
federates:
  porters:
    unit: transit
    base: ward
    wards: [ward]
    corridors: [{from: ward, to: scan, time: 1 min}]
    facilities: {scan: {treatment: 5 min}}
    orderlies: 1
    patients: {booked: {to: scan, at: times.csv}}
  cytology:
    unit: cytology
    levels: {senior: {skill: 1}}
    pathologists: {A: {level: senior, roster: 1}}
    samples: {fluid: {time: 5 min}}
    call_outs: {time: 5 min, at: times.csv}
  clinic:
    unit: clinic
    staff: {nurse: 1}
    services: {shot: {staff: nurse, time: 5 min}}
    visitors: {workers: {services: [shot], at: times.csv}}
"""


@pytest.fixture
def others(tmp_path):
    (tmp_path / "times.csv").write_text("when\n2025-01-05 09:00\n2026-01-05 09:00\n2026-01-06 00:00\n")
    return OTHERS


@pytest.mark.parametrize("name", shipped.names("scenario"))
def test_a_shipped_scenario_raises_no_doubt(load, name):
    assert doubts_of(load(name)) == []


def test_a_misspelt_site_does_not_skip_the_van_in_silence(load, run, cli):
    assert doubts_of(load(VANS)) == []
    misspelt = VANS.replace("mill: {at", "mil: {at")
    doubts = doubts_of(load(misspelt))
    assert len(doubts) == 3
    assert "the link sites → vans" in doubts[0]
    assert doubts[2].startswith('vans: no specimens go by van from the stop "mill".')
    assert set(doubts) <= set(run(misspelt).manifest["warnings"])
    assert "no specimens go by van" in " ".join(cli("check", "bench.yaml").stdout.split())


def test_results_use_only_a_link_from_the_lab_straight_back(load):
    assert doubts_of(load(VANS + "  - {from: lab, to: sites, delay: 1 h}\n")) == []
    by_van = VANS.replace("to: lab}", "to: lab, delay: 1 min}") + "  - {from: lab, to: vans}\n"
    (doubt,) = doubts_of(load(by_van))
    assert "the link lab → vans" in doubt


def test_a_delay_into_a_courier_is_refused_however_it_is_spelt(refusal):
    text = VANS.replace("unit: courier", "unit: Courier").replace("to: vans}", "to: vans, delay: 1 h}")
    assert "a link into a courier has no delay" in refusal(text)


def test_two_ways_that_meet_before_the_lab_need_a_choice(refusal):
    names = ("left", "right", "reception")
    links = [("sites", "left"), ("sites", "right"), ("left", "reception"), ("right", "reception"), ("reception", "lab")]
    scenario = {
        "start": "2026-01-05",
        "duration": "1 day",
        "federates": {name: {"external": True} for name in (*names, "lab")}
        | {"sites": {"unit": "source", "streams": {"a": {"at": ["1 h"], "lab": "lab"}}}},
        "links": [{"from": sender, "to": receiver} for sender, receiver in links],
    }
    assert "could go by left, reception or by right, reception" in refusal(scenario)


def test_every_unit_tells_of_listed_times_outside_the_run(run, others):
    results = run(others)
    told = [warning.split(":")[0] for warning in results.manifest["warnings"] if "2 of the times listed" in warning]
    assert told == ["clinic", "cytology", "porters"]
    assert results.value("porters", "booked", "transits") == results.value("cytology", "all", "call_outs") == 1
    assert results.value("clinic", "all", "attendances") == 1
    warnings = run(VANS.replace("[2 h]", "[2 h, 2025-01-05 10:00]")).manifest["warnings"]
    assert "vans: 1 of the times listed for north lie outside the run and are left out." in warnings


@pytest.mark.parametrize("key", ["porters.patients.booked", "cytology.call_outs"])
def test_a_rate_that_would_fill_the_memory_is_refused(refusal, others, key):
    assert "Check the units of the rates" in refusal(others, f"federates.{key}.rate=100/s")


def test_hours_that_confine_nothing_are_pointed_out(load):
    (doubt,) = doubts_of(load(VANS.replace("at: [2 h]", 'timetable: {at: "12:00"}, hours: {days: mon-fri}')))
    assert "hours do not confine" in doubt


def test_an_instrument_s_calibration_is_not_taken_for_a_file(load, refusal):
    assert "as its maintenance" in refusal(VANS, "federates.lab.calibration=15 min")
    assert load(VANS, "federates.lab.calibration=lab.yaml").file.federates["lab"].calibration == "lab.yaml"


@pytest.mark.parametrize(
    ("key", "written", "inside", "outside"),
    [
        ("staff.clerk.exceptions", "[{dates: %s, count: 0}]", "2026-01-01 to 2026-01-05", "2026-01-01 to 2026-01-04"),
        ("stations.analyser.exceptions", "[{dates: %s, count: 0}]", "2026-01-05", "2026-01-06"),
        ("stations.analyser.exceptions", "[{dates: %s, count: 0}]", "23 h to 30 h", "24 h to 30 h"),
        ("stations.analyser.breakdowns", "{repair: 1 h, at: [%s]}", "2026-01-05", "2025-01-05 09:00"),
        ("stations.analyser.maintenance", "[{every: 1 day, time: 1 h, first: %s}]", "2025-01-05", "2062-01-05"),
        ("holidays", "[%s]", "2026-12-25", "2025-12-25"),
    ],
)
def test_dates_that_the_run_never_meets_are_pointed_out(load, key, written, inside, outside):
    def doubts(dates):
        clerk = "federates.lab.staff.clerk={count: 1}"
        found = doubts_of(load(VANS, clerk, f"federates.lab.{key}={written % dates}"))
        return [doubt for doubt in found if "outside the run" in doubt]

    assert doubts(inside) == []
    (doubt,) = doubts(outside)
    assert doubt.startswith(f"lab: under {key}")
    assert "(2026-01-05 to 2026-01-05) and changes nothing. Check the year." in doubt
