"""Pairs of features that touch the same people, machines or hours. Times are minutes from Monday 5 January, 00:00."""

from datetime import datetime, timedelta

import polars as pl
import pytest

HOUR, DAY = 60, 1440
RELEASE = 16 * HOUR + 30
DAYS = {"days": "mon-fri", "from": "09:00", "to": "17:00"}
NIGHTS = {"days": "mon-fri", "from": "22:00", "to": "06:00"}
# Each specimen is a processor load of its own, due as soon as it is there.
ONE_BY_ONE = {"rules.release": "never", "processing.processor.blocks": 1}


def ago(minutes):
    return str(datetime(2026, 1, 5) - timedelta(minutes=minutes))


def minutes(lab, resource, column):
    """Of overtime, or of waiting in its queue."""
    value = pl.col("queue") * pl.col("length") if column == "queue" else pl.col(column)
    return round(lab.tables["resources"].filter(resource=resource).select(value.sum()).item() * HOUR, 6)


def waits(lab, stage):
    return [lab.stage(stage, f"wait_{cause}") for cause in ("batch", "machine", "staff")]


# Releases and the calendar


@pytest.mark.parametrize(
    ("closed", "start"),
    [
        ("2026-01-05 08:00 to 2026-01-05 12:00", RELEASE),
        ("2026-01-05 12:00 to 2026-01-05 16:30", RELEASE),  # open again in that instant
        ("2026-01-05 16:30 to 2026-01-05 16:45", DAY + RELEASE),  # cancelled, not put off
        ("2026-01-05 12:00 to 2026-01-06", 2 * DAY + RELEASE),
    ],
)
def test_a_closure_cancels_only_the_releases_that_fall_in_it(bare, closed, start):
    assert bare([0], {"holidays": [closed], "staff.processing_staff": [DAYS]}).loads("processor") == [(start, 1)]


def test_a_release_after_midnight_belongs_to_its_own_day_and_the_night_shift_to_the_day_before(bare):
    # Tuesday is a holiday. Its release at 02:00 is cancelled, though Monday's night shift is on. Wednesday's goes,
    # but Tuesday's night shift is off, so the load waits 20 hours for Wednesday's.
    changes = {"holidays": ["2026-01-06"], "rules.release": {"at": "02:00"}, "staff.processing_staff": [NIGHTS]}
    lab = bare([3 * HOUR], changes)
    assert lab.loads("processor") == [(2 * DAY + 22 * HOUR, 1)]
    assert waits(lab, "processing") == [[47 * HOUR], [0], [20 * HOUR]]


def test_a_holiday_crew_unloads_and_runs_full_urgent_loads_but_has_no_release(bare):
    changes = {
        "holidays": ["2026-01-06"],
        "staff.processing_staff": {"shifts": [DAYS], "exceptions": [{"dates": "2026-01-06", "count": 1}]},
        "processing.processor.small.run": "14 h",
        "rules.urgent_load": 1,
    }
    streams = {"a": {"at": ["0 h", "30 h"]}, "b": {"at": ["34 h"], "priority": "urgent"}}
    assert bare(streams, changes).loads("processor", "start", "end") == [
        (RELEASE, DAY + 9 * HOUR),
        (34 * HOUR, 34 * HOUR),
        (2 * DAY + RELEASE, 3 * DAY + 9 * HOUR),
    ]


def test_a_processor_runs_through_a_closure_and_is_held_until_it_is_unloaded(bare):
    changes = {
        "holidays": ["2026-01-06 00:00 to 2026-01-06 13:00"],
        "staff.processing_staff": [DAYS],
        "processing.processor.small.run": "14 h",
    }
    lab = bare([0], changes)
    assert lab.stage("processing") == [DAY + 13 * HOUR]
    assert waits(lab, "processing") == [[RELEASE], [0], [6.5 * HOUR]]
    assert lab.busy("processor") == 20.5 * HOUR


# Outages


def test_a_machine_that_finishes_its_load_in_an_outage_does_not_hold_up_its_twin(bare):
    # The second is out from minute 30 and runs on to 80. The first is free at 60, and takes the third load.
    out = {"count": 2, "exceptions": [{"dates": "30 min to 300 min", "change": -1}]}
    lab = bare([0, 20, 40], ONE_BY_ONE | {"machines.processor": out, "processing.processor.small.run": "60 min"})
    assert lab.loads("processor", "start", "end") == [(0, 60), (20, 80), (60, 120)]
    assert (lab.busy("processor"), minutes(lab, "processor", "overtime")) == (130, 50)


def test_a_load_released_in_an_outage_waits_for_the_machine_and_takes_no_latecomer(bare):
    out = {"count": 1, "exceptions": [{"dates": "2026-01-05", "count": 0}]}
    lab = bare([0, 18 * HOUR], {"machines.processor": out})
    assert lab.loads("processor") == [(DAY, 1), (DAY + RELEASE, 1)]
    assert lab.stage("processing", "wait_machine") == [DAY - RELEASE, 0]
    assert minutes(lab, "processing_staff", "queue") == 0


def test_a_stainer_load_that_is_due_in_an_outage_takes_latecomers(bare):
    out = {"count": 1, "exceptions": [{"dates": "0 min to 100 min", "count": 0}]}
    lab = bare([0, 70], ONE_BY_ONE | {"machines.stainer": out, "rules.slide_max_wait": "30 min"})
    assert lab.loads("stainer") == [(100, 2)]
    assert waits(lab, "staining") == [[30, 0], [70, 30], [0, 0]]


def test_a_coverslipper_that_is_out_does_not_hold_the_stainer(bare):
    out = {"count": 1, "exceptions": [{"dates": "0 min to 100 min", "count": 0}]}
    changes = {"machines.stainer": 1, "machines.coverslipper": out, "staining.regular.run": "40 min"}
    lab = bare([0, 10], ONE_BY_ONE | changes)
    assert lab.loads("stainer", "start", "end") == [(0, 40), (40, 80)]
    assert (lab.stage("staining"), minutes(lab, "coverslipper", "queue")) == ([100, 100], 60 + 20)


# The end of a shift


@pytest.mark.parametrize(("rule", "arrives", "overtime"), [("finish", 17 * HOUR + 6, 16), ("pause", 33 * HOUR + 6, 0)])
def test_specimens_arrive_only_when_their_runner_does(bare, rule, arrives, overtime):
    # The runner leaves at 16:56 on a walk of ten minutes each way.
    changes = {"staff.booking_in_staff": {"shifts": [DAYS], "at_shift_end": rule}, "deliveries.to_cutup.walk": "10 min"}
    lab = bare([17 * HOUR - 4], changes)
    assert lab.stage("cutup", "start") == [arrives]
    assert minutes(lab, "booking_in_staff", "overtime") == overtime
    assert lab.busy("booking_in_staff") == 20 - overtime


def test_a_trip_keeps_the_walk_with_which_it_left_though_the_lift_is_mended_while_it_is_paused(bare):
    changes = {
        "staff.booking_in_staff": {"shifts": [DAYS], "at_shift_end": "pause"},
        "deliveries.to_cutup.exceptions": [{"dates": "2026-01-05", "walk": "10 min"}],
    }
    lab = bare([17 * HOUR - 4], changes)
    assert (lab.stage("cutup", "start"), lab.busy("booking_in_staff")) == ([DAY + 9 * HOUR + 6], 20)


def test_another_role_takes_over_a_paused_delivery(bare):
    changes = {
        "staff.booking_in_staff": {"shifts": [DAYS], "at_shift_end": "pause"},
        "staff.porter": {"shifts": [NIGHTS], "credentials": ["booking_in_staff"]},
        "deliveries.to_cutup.walk": "10 min",
    }
    lab = bare([17 * HOUR - 4], changes)
    assert lab.stage("cutup", "start") == [22 * HOUR + 6]
    assert (lab.busy("booking_in_staff"), lab.busy("porter")) == (4, 16)
    assert (minutes(lab, "booking_in_staff", "queue"), minutes(lab, "porter", "queue")) == (0, 5 * HOUR)


def test_loading_that_pauses_keeps_the_processor_and_puts_off_the_run(bare):
    # Half of the hour's loading is left at 17:00, so the run starts at 09:30.
    changes = {
        "staff.processing_staff": {"shifts": [DAYS], "at_shift_end": "pause"},
        "processing.processor.load": "1 h",
        "processing.processor.small.run": "2 h",
    }
    lab = bare([0], changes)
    assert lab.loads("processor", "start", "end") == [(RELEASE, DAY + 11.5 * HOUR)]
    assert (lab.busy("processor"), lab.stage("processing", "wait_staff")) == (19 * HOUR, [16 * HOUR])


def test_a_cut_up_that_its_specialist_pauses_frees_the_assistant(bare):
    changes = {
        "cutup.pool": "30 min",
        "staff.surgeon": {"shifts": [{"from": "00:00", "to": "00:20"}], "at_shift_end": "pause"},
        "specialties": {"skin": {"share": 0.5, "specialist": "surgeon"}, "gut": {"share": 0.5}},
        "hot_start": [
            {"id": "a", "stage": "cutup", "type": "pool", "specialty": "skin", "priority": "urgent"},
            {"id": "b", "stage": "cutup", "type": "pool", "specialty": "gut"},
        ],
    }
    assert bare(None, changes).stage("cutup") == [DAY + 10, 50]


# Whose queue it is


@pytest.mark.parametrize(
    ("cover", "own_queue", "cover_queue"),
    [
        # Both cases wait an hour for the one who comes on first, and the second half an hour more.
        ({"from": "01:00", "to": "08:00"}, 0, 150),
        ({"from": "10:00", "to": "18:00"}, 18 * HOUR + 30, 0),
        # They come on together, and take one case each.
        (DAYS, 18 * HOUR, 18 * HOUR),
    ],
)
def test_reports_queue_for_the_pathologists_who_are_on_or_come_on_next(bare, cover, own_queue, cover_queue):
    changes = {
        "reporting.report": "30 min",
        "staff.breast_pathologist": [DAYS],
        "staff.histopathologist": [cover],
        "specialties.breast": {"share": 0.5, "pathologist": "breast_pathologist", "covered_by": "other"},
        "specialties.other": {"share": 0.5},
        "hot_start": [{"id": name, "stage": "reporting", "specialty": "breast"} for name in "ab"],
    }
    lab = bare(None, changes)
    assert [minutes(lab, role, "queue") for role in ("breast_pathologist", "histopathologist")] == [
        own_queue,
        cover_queue,
    ]


def test_a_cut_up_is_not_in_the_queue_of_an_assistant_who_stands_idle(bare):
    changes = {
        "cutup.mix": {"pool": 1},
        "staff.surgeon": [DAYS],
        "specialties.skin": {"share": 1, "specialist": "surgeon"},
    }
    lab = bare([0], changes)
    assert (minutes(lab, "surgeon", "queue"), minutes(lab, "cutup_assistant", "queue")) == (9 * HOUR, 0)


# A hot start


def inside(name, since, **more):
    return {"id": name, "stage": "processing", "step": "in_processor", "type": "bms", "since": ago(since)} | more


def waiting(name, since, **more):
    return inside(name, since, step="processor") | more


@pytest.mark.parametrize(
    ("holiday", "start"),
    [
        ("2026-01-02", RELEASE),
        ("2026-01-02 12:00 to 2026-01-02 18:00", RELEASE),
        ("2026-01-02 08:00 to 2026-01-02 12:00", 0),
        ("25 days to 26 days", 0),
        ("0 h to 10 h", 0),
    ],
)
def test_fridays_release_has_been_unless_a_holiday_before_the_start_cancelled_it(bare, holiday, start):
    changes = {"holidays": [holiday], "hot_start": [waiting("a", 2 * DAY + 14 * HOUR)]}
    assert bare(None, changes).loads("processor") == [(start, 1)]


def test_a_load_in_a_machine_that_is_out_of_service_is_finished_on_time(bare):
    changes = {
        "machines.processor": {"count": 2, "exceptions": [{"dates": "2026-01-05", "change": -1}]},
        "processing.processor.small.run": "300 min",
        "processing.processor.large.run": "200 min",
        "hot_start": [inside("a", 100), inside("b", 50, type="pool")],
    }
    lab = bare(None, changes)
    assert lab.stage("processing") == [200, 150]
    assert (lab.busy("processor"), minutes(lab, "processor", "overtime")) == (200, 150)


def test_more_loads_than_machines_take_turns_and_the_later_keeps_its_time(bare):
    changes = {
        "machines.processor": 1,
        "processing.processor.small.run": "300 min",
        "hot_start": [inside("a", 100), inside("b", 50), waiting("c", 3 * DAY)],
    }
    assert bare(None, changes).loads("processor", "start", "end") == [(-100, 200), (200, 250), (250, 550)]


def test_a_routine_load_from_before_the_start_is_unloaded_after_urgent_work(bare):
    # Its run ends at 5. It is unloaded from 20 to 27, when both urgent blocks are trimmed, and then trimmed itself.
    rows = [inside("a", 100), waiting("b", 5, step="trimming", priority="urgent")]
    rows.append(waiting("c", 4, step="trimming", priority="urgent"))
    times = {"processor.small.run": "105 min", "processor.unload": "7 min", "trimming": "10 min"}
    lab = bare(None, {f"processing.{key}": time for key, time in times.items()} | {"hot_start": rows})
    assert lab.stage("processing") == [37, 10, 20]


def test_loads_that_filled_before_the_start_go_in_the_order_in_which_they_filled(bare):
    rows = [waiting("a", 50, type="pool"), waiting("b", 40, type="pool"), waiting("c", 30)]
    lab = bare(None, ONE_BY_ONE | {"machines.processor": 1, "hot_start": rows})
    assert lab.loads("processor", "label") == [("large",), ("large",), ("small",)]


@pytest.mark.parametrize(("since", "start"), [(45, 15), (600, 0)])
@pytest.mark.parametrize(
    ("stage", "step", "resource"),
    [("reception", "delivery", "to_cutup"), ("staining", "staining", "stainer"), ("scanning", "scanning", "scanner")],
)
def test_the_longest_wait_for_a_batch_counts_the_time_before_the_start(bare, stage, step, resource, since, start):
    row = {"id": "a", "stage": stage, "step": step, "since": ago(since), "type": "bms"}
    assert bare(None, {"rules": {}, "hot_start": [row]}).loads(resource) == [(start, 1)]


def test_a_delivery_that_was_due_before_the_start_takes_no_latecomer(bare):
    rows = [
        {"id": f"{since}", "stage": "reception", "step": "delivery", "since": ago(since)} for since in (100, 50, 10)
    ]
    assert bare(None, {"rules": {}, "hot_start": rows}).loads("to_cutup") == [(0, 2), (50, 1)]


def test_blocks_that_were_embedded_before_the_start_are_still_trimmed(bare):
    row = waiting("a", 5, step="embedding", type="large", blocks=5, done=3)
    lab = bare(None, {"processing.embedding": "10 min", "processing.trimming": "1 min", "hot_start": [row]})
    assert lab.busy("processing_staff") == 2 * 10 + 5 * 1


@pytest.mark.parametrize(
    ("stop", "state"), [(25, ("embedding", 0, 2)), (65, ("cooling", 30, 1)), (85, ("trimming", 80, 2))]
)
def test_an_end_state_gives_the_first_step_that_some_block_has_still_to_do(bare, stop, state):
    # Three blocks are embedded at 10, 20 and 30, cool at 60, 70 and 80, and trimmed at 66, 76 and 86.
    times = {"processing.embedding": "10 min", "processing.cooling": "50 min", "processing.trimming": "6 min"}
    row = {"id": "a", "stage": "processing", "step": "embedding", "type": "large", "blocks": 3}
    lab = bare(None, times | {"hot_start": [row]}, duration=f"{stop} min")
    assert lab.tables["end_state"].select("step", "since", "done").rows() == [state]


def test_an_end_state_keeps_the_wait_of_one_that_needs_no_decalcification(bare):
    row = {"id": "a", "stage": "processing", "since": ago(90), "decalcification": "none"}
    lab = bare(None, {"hot_start": [row]}, duration="1 h")
    assert lab.tables["end_state"].select("step", "since").rows() == [("processor", -90)]


def test_a_specimen_in_reception_at_the_start_is_not_measured_as_a_new_one(bare):
    lab = bare([0], {"hot_start": [{"id": "a", "stage": "reception"}]})
    assert lab.tables["specimens"].sort("origin").select("origin", "measured").rows() == [
        ("a", True),
        ("hot_start", False),
    ]


# Isolated steps


def test_ignoring_shifts_ignores_leave_and_holidays_but_not_outages_or_a_cancelled_release(bare):
    # Tuesday's release is the first, and the processor is back at midnight, when no shift would be on.
    changes = {
        "holidays": ["2026-01-05"],
        "staff.processing_staff": {"shifts": [DAYS], "exceptions": [{"dates": "2026-01-07", "count": 0}]},
        "machines.processor": {"count": 1, "exceptions": [{"dates": "2026-01-06", "count": 0}]},
        "isolate": {"specimens": 1, "from": "processor", "to": "processor", "ignore_shifts": True},
    }
    assert waits(bare(None, changes), "processing") == [[DAY + RELEASE], [DAY - RELEASE], [0]]


def test_an_isolated_lab_counts_no_hours_once_it_is_empty_even_of_a_machine_that_is_out(bare):
    changes = {
        "machines.scanner": {"count": 1, "exceptions": [{"dates": "10 min to 5 h", "count": 0}]},
        "scanning.regular.run": "40 min",
        "isolate": {"specimens": 1, "from": "scanning", "to": "scanning"},
    }
    lab = bare(None, changes)
    assert [minutes(lab, "scanner", column) for column in ("rostered", "busy", "overtime")] == [10, 10, 30]


# The ends of the measured period


def test_work_across_either_end_of_the_measured_period_counts_by_its_part_inside(run, bare_scenario):
    # Measured from minute 30 to 150. The loads run from 0 to 60, from 60 to 120 and from 140 to 200.
    changes = ONE_BY_ONE | {"machines.processor": 1, "processing.processor.small.run": "1 h"}
    scenario = bare_scenario([0, 20, 140], changes, duration="2 h")
    results = run(scenario.document.data, "warm_up=30 min", "follow_up=2 h")
    figures = {"busy": 100 / 60, "rostered": 2, "loads": 2, "queue": 30 / 120}
    assert {name: results.value("histology", "processor", name) for name in figures} == pytest.approx(figures)
    assert [results.value("histology", "all", name) for name in ("specimens", "throughput")] == [1, 2 * 12]


def test_a_load_from_before_a_hot_start_adds_to_the_busy_hours_but_not_to_the_loads_started(run, bare_scenario):
    changes = {"processing.processor.small.run": "3 h", "hot_start": [inside("a", 60), waiting("b", 3 * DAY)]}
    results = run(bare_scenario(None, changes, duration="1 day").document.data)
    assert [results.value("histology", "processor", name) for name in ("busy", "loads")] == pytest.approx([5, 1])


def test_a_load_that_is_being_loaded_when_the_run_ends_is_counted(bare):
    lab = bare([0], {"processing.processor.load": "1 h"}, duration="17 h")
    assert (lab.loads("processor", "start", "end"), lab.busy("processor")) == ([(RELEASE, None)], 30)
