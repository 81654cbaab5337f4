"""The importer, on a workbook that is written here with figures of its own."""

import subprocess
import sys
from datetime import time
from pathlib import Path

import openpyxl
import pytest

from labfed.errors import InputError
from labfed.fitting.workbook.importing import read_workbook
from labfed.fitting.workbook.lab import MACHINES, STAFF
from labfed.scenario.scenario import load_scenario
from units.parameters.distributions import Distribution
from units.parameters.quantities import HOUR, MINUTE

DAYS = ["MON", "TUE", "WED", "THU", "FRI", "SAT", "SUN"]
SLIDE_TASKS = {
    f"{task} ({kind})": f"{stage}.{kind}.{key}"
    for stage in ("staining", "scanning")
    for kind in ("regular", "megas")
    for key, task in (("load", f"Load {stage} machine"), ("run", stage), ("unload", f"Unload {stage} machine"))
}
# Each task, and where its time belongs.
TASKS = SLIDE_TASKS | {
    "Receive and sort": "reception.sorting",
    "Pre-booking-in investigation": "reception.investigation_before.time",
    "Booking-in (internal)": "reception.booking_in_internal",
    "Booking-in (external)": "reception.booking_in_external",
    "Booking-in investigation (internal, easy)": "reception.investigation_easy.time",
    "Booking-in investigation (internal, hard)": "reception.investigation_hard.time",
    "Booking-in investigation (external)": "reception.investigation_external.time",
    "Cut-up (BMS)": "cutup.bms",
    "Cut-up (pool)": "cutup.pool",
    "Cut-up (large specimens)": "cutup.large",
    "Load bone station": "processing.decalcification.bone_station.load",
    "Decalc": "processing.decalcification.run",
    "Unload bone station": "processing.decalcification.bone_station.unload",
    "Load into decalc oven": "processing.decalcification.oven.load",
    "Unload from decalc oven": "processing.decalcification.oven.unload",
    "Load processing machine": "processing.processor.load",
    "Unload processing machine": "processing.processor.unload",
    "Processing machine (urgent)": "processing.processor.urgent.run",
    "Processing machine (small surgicals)": "processing.processor.small.run",
    "Processing machine (large surgicals)": "processing.processor.large.run",
    "Processing machine (megas)": "processing.processor.mega.run",
    "Embedding": "processing.embedding",
    "Embedding (cooldown)": "processing.cooling",
    "Block trimming": "processing.trimming",
    **{f"Microtomy ({kind})": f"microtomy.{kind}.time" for kind in ("serials", "levels", "larges", "megas")},
    "Load coverslip machine (regular)": "staining.coverslipper.load",
    "Coverslipping (regular)": "staining.coverslipper.run",
    "Coverslipping (megas)": "staining.mega_coverslip",
    "Unload coverslip machine (regular)": "staining.coverslipper.unload",
    "Labelling": "labelling.slide",
    "Block and quality check": "qc.check",
    "Assign histopathologist": "reporting.assignment",
    "Write histopathological report": "reporting.report",
}
ROOMS = ["reception", "cutup", "processing", "microtomy", "staining", "labelling", "scanning", "qc"]
JOURNEYS = [(ROOMS[n], ROOMS[n + 1]) for n in range(7)]
SIZES = {
    **{f"Delivery ({here} to {there})": f"deliveries.to_{there}.specimens" for here, there in JOURNEYS},
    "Bone station (blocks)": "processing.decalcification.bone_station.blocks",
    "Processing machine (regular blocks)": "processing.processor.blocks",
    "Processing machine (mega blocks)": "processing.processor.mega_blocks",
    "Staining (regular slides)": "staining.regular.slides",
    "Staining (mega slides)": "staining.megas.slides",
    "Scanning (regular slides)": "scanning.regular.slides",
    "Scanning (mega slides)": "scanning.megas.slides",
}
# Through midnight, with a lull and a peak.
LEVELS = [1] * 4 + [None] * 12 + [2] * 8 + [0, 0] + [3] * 4 + [2] * 4 + [None] * 10 + [1] * 4
COUNTS = ["Distribution", "Lower", "Most likely", "Upper"]


def sheets():
    def arrivals(title, rate):
        rows = [[hour, *[rate * (day + 1) * (hour == 9) for day in range(7)]] for hour in range(24)]
        return [[title], ["Hour", *DAYS], *rows, ["Total", *["=SUM(1)"] * 7], []]

    return {
        "Arrivals": arrivals("NON-CANCER PATHWAY", 2) + arrivals("CANCER PATHWAY", 0.5),
        "Rosters": [
            ["Resource", *DAYS, *[f"{slot // 2:02}:{slot % 2 * 30:02}" for slot in range(48)]],
            *[[role, 1, 1, 0, 1, 0, 1, None, *LEVELS] for role in STAFF.values()],
            *[[machine, *[1] * 7, *[number] * 48] for number, machine in enumerate(MACHINES.values(), 2)],
        ],
        "Tasks": [
            ["Task", "Distribution", "Optimistic", "Most Likely", "Pessimistic", "Units", "Note", "Units"],
            *[[task, "PERT", 1, number, 99, "sec"] for number, task in enumerate(TASKS, 1)],
        ],
        "Batches": [["Batch Name", "Size"], *[[name, size] for size, name in enumerate(SIZES, 11)]],
        "Runners": [
            ["runner_task", "seconds", None, "runner_journey", "distance_m"],
            ["Loading time (per batch)", 4],
            ["Unloading time (per batch)", 6],
            *[[None, None, None, f"({here}, {there})", n] for n, (here, there) in enumerate(JOURNEYS, 1)],
        ],
        "Reception": [
            ["RECEPTION ARRIVALS", "Urgent", "Priority", "Routine", None, "SPECIMEN SOURCE", "Probability"],
            ["Cancer pathway", 0.1, 0.2, 0.7, None, "Internal", 0.6],
            ["Non-cancer pathway", 0.05, 0.15, "=1-B3-C3", None, "External", 0.4],
            ["Optional task", "Probability"],
            ["Pre-booking-in investigation", 0.11],
            *[
                [f"Booking-in investigation ({kind})", n / 100]
                for n, kind in enumerate(["easy", "hard", "external"], 12)
            ],
        ],
        "Cut-up": [
            ["Cut-up type", "Regular", "Urgent"],
            *[["BMS", 0.2, 0.6], ["Pool", 0.3, 0.3], ["Large specimens", 0.5, 0.1], ["Total", 1, 1]],
            ["Cut-up type", "Probability", *COUNTS],
            ["Large specimens --> Mega", 0.25, "IntPERT", 1, 3, 4],
            ["Large specimens --> Large surgical", 0.75, "IntPERT", 2, 5, 9],
        ],
        "Processing": [
            ["Decalc type", "PROBABILITY", None, "Processing job type", "Start time"],
            ["Bone machine", 0.03, None, "Small surgicals", time(15)],
            ["Oven", 0.07, None, "Large surgicals", "15:00"],
            ["None", 0.9, None, "Megas", 0.5],
        ],
        "Microtomy": [
            ["Small surgicals", "PROBABILITY", None, "Microtomy type", *COUNTS],
            ["Levels", 0.35, None, "Levels", "IntPERT", 1, 2, 9],
            ["Serials", 0.65, None, "Serials", "IntPERT", 1, 3, 9],
            [None, None, None, "Larges", "IntPERT", 1, 4, 9],
            [None, None, None, "Megas", "IntPERT", 1, 5, 9],
        ],
    }


@pytest.fixture
def write(tmp_path):
    """Saves the workbook with some cells changed, such as {"Tasks!B2": "Constant"}, and moved down and across."""

    def write(changes=(), moved=0):
        book = openpyxl.Workbook()
        for title, rows in sheets().items():
            sheet = book.create_sheet(title)
            for row in rows:
                sheet.append(row)
        for cell, value in dict(changes).items():
            book[cell.split("!")[0]][cell.split("!")[1]] = value
        for sheet in book if moved else ():
            sheet.insert_rows(1, moved)
            sheet.insert_cols(1, moved)
            sheet.title += " (2)"
        book.save(tmp_path / "lab.xlsx")
        return tmp_path / "lab.xlsx"

    return write


def figure(scenario, key):
    value = scenario.members["histology"].parameters
    for name in key.split("."):
        value = getattr(value, name)
    return value


def test_every_input_reaches_its_place(write):
    scenario, unused, _ = read_workbook(write())
    assert unused == [] and len(TASKS) == 48
    assert [figure(scenario, key).values[1] for key in TASKS.values()] == [1000 * n for n in range(1, 49)]
    assert [figure(scenario, key) for key in SIZES.values()] == list(range(11, 25))
    assert [figure(scenario, f"deliveries.to_{room}.walk").mean / 1000 for room in ROOMS[1:]] == list(range(1, 8))
    assert [figure(scenario, f"machines.{name}").count for name in MACHINES] == list(range(2, 8))
    expected = {
        "deliveries.pick_up.mean": 4000,
        "deliveries.drop_off.mean": 6000,
        "reception.internal": 0.6,
        "reception.investigation_before.share": 0.11,
        "reception.investigation_easy.share": 0.12,
        "reception.investigation_hard.share": 0.13,
        "reception.investigation_external.share": 0.14,
        "cutup.mix.bms": 0.2,
        "cutup.mix.large": 0.5,
        "cutup.urgent_mix.large": 0.1,
        "cutup.megas": 0.25,
        "cutup.mega_blocks.values": (1, 3, 4),
        "cutup.large_blocks.values": (2, 5, 9),
        "processing.decalcification.bone_station.share": 0.03,
        "processing.decalcification.oven.share": 0.07,
        "microtomy.levels_share": 0.35,
        "microtomy.levels.slides.values": (1, 2, 9),
        "microtomy.serials.slides.values": (1, 3, 9),
        "microtomy.larges.slides.values": (1, 4, 9),
        "microtomy.megas.slides.values": (1, 5, 9),
        "rules.release.at": [15 * HOUR],
        "rules.release.days": {0, 1, 3, 5},
        "processing.processor.mega.release.at": [12 * HOUR],
    }
    assert {key: figure(scenario, key) for key in expected} == expected
    cancer, other = scenario.offers["source"]
    assert (cancer.weekly, other.weekly) == (14, 56)
    assert cancer.priorities == pytest.approx({"urgent": 0.1, "priority": 0.2, "cancer": 0.7})
    assert other.priorities == pytest.approx({"urgent": 0.05, "priority": 0.15, "routine": 0.8})
    assert (scenario.file.start.weekday(), scenario.file.start.time()) == (0, time(0))


def test_shifts_give_the_rosters_number_in_every_half_hour(write):
    levels = figure(read_workbook(write()).scenario, "staff")["bms"].weekly_levels()
    on = [[level for start, level in levels if start <= slot * 30 * MINUTE][-1] for slot in range(7 * 48)]
    assert on == [(level or 0) * day for day in (1, 1, 0, 1, 0, 1, 0) for level in LEVELS]


def test_each_task_has_its_own_distribution_and_unit(write):
    changes = {"B2": "Triangular", "F2": "hour", "B3": " constant ", "D3": "1,5", "F3": "Minutes"}
    scenario, unused, _ = read_workbook(write({f"Tasks!{cell}": value for cell, value in changes.items()}))
    assert figure(scenario, "staining.regular.load") == Distribution("triangular", (HOUR, HOUR, 99 * HOUR))
    assert figure(scenario, "staining.regular.run") == Distribution("constant", (90_000,))
    assert unused == ["sheet Tasks, C3:E3 (staining (regular))"]


def test_tables_are_found_wherever_they_lie(write):
    assert read_workbook(write(moved=3)).scenario.to_yaml() == read_workbook(write()).scenario.to_yaml()


def test_what_was_not_used_is_listed(write):
    path = write({"Batches!A16": "Delivery (QC to store)", "Batches!B16": 20})
    assert read_workbook(path).unused == ["sheet Batches, B16 (Delivery (QC to store))"]
    assert "sheet Processing, E2 (Small surgicals)" in read_workbook(path, "full-loads").unused


@pytest.mark.parametrize(
    ("cell", "value", "message"),
    [
        ("Tasks!D5", "ten", 'sheet Tasks, cell D5: "ten" will not do'),
        ("Tasks!D5", None, "sheet Tasks, cell D5: the cell is empty"),
        ("Tasks!C5", 50, "sheet Tasks, cell C5: 50, 4, 99 are out of order"),
        ("Tasks!B5", "Normal", 'sheet Tasks, cell B5: "Normal" is not a distribution'),
        ("Tasks!F5", "moons", 'sheet Tasks, cell F5: "moons" is not a unit'),
        ("Tasks!E5", "=2*60", "sheet Tasks, cell E5: this formula has never been calculated"),
        ("Tasks!A14", "Receive", 'sheet Tasks, cell A1: this table has no row "Receive and sort"'),
        ("Tasks!A50", "Labelling", 'sheet Tasks, cell A50: "Labelling" is also in A46'),
        ("Arrivals!C12", -1, "sheet Arrivals, cell C12"),
        ("Arrivals!A12", 8, "sheet Arrivals, cell A12: hour 8 is also in A11"),
        ("Arrivals!A1", "Other", "found no table of hourly arrivals"),
        ("Rosters!AB3", 1.5, "sheet Rosters, cell AB3"),
        ("Rosters!B3", 2, "sheet Rosters, cell B3"),
        ("Rosters!AB1", "noon", "a column for each half hour"),
        ("Batches!B2", 0, "sheet Batches, cell B2"),
        ("Batches!B2", "1,200", "could be read two ways"),
        ("Reception!G2", 75, "sheet Reception, cell G2"),
        ("Cut-up!B2", 0.3, "sheet Cut-up, cell B2: B2, B3, B4 add up to 1.1"),
        ("Processing!E2", "late", 'sheet Processing, cell E2: "late" is not a time of day'),
    ],
)
def test_a_bad_cell_is_named(write, cell, value, message):
    with pytest.raises(InputError) as error:
        read_workbook(write({cell: value}))
    assert message in str(error.value)


def test_the_command_writes_a_scenario_that_runs_and_keeps_an_earlier_one(write, cli, run, tmp_path):
    arguments = ("import", write(), "--policies", "paper", "--out", "mine.yaml")
    assert cli(*arguments).returncode == 0
    again = cli(*arguments)
    assert again.returncode == 2 and "--force" in again.stderr
    results = run(tmp_path / "mine.yaml", "warm_up=0", "duration=1 week", "follow_up=1 week", "replications=1")
    assert results.value("histology", "all", "specimens") > 40
    assert results.value("histology", "all", "unfinished") == 0


def test_the_shipped_scenario_has_the_published_figures(shared):
    imported = read_workbook(shared / "data/addenbrookes/config_base.xlsx").scenario
    shipped = load_scenario("histopathology").changed({"federates.histology.machines.processor": 5})
    for stage in ("machines", "rules", "reception", "cutup", "microtomy", "staining", "labelling", "scanning", "qc"):
        assert figure(imported, stage) == figure(shipped, stage)
    for role, roster in figure(shipped, "staff").items():
        weeks = [dict(each.weekly_levels()) for each in (roster, figure(imported, "staff")[role])]
        assert all(weeks[0][start] == level for start, level in weeks[1].items())
        assert roster.weekly_hours == figure(imported, "staff")[role].weekly_hours
    for key in (*TASKS.values(), *(f"deliveries.to_{room}.walk" for room in ROOMS[1:])):
        assert figure(imported, key).values == pytest.approx(figure(shipped, key).values, abs=200)
    assert [figure(imported, key) for key in SIZES.values()] == [figure(shipped, key) for key in SIZES.values()]
    for theirs, ours in zip(imported.offers["source"], shipped.offers["source"], strict=True):
        assert (ours.weekly, ours.priorities) == (
            pytest.approx(theirs.weekly, abs=0.2),
            pytest.approx(theirs.priorities, abs=1e-4),
        )


def test_the_full_loads_rules_agree_with_the_authors_model(shared):
    """Twelve replications leave each tolerance about three standard errors wide, or more."""
    script = Path(__file__).parents[4] / "benchmarks" / "validation.py"
    done = subprocess.run([sys.executable, script, shared / "data/addenbrookes", "12"], capture_output=True)
    assert done.stdout.count(b"| yes |") == 18, (done.stdout + done.stderr).decode(errors="replace")
