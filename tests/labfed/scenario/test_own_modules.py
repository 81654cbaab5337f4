import importlib
import pickle
import queue
import statistics
import sys

import pytest

from labfed.scenario.kinds import unit_class
from labfed.scenario.own_files import own_code
from labfed.scenario.own_modules import forget, import_unit
from units.kernel.allocator import Pool

DESK = """
from labfed import Unit

class Desk(Unit):
    def pathway(self, specimen):
        yield self.clock.timeout(MINUTES * 60_000)
"""
SCENARIO = """
    start: 2026-01-05
    duration: 1 h
    federates:
      wards: {unit: source, streams: {known: {at: [0 min]}}}
      desk: {unit: "%s"}
    links: [{from: wards, to: desk}]
"""


@pytest.fixture
def write(tmp_path):
    """Saves the files, and gives the path of the first."""

    def write(files):
        for name, text in files.items():
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_text(text)
        return tmp_path / next(iter(files))

    yield write
    forget(tmp_path)


@pytest.mark.parametrize(
    "text",
    [
        "import queue; FOUND = queue.WAIT",
        "import queue as line; FOUND = line.WAIT",
        "from queue import Queue, WAIT; FOUND = Queue",
        "from queue import *; FOUND = WAIT",
        "from units import chemistry; FOUND = chemistry.WAIT",
        "import units.chemistry; FOUND = units.chemistry.WAIT",
        "import email.rota as rota; FOUND = rota.WAIT",
    ],
)
def test_a_sibling_is_found_whatever_it_is_called(write, text):
    siblings = dict.fromkeys(["queue.py", "units/chemistry.py", "email/rota.py"], "Queue = WAIT = 4")
    assert import_unit(write({"desk.py": text} | siblings)).FOUND == 4
    assert sys.modules["queue"] is queue


@pytest.mark.parametrize(
    ("files", "found"),
    [
        ({"desk.py": "from queue import Queue as FOUND", "queue.py": "raise SystemExit"}, queue.Queue),
        ({"queue.py": "import queue; FOUND = Queue = queue.Queue"}, queue.Queue),
        ({"desk.py": "from units.kernel.allocator import Pool as FOUND", "units.py": "raise SystemExit"}, Pool),
    ],
)
def test_a_file_that_merely_shares_a_name_does_not_replace_the_installed_module(write, files, found):
    assert import_unit(write(files)).FOUND is found


def test_where_either_could_be_meant_the_installed_module_is_used_with_a_warning(write):
    file = write({"desk.py": "from statistics import mean", "statistics.py": "def mean(values): return 0"})
    with pytest.warns(UserWarning, match=r"If you mean .*statistics\.py, rename"):
        assert import_unit(file).mean is statistics.mean


def test_an_ordinary_sibling_is_one_module_for_the_unit_a_script_and_a_pickle(write):
    desk = import_unit(write({"desk.py": "import desk_rota", "desk_rota.py": "class Rota: pass"}))
    assert importlib.import_module("desk_rota") is desk.desk_rota
    assert pickle.loads(b"cdesk_rota\nRota\n.") is desk.desk_rota.Rota


def test_two_folders_keep_their_own_siblings(write):
    files = [write({f"{n}/desk.py": "from desk_rota import N", f"{n}/desk_rota.py": f"N = {n}"}) for n in (1, 2)]
    assert [import_unit(file).N for file in files] == [1, 2]


def test_a_sibling_that_was_missing_or_wrong_can_be_mended_without_a_restart(write):
    file = write({"desk.py": "from adapters import N"})
    for mended in ("M = 1", "N = 1"):
        with pytest.raises(ImportError):
            import_unit(file)
        write({"adapters.py": mended})
    assert import_unit(file).N == 1


@pytest.mark.parametrize(
    ("unit", "file", "first_line"),
    [
        ("units:Desk", "units/__init__.py", "from .times import MINUTES"),
        ("units.desk:Desk", "units/desk.py", "from units.times import MINUTES"),
        ("units.desk:Desk", "units/desk.py", "from .times import MINUTES"),
        ("units/desk.v2.py:Desk", "units/desk.v2.py", "from times import MINUTES"),
    ],
)
def test_a_unit_in_a_package_runs_and_so_does_its_copy(write, run, unit, file, first_line):
    write({file: first_line + DESK, "units/times.py": "MINUTES = 6"})
    results = run(SCENARIO % unit)
    write({"units/times.py": "MINUTES = 12"})
    copy = run(results.folder / "scenario.yaml")
    forget(results.folder)
    assert [each.value("desk", "all", "turnaround") for each in (results, copy)] == pytest.approx([0.1, 0.1])


def test_a_folder_that_is_named_after_a_library_is_not_taken_for_a_package(write):
    assert list(own_code(write({"simpy/desk.py": "import simpy"}))) == ["desk.py"]


def test_our_package_does_not_stand_in_for_a_missing_file(tmp_path):
    with pytest.raises(ValueError, match='no module "units"'):
        unit_class("units:Desk", tmp_path)
