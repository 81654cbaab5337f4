"""What users stored in format 1 must open in every later release. The files in 1/ are never edited."""

import json
import shutil
from pathlib import Path

import pytest

import labfed
from labfed.presenting.findings import findings_of
from labfed.presenting.report import draw_report


@pytest.fixture
def stored(tmp_path):
    return shutil.copytree(Path(__file__).with_name("1"), tmp_path / "stored")


@pytest.mark.parametrize("file", ["scenario.yaml", "results/scenario.yaml"])
def test_the_scenario_runs(stored, file):
    # Collected at 09:00 and 10:00; the van calls at 11:20.
    assert labfed.run(stored / file, jobs=1).value("vans", "all", "van_wait") == pytest.approx(110 / 60)


@pytest.mark.parametrize("file", ["study.yaml", "study-results/study.yaml"])
def test_the_study_runs(stored, file):
    assert labfed.run_study(stored / file, jobs=1).difference("later", "vans", "all", "van_wait")[0] == pytest.approx(1)


def test_the_calibration_stands_in_and_a_study_of_it_runs_again_from_its_folder(stored):
    (stored / "coarse.yaml").write_text(
        "extends: scenario.yaml\nfederates: {lab: {use: coarse, calibration: calibration.yaml}}\n"
    )
    study = {"scenario": str(stored / "coarse.yaml"), "variants": {"busier": {"scale_demand": 1.1}}}
    first = labfed.run_study(study, out=stored / "first", jobs=1)
    assert first.variant("baseline").manifest["federates"]["lab"]["unit"] == "coarse"
    assert "This lab is coarse" in (stored / "first" / "report.html").read_text(encoding="utf-8")
    assert labfed.run_study(stored / "first" / "study.yaml", jobs=1).comparison.equals(first.comparison)


def test_the_hot_start_runs(stored):
    assert sorted(labfed.run(stored / "hot-start.yaml").tables["forecast"]["id"]) == ["H-1", "H-2", "H-3"]


def test_the_results_open_whole(stored, cli):
    results, study = (labfed.open_results(stored / name) for name in ("results", "study-results"))
    assert results.value("vans", "all", "van_wait") == pytest.approx(110 / 60)
    assert all("replication" in results.tables[name].columns for name in results.tables)
    assert len(results.tables["specimens"]) == sum(each["created"] for each in results.manifest["conservation"])
    assert study.difference("later", "vans", "all", "van_wait")[0] == pytest.approx(1)
    for each in (results, study):
        assert each.manifest["name"] in draw_report(findings_of(each)).read_text(encoding="utf-8")
    assert cli("export", results.folder, "--to", "xlsx").returncode == 0


@pytest.mark.parametrize("file", ["scenario.yaml", "study.yaml", "calibration.yaml", "results/manifest.json"])
def test_a_newer_format_asks_for_a_newer_labfed(stored, file):
    text = (stored / file).read_text(encoding="utf-8")
    newer = json.dumps(json.loads(text) | {"format": 2}) if "json" in file else text.replace("format: 1", "format: 2")
    (stored / file).write_text(newer, encoding="utf-8")
    coarse = {"federates.lab.use": "coarse", "federates.lab.calibration": stored / "calibration.yaml"}
    with pytest.raises(labfed.InputError, match=r"format 2.*Upgrade labfed"):
        labfed.open_results(stored / "results")
        labfed.run_study(stored / "study.yaml", changes=coarse, jobs=1)
