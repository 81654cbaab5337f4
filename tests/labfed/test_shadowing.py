"""A scenario's own files work whatever they are called, in real processes started in their folder."""

import shutil
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

import pytest

import labfed

SCENARIO = """
start: 2026-01-05
duration: 2 h
replications: 2
federates:
  wards: {unit: source, streams: {known: {at: [0 min]}}}
  desk: {unit: "units:Desk"}
links: [{from: wards, to: desk}]
"""
UNIT = """
import adapters
import plain
from labfed import MINUTE, Unit
from queue import WAIT

class Desk(Unit):
    def pathway(self, specimen):
        import random, simpy
        yield self.clock.timeout((adapters.MINUTES + plain.MINUTES + WAIT + random.EXTRA + simpy.MORE) * MINUTE)
"""
FILES = {
    "bench.yaml": SCENARIO,
    "units.py": UNIT,
    "adapters.py": "MINUTES = 1",
    "plain.py": "from federation.times import MINUTES",
    "federation/__init__.py": "",
    "federation/times.py": "from .errors import MINUTES",
    "federation/errors.py": "MINUTES = 2",
    "queue.py": "WAIT = 4",
    "random.py": "EXTRA = 8",
    "simpy.py": "MORE = 16",
}
LABFED = shutil.which("labfed", path=Path(sys.executable).parent)


@pytest.fixture
def folder(tmp_path):
    for name, text in FILES.items():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(text)
    return tmp_path


def start(folder, *command):
    return subprocess.run(command, cwd=folder, capture_output=True, text=True, timeout=120)


def script(folder, text):
    (folder / "script.py").write_text(text)
    return start(folder, sys.executable, "script.py")


def minutes(done, out):
    assert (done.returncode, done.stderr) == (0, "")
    return round(labfed.open_results(out).value("desk", "all", "turnaround") * 60)


@pytest.mark.parametrize("command", [[LABFED], [sys.executable, "-m", "labfed"]], ids=["labfed", "python -m"])
@pytest.mark.parametrize("how", ["--jobs=1", "--jobs=2", "--deploy=processes"])
def test_the_command_runs_them(folder, command, how):
    done = start(folder, *command, "run", "bench.yaml", "--out=out", "--no-report", how)
    assert minutes(done, folder / "out") == 31


@pytest.mark.parametrize("how", ["jobs=1", "jobs=2", "deploy='processes'"])
def test_a_script_runs_them(folder, how):
    done = script(folder, f"import labfed\nlabfed.run('bench.yaml', out='out', {how})")
    assert minutes(done, folder / "out") == 31


def test_a_script_runs_beside_a_file_for_almost_every_standard_module(folder):
    for name in filter(find_spec, sys.stdlib_module_names - {"importlib", "warnings", "queue", "random"}):
        (folder / f"{name}.py").write_text("raise SystemExit(__file__)")
    assert minutes(script(folder, "import labfed\nlabfed.run('bench.yaml', out='out', jobs=1)"), folder / "out") == 31


def test_a_notebook_sees_an_edit_and_the_copy_in_the_results_runs_as_it_was(folder):
    cells = """
import labfed
first = labfed.run("bench.yaml", out="first", jobs=1, report=False)
open("federation/errors.py", "w").write("MINUTES = 3")
edited = labfed.run("bench.yaml", out="edited", jobs=1, report=False)
assert first.manifest["fingerprint"] != edited.manifest["fingerprint"]
labfed.run("first/scenario.yaml", out="copy", jobs=1, report=False)
"""
    done = start(folder, sys.executable, "-c", cells)
    assert [minutes(done, folder / out) for out in ("first", "edited", "copy")] == [31, 32, 31]
    done = start(folder / "first", LABFED, "run", "scenario.yaml", "--out=../again", "--no-report", "--jobs=1")
    assert minutes(done, folder / "again") == 31


def test_a_cluster_that_is_started_in_their_folder_runs_them(folder):
    pytest.importorskip("distributed")
    shutil.copytree(folder, folder / "lab")
    for name in ("queue.py", "random.py"):  # In its own folder, these break Dask before labfed is reached.
        (folder / name).unlink()
    text = """
if __name__ == "__main__":
    import distributed, labfed
    quiet = {"dashboard_address": "127.0.0.1:0", "scheduler_kwargs": {"dashboard": False}, "silence_logs": 50}
    with distributed.LocalCluster(n_workers=1, threads_per_worker=1, host="127.0.0.1", **quiet) as local:
        labfed.run("lab/bench.yaml", out="out", cluster=local.scheduler_address, report=False)
"""
    assert minutes(script(folder, text), folder / "out") == 31


@pytest.mark.parametrize(
    ("text", "file"),
    [
        ("import adapters, labfed", "adapters.py"),
        ("import federation.times, labfed", "federation"),
        ("import labfed, adapters; adapters.MINUTES", "adapters.py"),
        ("import labfed; from units import Desk", "units.py"),
        ("import labfed, federation.times", "federation"),
        ("import labfed, plain", "federation"),
        ("import random; from labfed import run", "random.py"),
        ("import labfed, random; labfed.run", "random.py"),
        ("from labfed import run; from random import EXTRA", "random.py"),
    ],
)
def test_a_script_that_imports_such_a_file_itself_is_told_which_to_rename(folder, text, file):
    done = script(folder, text)
    assert done.returncode == 1
    assert f"Rename {folder / file}: it has the name of" in done.stderr


def test_a_script_keeps_its_own_module_where_no_library_wants_the_real_one(tmp_path):
    (tmp_path / "wave.py").write_text("HEIGHT = 3")
    assert script(tmp_path, "from labfed import run\nimport wave\nprint(wave.HEIGHT)").stdout == "3\n"


def test_a_script_shares_an_ordinary_module_with_its_unit(folder):
    (folder / "plain.py").write_text("MINUTES = 2")
    done = script(folder, "import plain, labfed\nplain.MINUTES = 3\nlabfed.run('bench.yaml', out='out', jobs=1)")
    assert minutes(done, folder / "out") == 32
