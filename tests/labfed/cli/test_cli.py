import re
import subprocess
import sys
from importlib.metadata import version

import pytest

from labfed.reading import shipped
from labfed.scenario.examples import copy_example
from labfed.scenario.scenario import load_scenario
from labfed.studies.study import load_study

SHORT = ("--set", "warm_up=0", "--set", "duration=2 days", "--set", "follow_up=6 days", "--replications", "2")


def test_the_main_job_prints_plain_turnaround_times_even_to_an_ascii_console(cli, tmp_path):
    # The user's own file must not hide the package of the same name from the federates' processes.
    (tmp_path / "units.py").write_text("raise SystemExit('the wrong units')")
    done = cli("run", "courier-histopathology", *SHORT, "--set", "name='[red]Ωmega[/red]'", PYTHONIOENCODING="ascii")
    assert (done.returncode, "Traceback" in done.stderr) == (0, False)
    assert done.stdout.startswith("[red]?mega[/red]")
    assert re.search(r"^turnaround .*\n.*\nall[ |]+[\d.]+ ", done.stdout, re.MULTILINE)
    assert re.search(r"\d \+/- \d", done.stdout)
    assert "Reported within 7 days" in done.stdout
    assert "\x1b" not in done.stdout
    assert done.stderr == ""
    assert (tmp_path / "results" / "courier-histopathology" / "report.html").exists()


def test_version_and_completion(cli):
    assert cli("--version").stdout.startswith(f"labfed {version('labfed')} (")
    completed = cli(_LABFED_COMPLETE="complete_bash", COMP_WORDS="labfed cal", COMP_CWORD="1")
    assert completed.stdout.split() == ["calibrate"]


@pytest.mark.parametrize(("no_colour", "coloured"), [("", True), ("1", False)])
def test_no_color(cli, no_colour, coloured):
    done = cli(
        "run", "lcms-bench", *SHORT, "--jobs", "1", "--no-report", FORCE_COLOR="1", TERM="xterm", NO_COLOR=no_colour
    )
    assert bool(re.search(r"\x1b\[[\d;]*3\dm", done.stdout)) == coloured


def test_help_imports_no_heavy_library():
    script = "import sys, labfed.cli; labfed.cli.application(); print(*sys.modules)"
    imported = set(subprocess.check_output([sys.executable, "-c", script], text=True).split())
    assert not imported & {"numpy", "polars", "pydantic", "mesa", "scipy", "networkx", "zmq"}


@pytest.mark.parametrize("name", [*shipped.names(), *shipped.names("study")])
def test_a_copied_example_is_the_shipped_one(name, tmp_path):
    copy = copy_example(name, tmp_path)[0]
    if name in shipped.names():
        assert load_scenario(copy).document.data == load_scenario(name).document.data
    else:
        assert [each.name for each in load_study(copy).variants] == [each.name for each in load_study(name).variants]


def test_examples_lists_and_never_overwrites(cli, tmp_path):
    assert re.search(r"^hospital +Hospital", cli("examples").stdout, re.MULTILINE)
    (tmp_path / "cytology.yaml").write_text("mine")
    assert cli("examples", "cytology").returncode == 2
    assert (tmp_path / "cytology.yaml").read_text() == "mine"
    assert [cli("examples", "hospital").returncode for _ in range(2)] == [0, 0], "its own copy is not in the way"
    assert 'Did you mean "hospital"?' in cli("examples", "hopsital").stderr


def test_examples_schema_and_check_say_what_a_newcomer_needs(cli):
    assert "chemistry/tests.csv, lcms-bench/tests.csv" in cli("examples", "hospital").stdout
    assert "# yaml-language-server: $schema=keys.json" in cli("schema", "--out", "keys.json").stdout
    checked = cli("check", "hospital")
    assert 'To use yours, write "hospital.yaml".' in checked.stderr
    assert re.search(r"specimens to carry +room for.*\n.*\nvans +room on round ", checked.stdout)
