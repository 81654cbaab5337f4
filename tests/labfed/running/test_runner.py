import psutil
import pytest
from polars.testing import assert_frame_equal

import labfed
from labfed.running.runner import Runner

LAB = {"unit": "chemistry", "stations": {"m": {"type": "single", "run": "10 min"}}, "tests": {"t": {"route": ["m"]}}}
BENCH = {
    "start": "2026-01-05",
    "duration": "1 day",
    "replications": 3,
    "federates": {"wards": {"unit": "source", "streams": {"s": {"rate": "3/h", "tests": ["t"]}}}, "lab": LAB},
    "links": [{"from": "wards", "to": "lab"}],
}
# Each day of the run takes a tenth of a second, so one replication would take over a minute.
SLOW = """
import time
from labfed import DAY, Unit

class Slow(Unit):
    def set_up(self):
        self.clock.process(self.days())

    def pathway(self, specimen):
        yield self.clock.timeout(0)

    def days(self):
        while True:
            yield self.clock.timeout(DAY)
            time.sleep(0.1)
"""


class Stop(Exception):
    pass


def test_figures_come_back_in_memory_and_are_those_of_a_stored_run_on_any_workers(load, run, tmp_path, monkeypatch):
    quick, slow = load(BENCH), load(BENCH, "federates.lab.stations.m.run=15 min")
    wanted = [(slow, 3), (quick, 1), (quick, 3), (quick, 3)]
    monkeypatch.chdir(tmp_path)
    with Runner(4, jobs=1) as alone, Runner(4, jobs=2) as cores:
        figures = alone.figures(wanted)
        assert_frame_equal(figures, cores.figures(wanted))
    assert not list(tmp_path.iterdir())
    work = figures.filter(subject="m", metric="work")
    assert work.select("place", "replication").rows() == [(0, 3), (1, 1), (2, 3), (3, 3)]
    assert (work["value"] * 60).to_list() == pytest.approx([15, 10, 10, 10])
    assert_frame_equal(figures.filter(place=2).drop("place"), run(BENCH).tables["figures"].filter(replication=3))


@pytest.mark.parametrize("jobs", [1, 2])
def test_progress_rises_to_the_total(jobs):
    told = []
    labfed.run(BENCH, jobs=jobs, progress=lambda done, total: told.append((done, total)))
    assert (told[0], told[-1]) == ((0, 3), (3, 3))
    assert told == sorted(told)
    told.clear()
    study = {"scenario": BENCH, "variants": {"busier": {"scale_demand": 1.5}}}
    labfed.run_study(study, replications=2, jobs=jobs, progress=lambda done, total: told.append((done, total)))
    assert (told[0], told[-1]) == ((0, 4), (4, 4))


@pytest.mark.parametrize("how", [{"jobs": 1}, {"jobs": 2}, {"deploy": "processes"}])
def test_an_exception_in_progress_cancels_a_replication_under_way(tmp_path, how):
    (tmp_path / "slow.py").write_text(SLOW)
    changes = {"duration": "1000 days", "run_ahead": "1 day", "federates.lab": {"unit": f"{tmp_path / 'slow.py'}:Slow"}}
    calls, before = [], set(psutil.Process().children(recursive=True))

    def stop_soon(done, total):
        calls.append(done)
        if len(calls) == 4:
            raise Stop

    with pytest.raises(Stop):
        labfed.run(BENCH, changes=changes, out=tmp_path / "out", progress=stop_soon, **how)
    assert calls[-1] < 1
    assert not (tmp_path / "out").exists()
    left = [each for each in set(psutil.Process().children(recursive=True)) - before if "tracker" not in _command(each)]
    assert psutil.wait_procs(left, timeout=30)[1] == []


def _command(process):
    try:
        return " ".join(process.cmdline())
    except psutil.Error:
        return ""


def test_a_cancelled_run_keeps_its_finished_replications(tmp_path):
    def stop_after_two(done, total):
        if done >= 2:
            raise Stop

    with pytest.raises(Stop):
        labfed.run(BENCH, out=tmp_path, jobs=1, progress=stop_after_two)
    told = []
    results = labfed.run(BENCH, out=tmp_path, jobs=1, report=False, progress=lambda done, _: told.append(done))
    assert told[0] == 2
    assert results.manifest["digests"] == labfed.run(BENCH, jobs=1).manifest["digests"]
