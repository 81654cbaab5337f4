import re

import polars as pl
import pytest

from labfed.results.tables import tabulate
from labfed.running.simulating import Simulator
from labfed.scenario.scenario import Scenario, scenario_document
from units.histopathology.description import ROLES


def instant(value):
    """The shipped figures with every time at zero, and every count of blocks or slides at one."""
    if isinstance(value, dict):
        return {key: instant(item) for key, item in value.items()}
    if isinstance(value, str) and re.search(r" (s|min|h)$", value):
        return "0 min"
    return 1 if str(value).startswith("pert") else value


class Outcome:
    """One replication's tables, with times in minutes from the start."""

    def __init__(self, scenario, number=1):
        outcome = Simulator(scenario).outcome(number)
        self.records = outcome.records["histology"]
        times = (pl.col(pl.Datetime) - scenario.file.start).dt.total_milliseconds() / 60_000
        self.tables = {
            name: table.with_columns(pl.col(pl.Duration).dt.total_milliseconds() / 60_000).with_columns(times)
            for name, table in tabulate(scenario, outcome).items()
        }

    def stage(self, name, column="end"):
        """For each specimen, in order of id."""
        return self.tables["stages"].filter(stage=name).sort("specimen")[column].to_list()

    def loads(self, resource, *columns):
        return self.tables["loads"].filter(resource=resource).select(columns or ("start", "size")).rows()

    def busy(self, resource):
        return round(self.tables["resources"].filter(resource=resource)["busy"].sum() * 60, 6)


@pytest.fixture(scope="session")
def simulate():
    return Outcome


@pytest.fixture(scope="session")
def bare_scenario():
    """A lab, open always from Monday 00:00, where nothing takes time or waits until a test says so.

    Every specimen gives one small block. `streams` are the source's, or one stream's times of arrival in minutes.
    """
    shipped = scenario_document("histopathology")
    lab = instant(shipped.data["federates"]["histology"])
    lab["staff"] = dict.fromkeys(ROLES, 1)
    lab["rules"] = {"delivery_max_wait": "0 min", "slide_max_wait": "0 min"}
    lab["cutup"] |= {"mix": {"bms": 1}, "urgent_mix": {"bms": 1}, "megas": 0}
    for route in ("bone_station", "oven"):
        lab["processing"]["decalcification"][route]["share"] = 0
    del lab["hot_start_priorities"]
    empty = shipped.with_value("federates.histology", lab).merged({"warm_up": 0, "follow_up": 0, "replications": 1})

    def bare_scenario(streams, changes=(), duration="9 days", start="2026-01-05"):
        if isinstance(streams, list):
            streams = {"a": {"at": [f"{minute} min" for minute in streams]}}
        document = empty.merged({"start": start, "duration": duration})
        if streams:
            document = document.with_value("federates.source.streams", streams)
        else:
            document = document.merged({"federates": {"source": None}, "links": []})
        for key, value in dict(changes).items():
            document = document.with_value(f"federates.histology.{key}", value)
        return Scenario(document)

    return bare_scenario


@pytest.fixture(scope="session")
def bare(bare_scenario):
    return lambda *arguments, **more: Outcome(bare_scenario(*arguments, **more))
