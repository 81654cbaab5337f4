import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import psutil
import pytest

from labfed.api import store_run, store_study
from labfed.errors import InputError, RunError
from labfed.studies.results import StudyResults
from labfed.studies.study import load_study

FEWER = "variants: {fewer: {federates.lab.stations.analyser.count: 2}}\n"
posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals and limits")


def interrupt_at(count):
    def progress(done, total, awaited):
        if done >= count and done == int(done):
            raise KeyboardInterrupt

    return progress


def stored(folder):
    return len(list(folder.glob("unfinished/*/[0-9]*/facts.json")))


class Start:
    """A progress display that notes how much was done already."""

    done = None

    def __call__(self, done, total, awaited):
        self.done = done if self.done is None else self.done


def test_results_do_not_depend_on_jobs_or_on_interruptions(compare, same_results):
    text = "variants: {fewer: {federates.lab.stations.analyser.count: 2}, poisson: {arrivals: poisson}}\n"
    text += "precision: {within: 1 s, max_replications: 7}"
    whole = compare(text)
    with pytest.raises(KeyboardInterrupt):
        compare(text, out="broken", progress=interrupt_at(7))
    assert same_results(compare(text, out="broken", jobs=2, progress=(start := Start())), whole)
    assert start.done == 7


def test_a_changed_scenario_is_never_reused(compare, same_results, tmp_path):
    with pytest.raises(KeyboardInterrupt):
        compare(FEWER, progress=interrupt_at(4))
    scenario = tmp_path / "queue.yaml"
    scenario.write_text(scenario.read_text().replace("6/h", "7/h"))
    assert same_results(compare(FEWER, progress=(start := Start())), compare(FEWER, out="fresh"))
    assert start.done == 0


def test_an_edit_to_a_module_that_a_unit_imports_is_a_change(load, tmp_path):
    (tmp_path / "bench_times.py").write_text("WAIT = 1")
    (tmp_path / "desk.py").write_text("import bench_times\nfrom labfed import Unit\nclass Desk(Unit): pass")
    text = "start: 2026-01-05\nduration: 1 h\nreplications: 2\nfederates: {desk: {unit: 'desk:Desk'}}"
    with pytest.raises(KeyboardInterrupt):
        store_run(load(text), tmp_path / "out", jobs=1, progress=interrupt_at(1))
    (tmp_path / "bench_times.py").write_text("WAIT = 2")
    with pytest.raises(InputError, match="another scenario"):
        store_run(load(text), tmp_path / "out", jobs=1)
    # The default folder is passed over instead, and what it holds is kept.
    results = store_run(load(text), tmp_path / "out", jobs=1, or_next=True)
    assert (results.folder.name, stored(tmp_path / "out")) == ("out-2", 1)
    assert (results.folder / "bench_times.py").read_text() == "WAIT = 2"


def test_a_damaged_replication_is_run_again(compare, same_results, tmp_path):
    with pytest.raises(KeyboardInterrupt):
        compare(FEWER, progress=interrupt_at(2))
    next(tmp_path.glob("out/unfinished/*/1/figures.part")).write_bytes(b"")
    assert same_results(compare(FEWER), compare(FEWER, out="fresh"))


def test_a_finished_study_is_extended_but_not_replaced_unasked(compare, same_results, tmp_path):
    first = compare("name: Study")
    written = (first.folder / "comparison.csv").stat().st_mtime_ns
    assert (compare("name: Study").folder / "comparison.csv").stat().st_mtime_ns == written
    more = compare(FEWER, "replications=4", progress=(start := Start()))
    assert start.done == 3
    assert same_results(more, fresh := compare(FEWER, "replications=4", out="fresh"))
    assert more.variant("baseline").tables["stages"].equals(fresh.variant("baseline").tables["stages"])
    (more.folder / "mine.txt").write_text("notes")
    with pytest.raises(InputError, match="--force"):
        compare("seed: 2")
    compare("seed: 2", force=True)
    assert [folder.name for folder in (tmp_path / "out/variants").iterdir()] == ["baseline"]
    assert (more.folder / "mine.txt").exists()


def test_the_stored_study_runs_again_from_its_folder(compare, same_results, tmp_path):
    results = compare(FEWER + "base: {scale_demand: 1.2}\nseed: 4", "duration=3 h")
    again = store_study(load_study(results.folder / "study.yaml"), tmp_path / "again", jobs=1)
    assert same_results(again, results)


@pytest.mark.parametrize(("tables", "kept"), [("none", []), ("first", [1]), ("all", [1, 2, 3])])
def test_big_tables_are_kept_as_asked(compare, tables, kept):
    run = compare(f"tables: {tables}").variant("baseline")
    assert (sorted(set(run.tables["stages"]["replication"])) if "stages" in run.tables else []) == kept
    assert run.summary.filter(metric="turnaround", subject="all")["replications"].item() == 3


def test_any_name_makes_a_safe_folder_and_stays_text(compare):
    results = compare("replications: 1\nvariants: {'../up': , CON: , '=1+1': , Same: , same: }")
    folders = [Path(variant["folder"]) for variant in results.manifest["variants"]]
    assert len({str(folder).lower() for folder in folders}) == 6
    assert all(folder.parent == Path("variants") and folder.name != "con" for folder in folders)
    assert "\n'=1+1," in (results.folder / "comparison.csv").read_text()
    assert "=1+1" in results.comparison["variant"]


def test_two_commands_cannot_write_one_folder(compare):
    def second(done, total, awaited):
        with pytest.raises(InputError, match="another labfed is writing here"):
            compare(FEWER)
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        compare(FEWER, progress=second)


@posix_only
def test_a_full_disk_keeps_what_is_finished_and_leaves_no_result(compare, same_results, tmp_path):
    import resource

    limits = resource.getrlimit(resource.RLIMIT_FSIZE)

    def fill_the_disk(done, total, awaited):
        if done == total:
            resource.setrlimit(resource.RLIMIT_FSIZE, (2000, limits[1]))

    with pytest.raises(RunError, match="cannot write the results"):
        try:
            compare(FEWER, progress=fill_the_disk)
        finally:
            resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert [entry.name for entry in (tmp_path / "out").iterdir()] == ["unfinished"]
    assert stored(tmp_path / "out") == 6
    assert same_results(compare(FEWER), compare(FEWER, out="fresh"))


@posix_only
def test_ctrl_c_and_kills_leave_no_process_and_lose_no_replication(write, cli, compare, same_results, tmp_path):
    text = FEWER + "replications: 20"
    arguments = ["study", write(text), "--jobs", "2", "--no-report"]
    folder = tmp_path / "results/study"

    def cut_short(stop):
        before = stored(folder)
        command = [sys.executable, "-m", "labfed", *arguments]
        with subprocess.Popen(
            command, cwd=tmp_path, stderr=subprocess.PIPE, text=True, start_new_session=True
        ) as parent:
            while stored(folder) <= before:
                assert parent.poll() is None, parent.stderr.read()
                time.sleep(0.01)
            children = psutil.Process(parent.pid).children()
            stop(parent, [child for child in children if "LokyProcess" in " ".join(child.cmdline())])
            # The pipe closes only when every child has gone too.
            errors = parent.communicate(timeout=60)[1]
        assert not (folder / "manifest.json").exists()
        return parent.returncode, errors

    status, errors = cut_short(lambda parent, workers: os.killpg(parent.pid, signal.SIGINT))
    assert (status, "Traceback" in errors) == (130, False)
    assert "repeat the command" in errors
    status, errors = cut_short(lambda parent, workers: workers[0].kill())
    assert (status, "Traceback" in errors) == (1, False)
    assert "a worker process died" in errors
    assert cut_short(lambda parent, workers: parent.kill())[0] == -signal.SIGKILL

    done = cli(*arguments[:2], "--jobs", "1", "--no-report")
    assert "95% interval" in done.stdout
    assert same_results(StudyResults(folder), compare(text))
