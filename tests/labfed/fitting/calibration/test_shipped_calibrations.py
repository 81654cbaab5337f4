import pytest

from labfed.fitting.calibration.file import read_calibration, wanted_by
from labfed.fitting.calibration.lookup import SHIPPED, stored_for
from labfed.reading import shipped
from labfed.scenario.scenario import load_scenario

CURE = "Remake the shipped calibrations: see docs/coarse.md."
LABS = ("histopathology", "chemistry")


def test_every_shipped_lab_has_one_that_was_made_from_it():
    used = set()
    for scenario in map(load_scenario, shipped.names()):
        for name, member in scenario.members.items():
            if member.unit in LABS and scenario.demand(name) and not member.written.get("hot_start"):
                path = next(stored_for(scenario, name), None)
                assert path and path.parent == SHIPPED, f"{scenario.name}: {name} has changed. {CURE}"
                assert wanted_by(scenario, name) <= read_calibration(path).file.fit.covered(), CURE
                used.add(path)
    assert used == set(SHIPPED.glob("*.yaml"))


@pytest.mark.parametrize(("scenario", "lab"), [("courier-histopathology", "histology"), ("chemistry", "chemistry")])
def test_they_still_follow_the_detailed_labs(run, scenario, lab):
    """One replication, so this has the wider tolerance. benchmarks/coarse_errors.py measures the narrow ones."""
    settings = ("replications=1", "deploy=inline")
    detailed, coarse = run(scenario, *settings), run(scenario, *settings, f"federates.{lab}.use=coarse")
    for metric in ("time_in_lab", "time_in_lab_p90", "lab_turnaround", "throughput"):
        assert coarse.value(lab, "all", metric) == pytest.approx(detailed.value(lab, "all", metric), rel=0.1), CURE
    upstream = [results.tables["visits"].remove(federate=lab) for results in (detailed, coarse)]
    assert upstream[0].equals(upstream[1])
    assert coarse.tables["handoffs"].equals(detailed.tables["handoffs"])
    assert not [warning for warning in coarse.warnings if "calibrat" in warning]


def test_the_shipped_studies_run_coarse_or_are_refused(cli):
    refused = cli("study", "extra-staff", "--use", "histology=coarse")
    assert refused.returncode == 2 and "cannot feel" in refused.stderr
    coarse = ("--use", "histology=coarse", "--use", "chemistry=coarse", "--replications", 1, "--jobs", 1)
    short = ("--set", "warm_up=0", "--set", "duration=2 days", "--set", "follow_up=2 days", "--deploy", "inline")
    fewer = [f"--set=variants.{name}=null" for name in ("two_rounds", "three_earlier", "every_90_min", "full_or_3_h")]
    done = cli("study", "courier-batching", *coarse, *short, *fewer, "--no-report")
    assert done.returncode == 0, done.stderr


def test_the_report_gives_the_known_error(cli, tmp_path):
    done = cli("run", "lcms-bench", "--use", "chemistry=coarse", "--replications", 1, "--out", "out")
    assert "the shipped calibration lcms-bench.chemistry.yaml" in done.stderr + done.stdout
    assert "on runs that its calibration did not use" in (tmp_path / "out/report.html").read_text(encoding="utf-8")
