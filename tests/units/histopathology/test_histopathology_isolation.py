import numpy as np
import pytest

from labfed.errors import InputError
from labfed.running.simulating import Simulator
from labfed.studies.study import load_study
from units.kernel.ledger import unpacked


def time_to_empty(records):
    (hours,) = unpacked(records["tables"])["observations"]["value"]
    return hours


def test_embedding_400_blocks_takes_the_work_divided_by_the_staff():
    variants = load_study("embedding").variants
    standard_scores = []
    for staff, variant in zip((2, 3, 4, 5), variants, strict=True):
        simulator = Simulator(variant.scenario)
        # Other replications for each, since the same ones would meet the same blocks.
        hours = np.array([time_to_empty(simulator.outcome(100 * staff + n).records["histology"]) for n in range(40)])
        assert hours.mean() == pytest.approx(10 / staff, rel=0.01)
        # A symmetric PERT has the variance (high - low)² / 28.
        sd = np.sqrt(400 * (60**2 + 20**2) / 28) / 3600 / staff
        standard_scores += list((hours - hours.mean()) / sd)
    assert np.std(standard_scores, ddof=4) == pytest.approx(1, abs=0.17)  # three standard errors


def test_shifts_count_unless_ignored_and_the_run_stops_when_the_lab_is_empty(bare):
    changes = {"qc.check": "30 min", "staff.qc_staff": [{"from": "09:00", "to": "10:00", "count": 2}]}
    isolate = {"specimens": 6, "from": "qc", "to": "qc"}
    assert time_to_empty(bare(None, changes | {"isolate": isolate}).records) == 24 + 9.5
    lab = bare(None, changes | {"isolate": isolate | {"ignore_shifts": True}})
    assert time_to_empty(lab.records) == 1.5
    assert lab.tables["resources"].filter(resource="qc_staff")["rostered"].sum() == 3
    assert set(lab.tables["specimens"]["outcome"]) == {"taken_out"}


@pytest.mark.parametrize(
    ("first", "last", "minutes"),
    [("embedding", "embedding", 1), ("cooling", "trimming", 6), ("trimming", "microtomy", 12), ("qc", "reporting", 0)],
)
def test_any_stretch_of_steps_can_be_isolated(bare, first, last, minutes):
    times = {"processing.embedding": 1, "processing.cooling": 2, "processing.trimming": 4, "microtomy.larges.time": 8}
    changes = {key: f"{time} min" for key, time in times.items()}
    lab = bare(None, changes | {"isolate": {"specimens": 1, "type": "pool", "from": first, "to": last}})
    assert time_to_empty(lab.records) * 60 == pytest.approx(minutes)


def test_the_last_specimen_is_cut_short_to_give_exactly_the_blocks_asked_for(bare):
    lab = bare(None, {"cutup.large_blocks": 4, "isolate": {"blocks": 10, "type": "large", "from": "embedding"}})
    assert lab.tables["cases"]["blocks"].to_list() == [4, 4, 2]


def test_work_left_over_gives_a_warning_and_no_time(run, bare_scenario):
    scenario = bare_scenario(None, {"qc.check": "2 h", "isolate": {"specimens": 1, "from": "qc"}}, duration="1 h")
    results = run(scenario.document.data)
    assert results.value("histology", "all", "time_to_empty") is None
    assert any("were not finished" in warning for warning in results.warnings)


@pytest.mark.parametrize(("warm_up", "busy", "warned"), [("0 h", [2], False), ("1 day", [], True)])
def test_a_warm_up_hides_the_work_and_a_warning_says_so(run, bare_scenario, warm_up, busy, warned):
    scenario = bare_scenario(None, {"qc.check": "2 h", "isolate": {"specimens": 1, "from": "qc"}}, duration="1 day")
    results = run(scenario.document.data, f"warm_up={warm_up}")
    assert results.value("histology", "all", "time_to_empty") == 2
    assert results.summary.filter(subject="qc_staff", metric="busy")["mean"].to_list() == busy
    assert any("Set warm_up to 0 days" in warning for warning in results.warnings) == warned


def test_isolated_steps_take_no_arrivals(bare_scenario):
    with pytest.raises(InputError, match="source"):
        bare_scenario([0], {"isolate": {"specimens": 1}})
