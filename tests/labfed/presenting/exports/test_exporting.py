import csv
from datetime import datetime

import openpyxl
import pandas as pd
import pytest

import labfed
from labfed.errors import InputError
from labfed.presenting.exports.export import export_results
from labfed.presenting.exports.files import outdated_exports

# One analyser takes 10 minutes. Specimens reach it at 5, 7 and 55 minutes; the last is open at the end.
BENCH = """
name: =SUM(A1) & <Zürich>
start: 2026-01-05
duration: 1 h
replications: 2
federates:
  "@wards":
    unit: source
    streams:
      '-a<&"': {at: [0 min, 2 min, 50 min], tests: ["=1+1"]}
  lab:
    unit: chemistry
    stations:
      analyser: {type: single, run: 10 min}
    tests:
      "=1+1": {route: [analyser]}
links:
  - {from: "@wards", to: lab, delay: 5 min}
"""


@pytest.fixture
def results(run):
    return run(BENCH)


def test_the_workbook_holds_the_summary_and_no_formula(results):
    (file,), _ = export_results(results.folder, "xlsx")
    book = openpyxl.load_workbook(file)
    assert not [cell for sheet in book for row in sheet for cell in row if cell.data_type == "f"]
    figures = {row[:3]: row[4] for row in book["Summary"].values}
    assert figures["lab", "=1+1", "turnaround"] == pytest.approx((15 + 23) / 2 / 60)
    assert len(figures) == results.summary.height + 1
    assert book["About"]["B1"].value == "=SUM(A1) & <Zürich>"


def test_csv_tables_keep_text_as_text(results, tmp_path):
    files, _ = export_results(results.folder, "csv", tmp_path / "out", replication=2)
    tables = {file.stem: list(csv.DictReader(file.read_text("utf-8-sig").splitlines())) for file in files}
    assert tables.keys() == {"summary", *results.tables} - {"figure_samples"}
    assert [row["wait_machine_min"] for row in tables["stages"]] == ["0.0", "8.0", ""]
    assert (tables["specimens"][0]["tests"], tables["specimens"][0]["replication"]) == ("'=1+1", "2")
    cells = [cell for rows in tables.values() for row in rows for cell in row.values()]
    assert not [cell for cell in cells if cell.startswith(("=", "+", "@", "-a"))]


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("to", ["pm4py", "xes"])
def test_pm4py_finds_the_pathway_and_its_times(results, to):
    pm4py = pytest.importorskip("pm4py")
    (file,), _ = export_results(results.folder, to)
    if to == "xes":
        log = pm4py.read_xes(str(file))
        assert set(log["case:origin"]) == {'-a<&"'}
    else:
        log = pd.read_csv(file, parse_dates=["start_timestamp", "time:timestamp"])
        assert len(pm4py.format_dataframe(pd.read_csv(file))) == len(log)
    assert pm4py.get_variants(log) == {("collected", "lab: analyser", "reported"): 4, ("collected",): 2}
    assert sorted(pm4py.get_all_case_durations(log)) == [0, 0, 15 * 60, 15 * 60, 23 * 60, 23 * 60]
    assert log["time:timestamp"].min().replace(tzinfo=None) == datetime(2026, 1, 5)


@pytest.mark.filterwarnings("ignore")
def test_vidigi_animates_who_is_where(results):
    pytest.importorskip("vidigi")
    from vidigi.animation import animate_activity_log
    from vidigi.prep import reshape_for_animations

    files, _ = export_results(results.folder, "vidigi")
    log, positions = map(pd.read_csv, files)
    snapshots = reshape_for_animations(log, every_x_time_units=10, limit_duration=60)
    at_analyser = snapshots[snapshots["event"] == "lab: analyser"].groupby("snapshot_time")["entity_id"].agg(set)
    assert at_analyser.to_dict() == {10: {1, 2}, 20: {2}, 60: {3}}
    assert animate_activity_log(log, positions, every_x_time_units=10, limit_duration=60).frames


def test_nothing_is_overwritten_unasked(results, cli, tmp_path):
    (tmp_path / "mine.xlsx").write_text("mine", encoding="utf-8")
    refused = cli("export", results.folder, "--to", "xlsx", "--out", "mine.xlsx")
    assert (refused.returncode, "--force" in refused.stderr) == (2, True)
    assert (tmp_path / "mine.xlsx").read_text(encoding="utf-8") == "mine"
    export_results(results.folder, "xlsx", tmp_path / "mine.xlsx", force=True)
    assert "Summary" in openpyxl.load_workbook(tmp_path / "mine.xlsx")
    with pytest.raises(InputError, match="one of the results"):
        export_results(results.folder, "csv", results.folder, force=True)
    with pytest.raises(InputError, match='Did you mean "vidigi"'):
        export_results(results.folder, "vidgi")


def test_a_studys_workbook_can_be_read_alone(tmp_path):
    (tmp_path / "bench.yaml").write_text(BENCH, encoding="utf-8")
    study = {
        "scenario": str(tmp_path / "bench.yaml"),
        "variants": {"slow": {"federates.lab.stations.analyser.run": "12 min"}},
    }
    results = labfed.run_study(study, jobs=1)
    book = openpyxl.load_workbook(export_results(results.folder, "xlsx")[0][0])
    defined = {word for word, meaning in book["About"].values if meaning}
    comparison, summary = (list(book[name].values) for name in ("Comparison", "Summary"))
    assert comparison[0][5:9] == ("mean", "difference", "difference_ci_low", "difference_ci_high")
    assert {*comparison[0], *summary[0], *results.summary["unit"]} <= defined


def test_new_results_leave_an_export_alone_and_say_that_it_is_out_of_date(results, cli):
    (file,), _ = export_results(results.folder, "xlsx")
    before = file.read_bytes()
    assert list(outdated_exports(results.folder)) == []
    done = cli("run", "bench.yaml", "--out", results.folder, "--force", "--no-report", "--jobs", "1")
    assert f"Warning: {file} is out of date" in done.stdout
    assert f"labfed export {results.folder} --to xlsx --force" in done.stdout
    assert file.read_bytes() == before
    export_results(results.folder, "xlsx", force=True)
    assert list(outdated_exports(results.folder)) == []
