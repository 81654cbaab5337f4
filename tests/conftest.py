import os
import subprocess
import sys
from datetime import datetime
from pathlib import Path
from textwrap import dedent

import polars as pl
import pytest

from labfed.errors import InputError
from labfed.results.results import Results
from labfed.running.run import run_scenario
from labfed.scenario.overrides import Overrides
from labfed.scenario.scenario import Scenario, scenario_document


class TimedResults(Results):
    def minutes(self, table, column):
        """A column of times as minutes from the start. `table` is a name or a frame."""
        frame = self.tables[table] if isinstance(table, str) else table
        since = pl.col(column) - datetime.fromisoformat(self.manifest["start"])
        return frame.select(since.dt.total_milliseconds() / 60_000).to_series().to_list()


@pytest.fixture(scope="session", autouse=True)
def _calibrations_are_kept_apart(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("LABFED_CACHE", str(tmp_path_factory.mktemp("cache")))
        yield


@pytest.fixture
def load(tmp_path):
    """A scenario from YAML text (saved as bench.yaml), a dict, a path or a shipped name, with --set settings."""

    def load(source, *settings):
        if isinstance(source, str) and "\n" in source:
            (tmp_path / "bench.yaml").write_text(dedent(source).lstrip("\n"), encoding="utf-8")
            source = tmp_path / "bench.yaml"
        return Scenario(Overrides(settings=settings).applied(scenario_document(source)))

    return load


@pytest.fixture
def run(load, tmp_path_factory):
    def run(source, *settings, jobs=1):
        folder = tmp_path_factory.mktemp("results")
        return TimedResults(run_scenario(load(source, *settings), folder, jobs=jobs, report=False).folder)

    return run


@pytest.fixture
def refusal(load):
    def refusal(source, *settings):
        with pytest.raises(InputError) as error:
            load(source, *settings)
        return str(error.value)

    return refusal


@pytest.fixture
def cli(tmp_path):
    """The real command, run in the test's folder."""

    def cli(*arguments, timeout=300, **environment):
        command = [sys.executable, "-P", "-m", "labfed", *map(str, arguments)]
        environment = os.environ | {"PYTHONIOENCODING": "utf-8"} | environment
        return subprocess.run(
            command, cwd=tmp_path, capture_output=True, encoding="utf-8", timeout=timeout, env=environment
        )

    return cli


@pytest.fixture(scope="session")
def shared():
    folder = Path(__file__).resolve().parents[2] / "shared"
    if not (folder / "data").is_dir():
        pytest.skip("needs the reference data in ../shared")
    return folder
