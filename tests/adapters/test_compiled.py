"""The compiled engine against its sources, each in a process of its own."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from adapters import compiled

ROOT = Path(compiled.ROOT)
needs_a_build = pytest.mark.skipif(not compiled.is_up_to_date(), reason="the engine has not been compiled")
SHORT = {"warm_up": "1 day", "duration": "9 days", "follow_up": "1 day"}
DIGESTS = f"""
import json, labfed
names = ["hospital", "flu-campaign", "lcms-bench", "cytology", "patient-transit"]
runs = [labfed.run(name, changes={SHORT}, replications=1, deploy="inline") for name in names]
print(json.dumps([[run.manifest["compiled"], run.manifest["digests"]] for run in runs]))
"""


def python(*arguments, folder=ROOT, compiled="yes"):
    environment = os.environ | {"LABFED_COMPILED": compiled, "PYTHONPATH": str(folder)}
    return subprocess.check_output([sys.executable, *arguments], cwd=folder, env=environment, text=True).strip()


@needs_a_build
def test_both_builds_give_the_same_digests_and_say_which_they_are():
    quick, plain = (json.loads(python("-c", DIGESTS, compiled=wanted)) for wanted in ("yes", "no"))
    assert [[False, digest] for is_compiled, digest in quick if is_compiled] == plain
    assert python("-m", "labfed", "--version").endswith(" (compiled)")
    assert python("-m", "labfed", "--version", compiled="no").endswith(" (not compiled)")


@needs_a_build
@pytest.mark.parametrize("edited", ["units/kernel/waits.py", "units/parameters/priorities.py", "adapters/signals.py"])
def test_a_stale_compiled_file_never_hides_an_edit(tmp_path, edited):
    for package in compiled.PACKAGES:
        shutil.copytree(ROOT / package, tmp_path / package, ignore=shutil.ignore_patterns("__pycache__"))
    for library in ROOT.glob(f"{compiled.LIBRARY}*"):
        shutil.copy(library, tmp_path)
    module = edited.removesuffix(".py").replace("/", ".")
    look = f"import units.kernel.allocator as a, {module} as m; print(a.__file__.endswith('.py'), hasattr(m, 'NEW'))"
    assert python("-c", look, folder=tmp_path) == "False False"
    with (tmp_path / edited).open("a") as file:
        file.write("NEW = 1\n")
    assert python("-c", look, folder=tmp_path) == "True True"
