import shutil

import polars as pl
import pytest

from labfed.errors import InputError
from labfed.fitting.preparing import swapped

SHORT = ("warm_up=1 day", "duration=3 days", "follow_up=0 h", "replications=1", "deploy=inline")
REPLAY = """
    extends: {scenario}
    federates:
      {gone}
      earlier: {{unit: replay, results: "{folder}"}}
    links: [{links}]
"""
BENCH = """
    start: 2026-01-05
    duration: 2 days
    replications: 2
    federates:
      wards: {unit: source, streams: {a: {rate: 2/h}}}
      lab: {unit: coarse, turnaround: exponential(1) h}
    links: [{from: wards, to: lab, delay: 5 min}]
"""


def replay_of(results, scenario, gone, *receivers):
    return REPLAY.format(
        scenario=scenario,
        gone="\n      ".join(f"{name}: null" for name in gone),
        folder=results.folder.as_posix(),
        links=", ".join(f"{{from: earlier, to: {name}}}" for name in receivers),
    )


def assert_same_records(one, other, lab):
    for table in ("visits", "stages", "resources", "loads"):
        records = [results.tables[table].filter(federate=lab) for results in (one, other)]
        assert records[0].height and records[0].equals(records[1]), table
    # A replay does not know how much of the way to the lab was waiting, and how much was travel.
    parts = pl.col("metric").is_in(["turnaround_van_wait", "turnaround_travel", "turnaround_in_lab"])
    # Nor does it know the weekly rates, from which loads are estimated for the warnings.
    ours, theirs = (results.summary.filter(~parts, federate=lab).drop("warning") for results in (one, other))
    assert ours.equals(theirs)


def test_histopathology_without_its_vans_has_the_same_records(run):
    original = run("courier-histopathology", *SHORT)
    replayed = run(replay_of(original, "courier-histopathology", ["source", "vans"], "histology"), *SHORT)
    assert_same_records(original, replayed, "histology")
    # Some were still waiting for a van at the end, and they count as unfinished here too.
    arrived = replayed.tables["visits"].filter(federate="histology").height
    assert arrived < replayed.tables["specimens"].height == original.tables["specimens"].height


def test_chemistry_without_the_clinic_that_it_reported_to(run):
    original = run("flu-campaign", *SHORT)
    replayed = run(replay_of(original, "flu-campaign", ["requests", "clinic"], "chemistry"), *SHORT)
    assert_same_records(original, replayed, "chemistry")


@pytest.fixture
def bench(run, tmp_path):
    """The results of a small run, and a scenario that replays them."""
    results = run(BENCH)
    (tmp_path / "bench.yaml").rename(tmp_path / "first.yaml")
    return results, replay_of(results, "first.yaml", ["wards"], "lab")


def test_the_stored_scenario_needs_no_earlier_folder(run, bench):
    original, replay = bench
    first = run(replay, "replications=1")
    visits = original.tables["visits"].filter(federate="lab")
    shutil.rmtree(original.folder)
    again = run(first.folder / "scenario.yaml", "replications=2", "run_ahead=50 min")
    assert again.manifest["digests"][0] == first.manifest["digests"][0]
    assert again.tables["visits"].filter(federate="lab").equals(visits)


def test_a_source_that_is_still_there_is_not_replayed(load, bench):
    _, replay = bench
    both = "links=[{from: earlier, to: lab}, {from: wards, to: lab}]"
    with pytest.raises(InputError, match="own sources collect all"):
        swapped(load(replay.replace("wards: null", ""), both))


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        (["replications=3"], "no hand-offs for replication 3"),
        (["duration=3 days"], "lasted 2 days"),
        (["start=2026-01-06"], "began on 2026-01-05"),
        (["links.0.delay=5 min"], "keeps the time at which it was due"),
        (["federates.earlier.results=nowhere"], "federates.earlier.results: .*nowhere: this is not a folder"),
        (["federates.other={unit: coarse, turnaround: 1 h}", "links.0.to=other"], 'to lab, not to "other"'),
    ],
)
def test_what_cannot_be_replayed_is_refused(load, bench, settings, message):
    with pytest.raises(InputError, match=message):
        swapped(load(bench[1], *settings))


def test_damaged_hand_offs_are_refused(load, bench):
    results, replay = bench
    results.tables["handoffs"].with_columns(payload=pl.lit(b"\x01")).write_parquet(results.folder / "handoffs.parquet")
    with pytest.raises(InputError, match="damaged"):
        swapped(load(replay))
