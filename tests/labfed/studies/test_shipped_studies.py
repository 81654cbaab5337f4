"""Shortened copies. docs/findings.md has the figures of the whole studies."""

import polars as pl
import pytest

from labfed.api import store_study
from labfed.scenario.overrides import Overrides
from labfed.studies.study import Study, study_document


def shortened(name, folder, replications, *settings, without=()):
    document = study_document(name)
    for variant in without:
        document = document.with_value(("variants", variant), None)
    study = Study(document, Overrides(replications=replications, settings=settings))
    return store_study(study, folder, jobs=1)


@pytest.fixture(scope="module")
def extra_staff(tmp_path_factory):
    # QC, the runner-up, stands for the other roles.
    others = ["booking_in", "bms", "cutup", "processing", "staining", "scanning", "histopathologist"]
    periods = ["warm_up=0", "duration=12 days", "follow_up=6 days"]
    return shortened("extra-staff", tmp_path_factory.mktemp("staff"), 6, *periods, without=others)


@pytest.fixture(scope="module")
def courier(tmp_path_factory):
    periods = ["warm_up=0", "duration=2 days", "follow_up=1 day"]
    return shortened("courier-batching", tmp_path_factory.mktemp("vans"), 1, *periods)


def test_extra_staff_finds_microtomy_best(extra_staff):
    best = extra_staff.comparison.row(0, named=True)
    assert (best["variant"], best["metric"], best["rank"]) == ("microtomy", "lab_turnaround", 1)
    assert best["ci_high"] < 0


def test_five_processors_are_overloaded_and_eight_are_not(tmp_path):
    grid = ["grid.processors.values=[5, 8]", "grid.runs=null", "baseline=processors=8"]
    results = shortened("tissue-processors", tmp_path, 1, *grid, "warm_up=1 week", "duration=2 weeks", "follow_up=0")
    assert [variant["overloaded"] for variant in results.manifest["variants"]] == [[], ["histology: processor"]]
    (warning,) = (warning for warning in results.warnings if "overloaded" in warning)
    assert warning.startswith("processors=5: histology: processor is overloaded")


@pytest.mark.parametrize(("study", "variant"), [("extra_staff", "microtomy"), ("courier", "one_round")])
def test_each_specimen_keeps_its_type_blocks_slides_and_task_times(request, study, variant):
    results = request.getfixturevalue(study)
    runs = [results.variant(name) for name in (results.manifest["baseline"], variant)]
    assert not runs[0].tables["stages"].equals(runs[1].tables["stages"])
    collected = [
        run.tables["specimens"].filter(lab="histology").select("specimen", "priority", "collected") for run in runs
    ]
    assert collected[0].sort("specimen").equals(collected[1].sort("specimen"))
    ours, theirs = (run.tables["cases"].sort("specimen") for run in runs)
    common = set(ours["specimen"]) & set(theirs["specimen"])
    assert len(common) > 0.9 * len(ours) > 500
    assert {"type", "blocks", "slides", "task_hours"} <= set(ours.columns)
    assert ours.filter(pl.col("specimen").is_in(common)).equals(theirs.filter(pl.col("specimen").is_in(common)))


def test_courier_batching_splits_each_change_exactly(courier):
    assert not [warning for warning in courier.warnings if "never measured" in warning]
    names = [variant["name"] for variant in courier.manifest["variants"] if variant["paired"]]
    assert len(names) >= 7
    for lab in ("histology", "chemistry"):
        for name in names[1:]:
            parts = [
                courier.difference(name, lab, "all", f"turnaround_{part}")[0]
                for part in ("van_wait", "travel", "in_lab")
            ]
            assert sum(parts) == pytest.approx(courier.difference(name, lab, "all", "turnaround")[0], abs=1e-6)
    # One round a day drives a third as far as three.
    three, one = (courier.variant(name).value("vans", "all", "distance") for name in ("three_rounds", "one_round"))
    assert one == pytest.approx(three / 3)
    assert list(courier.variant("poisson").manifest["federates"]) == ["arrivals", "chemistry", "histology"]
