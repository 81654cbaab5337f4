import polars as pl
import pytest

from units.histopathology.steps import STAGES

DAY = 1440
RELEASE = 16 * 60 + 30
LARGE = {"cutup.mix": {"large": 1}}
FULL_LOADS = {"policies": "full-loads", "rules": {"delivery_max_wait": "0 min", "slide_max_wait": "0 min"}}


def one_of_each(*priorities, at="0 min"):
    """Streams that are named, and so arrive, in this order."""
    return {f"{number}": {"at": [at], "priority": priority} for number, priority in enumerate(priorities)}


def test_one_specimen_takes_the_times_worked_out_by_hand(bare):
    minutes = {
        "reception.sorting": 1,
        "reception.booking_in_external": 2,
        "cutup.large": 10,
        "processing.processor.load": 4,
        "processing.processor.large.run": 600,
        "processing.processor.unload": 6,
        "processing.embedding": 1,
        "processing.cooling": 5,
        "processing.trimming": 2,
        "microtomy.larges.time": 3,
        "staining.regular.run": 40,
        "staining.coverslipper.run": 15,
        "labelling.slide": 0.5,
        "scanning.regular.run": 30,
        "qc.check": 5,
        "reporting.assignment": 2,
        "reporting.report": 20,
        "deliveries.to_qc.walk": 7,
    }
    changes = {key: f"{time} min" for key, time in minutes.items()}
    counts = {"cutup.large_blocks": 2, "microtomy.larges.slides": 3}
    lab = bare({"a": {"at": ["0 min"], "internal": False}}, LARGE | changes | counts)
    # The second block is embedded while the first cools, and waits a minute for its trimming.
    processed = RELEASE + 610 + 10
    ends = [3, 13, processed, *(processed + later for later in (6, 61, 64, 94, 106, 128))]
    assert [lab.stage(stage)[0] for stage in STAGES] == ends
    assert lab.stage("qc", "start") == [processed + 101]
    assert (lab.stage("processing", "wait_batch"), lab.stage("processing", "wait_staff")) == ([RELEASE - 13], [2])
    assert lab.tables["visits"].filter(federate="histology").select("lab_done", "left").row(0) == tuple(ends[-2:])
    assert lab.tables["cases"].select("type", "blocks", "slides").row(0) == ("large", 2, 6)
    assert lab.tables["cases"]["task_hours"][0] * 60 == pytest.approx(3 + 10 + 6 + 6 + 3 + 5 + 22)
    assert lab.busy("scanning_staff") == 14


def test_sorting_goes_ahead_of_booking_in_even_an_urgent_specimen(bare):
    times = {f"reception.{task}": "1 min" for task in ("sorting", "booking_in_internal", "booking_in_external")}
    assert bare(one_of_each("urgent", "routine", "routine"), times).stage("reception") == [4, 5, 6]


@pytest.mark.parametrize(
    ("changes", "order"),
    [
        ({}, [4, 3, 2, 1]),
        ({"rules.queue": "fifo"}, [1, 2, 3, 4]),
        ({"rules.stage_queues": {"reception": "fifo"}}, [1, 2, 3, 4]),
        ({"rules.stage_queues": {"microtomy": "fifo"}}, [4, 3, 2, 1]),
        ({"rules.queue": "fifo", "rules.stage_queues": {"booking_in": "priority"}}, [4, 3, 2, 1]),
        (FULL_LOADS, [3, 4, 2, 1]),
    ],
)
def test_queue_discipline(bare, changes, order):
    times = {"reception.internal": 1, "reception.booking_in_internal": "1 min"}
    assert bare(one_of_each("routine", "cancer", "priority", "urgent"), changes | times).stage("reception") == order


def test_a_delivery_goes_when_full_or_after_an_hour_and_urgent_specimens_go_alone(bare):
    streams = {"a": {"at": ["0 min", "5 min", "10 min"]}, "b": {"at": ["2 min"], "priority": "urgent"}}
    lab = bare(streams, {"rules": {}, "deliveries.to_cutup.specimens": 2})
    assert lab.loads("to_cutup") == [(2, 1), (5, 2), (70, 1)]


def test_a_routine_load_waits_for_its_release_and_a_full_urgent_one_does_not(bare):
    streams = {"a": {"at": ["11 h"] * 2}, "b": {"at": ["11 h"] * 3, "priority": "urgent"}}
    lab = bare(streams, {"processing.processor.blocks": 2, "rules.urgent_load": 2})
    expected = [(660, 2, "urgent"), (RELEASE, 1, "urgent"), (RELEASE, 2, "small")]
    assert lab.loads("processor", "start", "size", "label") == expected


@pytest.mark.parametrize(
    ("ready", "holidays", "day"), [(RELEASE, [], 4), (RELEASE + 1, [], 7), (RELEASE + 1, ["2026-01-12"], 8)]
)
def test_what_misses_fridays_release_waits_for_the_next_working_day(bare, ready, holidays, day):
    changes = {"holidays": holidays, "deliveries.to_processing.walk": "1 min"}
    assert bare([4 * DAY + ready - 1], changes).loads("processor") == [(day * DAY + RELEASE, 1)]


def test_loads_released_together_take_the_processors_in_the_stated_order(bare):
    rows = [{"id": kind, "stage": "processing", "type": kind} for kind in ("mega", "pool", "bms")]
    changes = {"hot_start": rows, "machines.processor": 1}
    assert bare(None, changes).loads("processor", "label") == [("small",), ("large",), ("mega",)]
    backwards = changes | {"rules.release_order": "mega, large, small"}
    assert bare(None, backwards).loads("processor", "label") == [("mega",), ("large",), ("small",)]


def test_a_program_may_have_its_own_release(bare):
    assert bare([0], {"processing.processor.small.release": {"at": "12:00"}}).loads("processor") == [(720, 1)]


def test_under_full_loads_blocks_fill_each_load_which_starts_when_full(bare):
    lab = bare([0, 10, 20], FULL_LOADS | LARGE | {"cutup.large_blocks": 4, "processing.processor.blocks": 5})
    assert lab.loads("processor") == [(10, 5), (20, 5)]
    assert lab.stage("processing") == [10, 20, None]


def test_under_full_loads_microtomy_staff_fetch_from_staining(bare):
    walk = {"deliveries.to_labelling.walk": "3 min", "processing.processor.blocks": 1}
    for changes, busy in (({}, (6, 0)), (FULL_LOADS, (0, 6))):
        lab = bare([0], changes | walk)
        assert (lab.busy("staining_staff"), lab.busy("microtomy_staff")) == busy


def test_under_full_loads_a_delivery_goes_ahead_of_the_blocks_that_wait_for_trimming(bare):
    rows = [{"id": name, "stage": "processing", "step": "trimming"} for name in "abc"]
    changes = {"hot_start": rows, "processing.trimming": "1 min"}
    assert bare(None, changes).stage("microtomy", "start") == [3, 3, 3]
    assert sorted(bare(None, FULL_LOADS | changes).stage("microtomy", "start")) == [1, 2, 3]


def test_the_bone_station_waits_for_the_release_and_the_oven_does_not(bare):
    def decalcified(route, streams=(0,), **more):
        keys = {f"{route}.share": 1, f"{route}.load": "2 min", f"{route}.unload": "3 min", "run": "24 h"}
        changes = {f"processing.decalcification.{key}": value for key, value in keys.items()}
        lab = bare(list(streams) if streams == (0,) else streams, LARGE | {"cutup.large_blocks": 2} | changes | more)
        return lab.stage("processing"), lab.busy("bms")

    assert decalcified("bone_station") == ([2 * DAY + RELEASE], 5)
    assert decalcified("oven") == ([DAY + RELEASE], 10)
    assert decalcified("oven", one_of_each("urgent")) == ([RELEASE], 0)
    assert decalcified("oven", one_of_each("urgent"), **{"rules.decalcify_urgent": True}) == ([DAY + RELEASE], 5)


def test_megas_have_their_own_loads_and_are_coverslipped_slide_by_slide(bare):
    counts = {"cutup.megas": 1, "cutup.mega_blocks": 3, "microtomy.megas.slides": 4}
    lab = bare([0], LARGE | counts | {"staining.mega_coverslip": "2 min"})
    assert lab.stage("staining") == [RELEASE + 24]
    assert (lab.loads("coverslipper"), lab.loads("mega_scanner", "size")) == ([], [(10,), (2,)])


def test_blocks_of_two_specimens_take_turns_in_microtomy(bare):
    lab = bare([0, 0], LARGE | {"cutup.large_blocks": 3, "microtomy.larges.time": "1 min"})
    assert lab.stage("microtomy") == [RELEASE + 5, RELEASE + 6]


def test_variants_meet_the_same_specimens(load, simulate):
    short = ("warm_up=0", "duration=2 days", "follow_up=0")
    changes = ("federates.histology.staff.bms=1", "federates.histology.rules.queue=fifo")
    usual, changed = (simulate(load("histopathology", *short, *more)).tables for more in ((), changes))
    assert usual["cases"].equals(changed["cases"])
    assert not usual["stages"].equals(changed["stages"])


def test_drawn_specimens_have_the_means_of_the_scenario(load, simulate):
    isolate = "federates.histology.isolate={specimens: 10000, from: report}"
    scenario = load(
        "histopathology", "federates.source=null", "links=[]", "warm_up=0", "duration=1 h", "follow_up=0", isolate
    )
    cases = simulate(scenario).tables["cases"]
    shares = dict(cases["type"].value_counts(normalize=True).rows())
    assert shares == pytest.approx({"bms": 0.5, "pool": 0.25, "large": 0.215, "mega": 0.035}, abs=0.015)
    assert (cases["decalcification"] == "oven").mean() == pytest.approx(0.05, abs=0.007)
    large = cases.filter(type="large")
    # A PERT from 0.5 to 50.5 has the mean 15.17, and rounding toward the mode of 10 takes off 0.2.
    assert large["blocks"].mean() == pytest.approx(14.97, abs=0.55)
    assert large.select(pl.col("slides").sum() / pl.col("blocks").sum()).item() == pytest.approx(3.1, abs=0.05)


def test_five_processors_are_overloaded_and_seven_are_not(load):
    def loads(processors):
        scenario = load("histopathology", f"federates.histology.machines.processor={processors}")
        workloads = scenario.members["histology"].parameters.workloads(scenario.demand("histology"))
        return {name: needed / available for name, (needed, available) in workloads.items()}

    assert [name for name, load in loads(5).items() if load >= 1] == ["processor"]
    assert max(loads(7).values()) < 0.9


def test_the_shipped_lab_has_the_turnaround_of_an_independent_model_and_the_loads_estimated(run, load):
    short = ("warm_up=1 week", "duration=3 weeks", "follow_up=1 week", "replications=2")
    results, scenario = run("histopathology", *short), load("histopathology")
    assert results.value("histology", "all", "lab_turnaround") / 24 == pytest.approx(3.4, abs=0.25)
    workloads = scenario.members["histology"].parameters.workloads(scenario.demand("histology"))
    for role in scenario.members["histology"].parameters.staff:
        needed, available = workloads[role]
        assert results.value("histology", role, "utilisation") == pytest.approx(needed / available, abs=0.04), role


@pytest.mark.parametrize(
    ("setting", "message"),
    [
        ("staff.microtomy_staf=3", 'Did you mean "microtomy_staff"?'),
        ("staff.bms=0", '"bms" is never rostered'),
        ("staff.bms=null", '"bms" has no roster'),
        ("machines.stainer=0", "the lab needs a stainer"),
        ("cutup.mix.bms=60%", "add up to 110.0%"),
        ("policies=papers", "'paper' or 'full-loads'"),
        ("rules.stage_queues.microtome=fifo", 'Did you mean "microtomy"?'),
        ("rules.release_order=[small, large]", "once each"),
        ("rules.slide_max_wait=60", "no unit of time"),
        ("isolate={blocks: 4, from: qc, to: cutup}", "cutup comes before qc"),
    ],
)
def test_mistakes_are_refused(refusal, setting, message):
    assert message in refusal("histopathology", f"federates.histology.{setting}")
