import runpy
from datetime import datetime, timedelta
from pathlib import Path

import openpyxl
import polars as pl
import pytest

from labfed.errors import InputError

DAY = 1440
RELEASE = 16 * 60 + 30
START = datetime(2026, 1, 5)
SCENARIO = """
    extends: histopathology
    warm_up: 0 min
    duration: 1 week
    follow_up: 0 min
    federates:
      histology: {hot_start: FILE}
"""


def ago(minutes):
    return str(START - timedelta(minutes=minutes))


def workbook(path, sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(path)


def test_specimens_go_on_from_their_step_in_order_of_waiting(bare):
    rows = [
        {"id": "a", "stage": "reporting", "since": ago(5)},
        {"id": "b", "stage": "reporting", "since": ago(50)},
        {"id": "c", "stage": "reporting", "step": "report"},
        {"id": "d", "stage": "microtomy", "type": "large", "blocks": 5, "done": 3},
    ]
    times = {"reporting.assignment": "10 min", "reporting.report": "1 min", "microtomy.larges.time": "20 min"}
    assert bare(None, times | {"hot_start": rows}).tables["hot_start"].sort("id")["reported"].to_list() == [
        21,
        11,
        1,
        51,
    ]


def test_those_who_came_together_are_in_another_order_in_each_replication(bare_scenario, simulate):
    scenario = bare_scenario(
        None, {"qc.check": "1 min", "hot_start": [{"id": name, "stage": "qc"} for name in "abcdef"]}
    )
    assert simulate(scenario, 1).stage("qc") != simulate(scenario, 2).stage("qc")


def test_a_load_in_a_processor_keeps_its_machine_for_the_rest_of_its_run(bare):
    inside = {"stage": "processing", "step": "in_processor", "since": ago(100), "type": "bms"}
    released = {"id": "c", "stage": "processing", "step": "processor", "type": "bms", "since": ago(3 * DAY)}
    not_released = released | {"id": "d", "since": ago(2 * DAY)}
    changes = {
        "machines.processor": 1,
        "processing.processor.small.run": "300 min",
        "processing.processor.load": "7 min",
    }
    lab = bare(None, changes | {"hot_start": [inside | {"id": "a"}, inside | {"id": "b"}, released, not_released]})
    expected = [(-100, 200, 2), (200, 507, 1), (RELEASE, RELEASE + 307, 1)]
    assert lab.loads("processor", "start", "end", "size") == expected


@pytest.mark.parametrize(
    ("row", "time", "stage", "end"),
    [
        ({"step": "in_stainer"}, "staining.regular.run", "staining", 30),
        ({"step": "in_scanner"}, "scanning.regular.run", "scanning", 30),
        ({"step": "in_decalcification", "decalcification": "oven"}, "processing.decalcification.run", "processing", 30),
        (
            {"step": "in_decalcification", "decalcification": "bone_station"},
            "processing.decalcification.run",
            "processing",
            30,
        ),
    ],
)
def test_other_machines_finish_their_runs_too(bare, row, time, stage, end):
    changes = {time: "40 min", "rules.release": "never", "processing.processor.blocks": 1}
    assert bare(None, changes | {"hot_start": [row | {"id": "a", "stage": stage, "since": ago(10)}]}).stage(stage) == [
        end
    ]


def test_missing_times_are_estimated_with_no_queueing_and_marked(bare):
    times = {"reception.sorting": "2 min", "deliveries.to_cutup.walk": "1 min", "cutup.bms": "5 min"}
    known = {"received": ago(300), "reception_end": ago(200)}
    rows = [{"id": "a", "stage": "processing", "since": ago(60)}, {"id": "b", "stage": "cutup", **known}]
    lab = bare(None, times | {"hot_start": rows})
    assert lab.tables["earlier_stages"].sort("specimen", "start").select(
        "stage", "start", "end", "estimated"
    ).rows() == [
        ("reception", -68, -66, True),
        ("cutup", -65, -60, True),
        ("processing", -60, None, True),
        ("reception", -300, -200, False),
        ("cutup", 0, None, True),
    ]
    assert lab.tables["hot_start"].sort("id").select("received", "received_estimated", "due").rows() == [
        (-68, True, 7 * DAY - 68),
        (-300, False, 7 * DAY - 300),
    ]


def test_what_is_drawn_agrees_with_what_is_given(load, simulate, tmp_path):
    lines = [f"{n},qc,{(70, '', '')[n % 3]},{('', 1, '')[n % 3]}" for n in range(300)]
    (tmp_path / "lab.csv").write_text("\n".join(["id,stage,blocks,slides", *lines]))
    lab = simulate(load(SCENARIO.replace("FILE", "lab.csv"), "duration=1 h"))
    cases = lab.tables["hot_start"].join(lab.tables["cases"], on="specimen")
    many, few, unknown = (cases.filter(pl.col("id").cast(int) % 3 == n) for n in range(3))
    assert set(many.select("type", "blocks").rows()) == {("large", 70)}
    assert (many["slides"] > 140).all() and "urgent" not in many["priority"]
    assert set(few.select("blocks", "slides").rows()) == {(1, 1)}
    assert unknown["type"].n_unique() > 2 and unknown["priority"].n_unique() == 4


def test_a_sheet_for_each_stage_gives_the_same_as_one_table(load, simulate, tmp_path):
    (tmp_path / "lab.csv").write_text("id,stage,since\nB,qc,\nA,cutup,2026-01-02 15:00\n7,qc,\n")
    sheets = {
        "Read me": [["Counted on Friday"]],
        "Reception": [["ID", "Since"]],
        "2. Cut-up": [["Waiting for cut-up"], [], ["ID", "Since"], ["A", datetime(2026, 1, 2, 15)]],
        "Staining": [],
        "QC": [["ID"], [7], ["B"]],
    }
    workbook(tmp_path / "lab.xlsx", sheets)
    table, book = (load(SCENARIO.replace("FILE", name), "federates.source.scale=0") for name in ("lab.csv", "lab.xlsx"))
    assert simulate(table).tables["hot_start"].equals(simulate(book).tables["hot_start"])
    assert simulate(book).records["finished"] == 3
    assert "sheet Read me: left out" in book.document.notices[0]


@pytest.mark.parametrize(
    ("row", "where", "message"),
    [
        ("b,microtome,,,", "row 3, column stage", 'no stage "microtome". Did you mean "microtomy"?'),
        ("a,qc,,,", "row 3, column id", '"a" is given twice'),
        ("b,qc,,2026-01-05 00:01,", "row 3, column since", "is in the future"),
        ("b,qc,embedding,,", "row 3, column step", 'in qc, no step "embedding"'),
        ("b,qc,,2026-01-01 10:00,2026-01-02 10:00", "row 3, column since", "is before received"),
    ],
)
def test_a_bad_row_is_refused_by_row(refusal, tmp_path, row, where, message):
    (tmp_path / "lab.csv").write_text(f"id,stage,step,since,received\na,qc,,,\n{row}\n")
    error = refusal(SCENARIO.replace("FILE", "lab.csv"))
    assert error.startswith(f"lab.csv {where}") and message in error


@pytest.mark.parametrize(
    ("sheets", "message"),
    [
        ({"QC": [["id"], ["a"]], "Scanning": [["id"], ["b"], ["a"]]}, "sheet Scanning row 3, column id"),
        ({"QC": [["id"], ["a"]], "Scaning": [["id"], ["b"]]}, 'no stage "Scaning". Did you mean "scanning"?'),
        ({"QC": [["id", "stage"], ["a", "cutup"]]}, "is not this sheet's stage"),
        ({"QC": [["a"], ["b"]]}, 'no column is headed "id"'),
    ],
)
def test_a_bad_sheet_is_refused(refusal, tmp_path, sheets, message):
    workbook(tmp_path / "lab.xlsx", sheets)
    assert message in refusal(SCENARIO.replace("FILE", "lab.xlsx"))


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ({"type": "bms", "blocks": 2}, "has one block"),
        ({"blocks": 3, "slides": 2}, "fewer slides than blocks"),
        ({"done": 1}, "done must be less"),
        ({"qc_end": ago(5)}, "it is still in microtomy"),
        ({"specialty": "skin"}, 'no specialty "skin"'),
    ],
)
def test_a_row_that_contradicts_itself_is_refused(bare_scenario, row, message):
    with pytest.raises(InputError, match=message):
        bare_scenario(None, {"hot_start": [{"id": "a", "stage": "microtomy"} | row]})


def test_a_small_forecast_is_as_worked_out_by_hand(run, bare_scenario):
    rows = [{"id": "=late", "stage": "reporting", "received": ago(7 * DAY - 60)}, {"id": "slow", "stage": "cutup"}]
    scenario = bare_scenario(None, {"reporting.report": "uniform(0, 4) h", "hot_start": rows}, duration="12 h")
    results = run(scenario.document.data, "replications=19")
    late, slow = results.tables["forecast"].iter_rows(named=True)
    reported = results.tables["hot_start"].filter(id="=late")["reported"].sort()
    for point, index in (("low", 0), ("median", 9), ("high", 18)):
        assert abs(late[f"reported_{point}"] - reported[index]) < timedelta(seconds=1)
    assert late["miss_chance"] == (reported > START + timedelta(hours=1)).mean()
    assert (slow["reported_median"], slow["miss_chance"]) == (None, None)
    assert results.tables["cleared"]["cleared_median"][0] is None
    assert results.tables["backlog"]["open_median"].gather([0, -1]).to_list() == [2, 1]
    assert any("the forecast has gaps" in warning for warning in results.warnings)
    assert "'=late" in (results.folder / "forecast.csv").read_text(encoding="utf-8")
    assert "slow,processing,processor" in (results.folder / "end_state-histology.csv").read_text(encoding="utf-8")


def test_a_hot_start_from_an_end_state_forecasts_what_the_run_goes_on_to_do(load, tmp_path):
    """On a lab a fifth of the size. One lab's specimens share their luck, so coverage varies by about 0.08."""
    compare = runpy.run_path(Path(__file__).parents[3] / "benchmarks" / "forecast_check.py")["compare"]
    counts = {"cutup_assistant": 1, "processing_staff": 2, "microtomy_staff": 2, "qc_staff": 2, "histopathologist": 3}
    shift = {"days": "mon-fri", "from": "09:00", "to": "17:30"}
    staff = {f"federates.histology.staff.{role}": [shift | {"count": count}] for role, count in counts.items()}
    lab = load("histopathology", "federates.source.scale=0.2").changed(staff)
    figures = compare(lab, 1, 19, tmp_path)
    for name in ("through_qc", "reported", "lab_turnaround"):
        assert abs(figures[name] - figures[f"{name}_hot"]) < 3 * figures[f"{name}_sd"], name
    assert 0.75 < figures["coverage"] < 1
    assert figures["width"] < figures["width_by_age"] / 2
