import gc
import json

import pytest
from polars.testing import assert_frame_equal

from labfed.reading import shipped
from labfed.running.simulating import Simulator
from units.parameters.quantities import DAY

SHORT = ("warm_up=0", "duration=4 days", "follow_up=0", "replications=1")


def reversed_keys(value):
    if isinstance(value, dict):
        return {key: reversed_keys(value[key]) for key in reversed(value)}
    return [reversed_keys(item) for item in value] if isinstance(value, list) else value


def test_inline_and_processes_give_identical_tables(run):
    inline, processes = (run("courier-histopathology", *SHORT, f"deploy={way}") for way in ("inline", "processes"))
    assert inline.tables["specimens"]["finished"].count() > 50
    for name in inline.tables:
        assert_frame_equal(inline.tables[name], processes.tables[name], check_exact=True)
    assert (inline.folder / "summary.csv").read_bytes() == (processes.folder / "summary.csv").read_bytes()
    (counts,) = inline.manifest["conservation"]
    assert (
        counts["created"]
        == len(inline.tables["specimens"])
        == counts["finished"] + counts["inside"] + counts["in_transit"]
    )


@pytest.mark.parametrize("name", shipped.names())
def test_neither_the_order_of_keys_nor_storing_the_scenario_changes_a_result(run, load, name):
    first = run(name, *SHORT, "duration=2 days", "deploy=inline")
    data = reversed_keys(load(first.folder / "scenario.yaml").document.data)
    data["links"] = data.get("links", [])[::-1]
    assert run(data, "run_ahead=5 h").manifest["digests"] == first.manifest["digests"]


def test_seeds_1_2_1_in_one_process_match_a_fresh_one(run, cli, tmp_path):
    one, two, again = (run("hospital", *SHORT, "duration=1 day", "deploy=inline", f"seed={seed}") for seed in (1, 2, 1))
    assert cli("run", one.folder / "scenario.yaml", "--out", "fresh", "--no-report").returncode == 0
    fresh = json.loads((tmp_path / "fresh" / "manifest.json").read_text(encoding="utf-8"))
    assert one.manifest["digests"] == again.manifest["digests"] == fresh["digests"] != two.manifest["digests"]


def test_an_unconnected_federate_changes_no_other(run, tmp_path):
    (tmp_path / "idle.py").write_text(
        "import labfed\n"
        "class Idle(labfed.Unit):\n"
        "    def set_up(self):\n"
        "        self.clock.timeout(self.streams.generator('nap').integers(10**8))\n"
    )
    alone = run("histopathology", *SHORT)
    beside = run('extends: histopathology\nfederates: {aardvark: {unit: "idle:Idle"}}\n', *SHORT)
    for name in alone.tables:
        assert_frame_equal(alone.tables[name], beside.tables[name], check_exact=True)


def test_a_finished_replication_leaves_no_unit_in_memory(load):
    Simulator(load("histopathology", *SHORT, "duration=1 day")).outcome(1)
    assert [
        each for each in gc.get_objects() if type(each).__name__ == "Histopathology" and each.setting.end == DAY
    ] == []
