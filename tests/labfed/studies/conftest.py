from textwrap import dedent

import pytest

from labfed.api import store_study
from labfed.errors import InputError
from labfed.scenario.overrides import Overrides
from labfed.studies.study import load_study

QUEUE = """\
name: Queue
start: 2026-01-05
duration: 6 h
follow_up: 6 h
replications: 3
federates:
  wards:
    unit: source
    streams:
      routine: {rate: 6/h, tests: [tsh]}
      clients: {rate: 2/h, scale: 1.5, tests: [tsh]}
  lab:
    unit: chemistry
    staff:
      technologist: 1
    stations:
      analyser: {type: single, count: 3, run: exponential(10) min}
    tests:
      tsh: {route: [analyser], target: 30 min}
links:
  - {from: wards, to: lab, delay: 5 min}
"""


@pytest.fixture
def write(tmp_path):
    """Saves a study of queue.yaml as study.yaml."""
    (tmp_path / "queue.yaml").write_text(QUEUE, encoding="utf-8")

    def write(text):
        (tmp_path / "study.yaml").write_text("scenario: queue.yaml\n" + dedent(text).lstrip("\n"), encoding="utf-8")
        return tmp_path / "study.yaml"

    return write


@pytest.fixture
def study(write):
    return lambda text, *settings: load_study(write(text), Overrides(settings=settings))


@pytest.fixture
def compare(study, tmp_path):
    def compare(text, *settings, out="out", jobs=1, **options):
        return store_study(study(text, *settings), tmp_path / out, jobs=jobs, **options)

    return compare


@pytest.fixture
def refused(study):
    def refused(text):
        with pytest.raises(InputError) as error:
            study(text)
        return str(error.value)

    return refused


@pytest.fixture
def same_results():
    def same_results(one, other):
        files = ("comparison.csv", "summary.csv")
        same_files = all((one.folder / name).read_bytes() == (other.folder / name).read_bytes() for name in files)
        return same_files and one.manifest["digests"] == other.manifest["digests"] and one.figures.equals(other.figures)

    return same_results
