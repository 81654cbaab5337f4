"""A small lab is calibrated for real, and the coarse form is held against the detailed one on other seeds."""

import shutil

import polars as pl
import pytest

from labfed.errors import InputError
from labfed.fitting.calibration.calibrating import calibrate
from labfed.fitting.calibration.file import read_calibration
from labfed.fitting.preparing import swapped, swapped_variants
from labfed.results.replication import digest_of
from labfed.running.simulating import Simulator
from labfed.scenario.scenario import load_scenario

# Quick tests queue for a busy analyser. Slow ones wait for Wednesday's run, and spoil if not spun within 5 h.
BENCH = {
    "start": "2026-01-05",
    "warm_up": "1 week",
    "duration": "3 weeks",
    "follow_up": "10 days",
    "replications": 2,
    "federates": {
        "wards": {
            "unit": "source",
            "streams": {
                "day": {
                    "rate": {"days": "mon-fri", "from": "08:00", "to": "16:00", "rate": "200/week"},
                    "tests": {"quick": "70%", "quick + slow": "10%", "slow": "20%"},
                },
                "night": {"rate": {"from": "18:00", "to": "06:00", "rate": "20/week"}, "tests": ["slow"]},
            },
        },
        "lab": {
            "unit": "chemistry",
            "staff": {"clerk": [{"days": "mon-fri", "from": "08:00", "to": "18:00"}]},
            "stations": {
                "spin": {"type": "manual", "staff": "clerk", "hands_on": "1 min"},
                "analyser": {"type": "single", "run": "14 min"},
                "fridge": {"type": "storage", "orders": {"days": "wed", "at": "09:00"}},
                "plate": {"type": "batch", "run": "3 h"},
            },
            "tests": {
                "quick": {"route": ["spin", "analyser"], "target": "1 h"},
                "slow": {"route": ["spin", "fridge", "plate"], "stability": "5 h", "stable_until": "spin"},
            },
        },
    },
    "links": [{"from": "wards", "to": "lab", "delay": "10 min"}],
}
COARSE = "federates.lab.use=coarse"
SLOWER = "federates.lab.stations.analyser.run"


@pytest.fixture(scope="module")
def made(tmp_path_factory):
    path = tmp_path_factory.mktemp("calibration") / "lab.yaml"
    calibrate(load_scenario(BENCH), "lab", runs=9, jobs=1).write(path)
    return path


@pytest.fixture
def named(made):
    return COARSE, f"federates.lab.calibration={made}"


def test_the_fit_finds_the_set_day_and_the_stability(made):
    quick, slow = read_calibration(made).file.fit.pathways
    assert (quick.tests, slow.tests) == (["quick"], ["slow"])
    assert [hours.days for hours in slow.hours] == [{2}]
    assert quick.rejection is None
    first, last = slow.rejection.by_age[0], slow.rejection.by_age[-1]
    assert (first.share, last.share) == (pytest.approx(0, abs=0.01), pytest.approx(1, abs=0.01))
    assert last.age / 3_600_000 == pytest.approx(5, abs=0.5)


def test_coarse_follows_detailed_and_leaves_upstream_alone(run, named):
    detailed, coarse = run(BENCH), run(BENCH, *named)
    for subject, metric, within in [
        ("all", "time_in_lab", 0.03),
        ("all", "time_in_lab_p90", 0.05),
        ("all", "rejected", 0.05),
        ("quick", "turnaround", 0.1),
        ("quick", "within_target", 0.1),
        ("slow", "turnaround", 0.03),
    ]:
        assert coarse.value("lab", subject, metric) == pytest.approx(detailed.value("lab", subject, metric), rel=within)
    assert coarse.tables["handoffs"].equals(detailed.tables["handoffs"])
    assert not [warning for warning in coarse.warnings if "calibrat" in warning]
    assert run(coarse.folder / "scenario.yaml").manifest["digests"] == coarse.manifest["digests"]


def test_it_feels_its_backlog(run, named):
    busier = "federates.wards.scale=1.15"
    usual = run(BENCH, *named).value("lab", "quick", "turnaround")
    detailed, coarse = (run(BENCH, busier, *level).value("lab", "quick", "turnaround") for level in ((), named))
    assert coarse > 1.15 * usual
    assert coarse == pytest.approx(detailed, rel=0.1)


def test_results_go_back_wherever_windows_end(load, named):
    scenario = swapped(load(BENCH, *named, "links.1={from: lab, to: wards, delay: 9 h}"))
    one, other = (Simulator(scenario.changed({"run_ahead": ahead})).outcome(1) for ahead in ("4 days", "11 h"))
    assert digest_of(one) == digest_of(other)
    assert sum(hand_off.kind == "result" for hand_off in one.hand_offs) == one.records["lab"]["finished"] > 900


def test_a_run_warns_of_changed_parameters_and_of_another_load(run, named):
    warnings = " ".join(run(BENCH, *named, f"{SLOWER}=15 min", "federates.wards.scale=2").warnings)
    assert "this has changed: stations.analyser.run" in warnings
    assert "outside the range that it was calibrated for" in warnings


def test_another_spelling_is_no_change(load, named):
    assert not swapped(load(BENCH, *named, f"{SLOWER}=840 s")).members["lab"].parameters.fit.warnings


def test_a_study_of_what_it_cannot_feel_is_refused(load, named):
    base = load(BENCH, *named)
    for change, message in [(SLOWER, "stations.analyser.run"), ("federates.wards.streams.day.internal", "internal")]:
        variant = base.changed({change: "9 min" if change == SLOWER else True})
        with pytest.raises(InputError, match=f'"other" differs from "base" in .*{message}.* cannot feel'):
            swapped_variants({"base": base, "other": variant})
    ready = swapped_variants({"base": base, "more": base.changed({"federates.wards.scale": 1.1})})
    assert ready["base"].members["lab"].written == ready["more"].members["lab"].written


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda text: text[: len(text) // 2], "damaged"),
        (lambda text: text.rpartition("  tests:")[0], "cut short"),
        (lambda text: text.replace('until: "wed', 'until: "thu'), "edited"),
        (lambda text: text.replace("format: 1", "format: 2"), "Upgrade labfed"),
        (lambda text: "", "damaged, or not a calibration"),
        (lambda text: "start: 2026-01-05\n", "is not a calibration"),
    ],
)
def test_a_damaged_calibration_is_refused(load, made, tmp_path, damage, message):
    (tmp_path / "bad.yaml").write_text(damage(made.read_text(encoding="utf-8")), encoding="utf-8")
    with pytest.raises(InputError, match=f"federates.lab.calibration: .*{message}"):
        swapped(load(BENCH, COARSE, f"federates.lab.calibration={tmp_path / 'bad.yaml'}"))


def test_a_calibration_saved_on_windows_is_whole(made, tmp_path):
    (tmp_path / "lab.yaml").write_text(made.read_text(encoding="utf-8"), encoding="utf-8-sig", newline="\r\n")
    assert read_calibration(tmp_path / "lab.yaml").data == read_calibration(made).data


@pytest.mark.parametrize(("scenario", "lab"), [("histopathology", "histology"), ("lcms-bench", "chemistry")])
def test_one_for_another_lab_is_refused(load, made, scenario, lab):
    with pytest.raises(InputError, match="for another lab: lab"):
        swapped(load(scenario, f"federates.{lab}.use=coarse", f"federates.{lab}.calibration={made}"))


def test_one_that_never_met_a_priority_is_refused(load, named):
    with pytest.raises(InputError, match="made without urgent slow"):
        swapped(load(BENCH, *named, "federates.wards.streams.night.priority=urgent"))


OWN_LAB = """
from labfed import Unit

class Lab(Unit):
    def pathway(self, specimen):
        yield self.clock.timeout(7_200_000)
"""
OWN_SCENARIO = """
    start: 2026-01-05
    duration: 1 week
    federates:
      wards: {unit: source, streams: {a: {rate: 5/day}}}
      lab: {unit: "own:Lab", use: coarse}
    links: [{from: wards, to: lab}]
"""


def test_any_lab_is_calibrated_on_first_use_and_kept(load, run, tmp_path, monkeypatch):
    monkeypatch.setenv("LABFED_CACHE", str(tmp_path / "cache"))
    (tmp_path / "own.py").write_text(OWN_LAB, encoding="utf-8")
    told = []
    first = swapped(load(OWN_SCENARIO), lambda done, total, _: told.append(done / total), jobs=1)
    assert told == sorted(told) and told[-1] == 1
    assert "so one was made" in first.document.notices[-1]
    assert swapped(load(OWN_SCENARIO), lambda *_: pytest.fail("calibrated again")).to_yaml() == first.to_yaml()
    visits = run(OWN_SCENARIO).tables["visits"].filter(federate="lab").drop_nulls("left")
    minutes = visits.select((pl.col("left") - pl.col("entered")).dt.total_seconds() / 60).to_series()
    assert minutes.to_list() == pytest.approx([120] * len(minutes), abs=0.2)


def test_the_command(cli, tmp_path, made):
    (tmp_path / "bench.yaml").write_text(load_scenario(BENCH).to_yaml(), encoding="utf-8")
    shutil.copy(made, tmp_path / "lab.yaml")
    assert "this file exists" in cli("calibrate", "bench.yaml", "lab", "--out", "lab.yaml").stderr
    refused = cli("calibrate", "bench.yaml", "wards")
    assert refused.returncode == 2 and "only such a lab has a coarse form" in refused.stderr
    done = cli("calibrate", "bench.yaml", "lab", "--runs", 3, "--jobs", 1)
    assert "as the scenario" in done.stdout and "demand +15%" in done.stdout
    assert read_calibration(tmp_path / "lab-coarse.yaml").file.runs == 3
