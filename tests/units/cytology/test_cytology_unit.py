from datetime import datetime
from itertools import pairwise
from pathlib import Path

import msgpack
import numpy as np
import polars as pl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from ruamel.yaml import YAML

from federation.contract import HandOff
from units.cytology.unit import Cytology
from units.lab.ledger import unpacked
from units.setting import Setting
from units.specimen import Specimen

MIN = 60_000
DAY, WEEK = 1440, 10080
LEVELS = {"junior": {"skill": 1}, "senior": {"skill": 2}}


def team(**levels):
    return {name: {"level": level, "roster": 1} for name, level in levels.items()}


def usual():
    return {"levels": LEVELS, "pathologists": team(A="senior"), "samples": {"fluid": {"time": "30 min"}}}


def calls(*minutes, time=20, **more):
    return {"at": [f"{at} min" for at in minutes], "time": f"{time} min"} | more


class Lab:
    """Samples are minutes, or (minute, priority). The run starts on a Monday at 00:00."""

    def __init__(self, arrivals=(), end=600, seed=1, warm_up=0, **parameters):
        setting = Setting("lab", datetime(2026, 1, 5), end * MIN, warm_up * MIN, seed=seed)
        unit = Cytology(Cytology.Parameters.model_validate(usual() | parameters), setting)
        unit.engine.tracing = True
        inbox = []
        for number, each in enumerate(arrivals, 1):
            minute, priority = each if isinstance(each, tuple) else (each, "routine")
            due = round(minute * MIN)
            payload = Specimen("gp", "s", number, due, ["lab"], priority).payload()
            inbox.append(HandOff("gp", "lab", "specimen", due, due, msgpack.packb(payload)))
        unit.advance(inbox, setting.end)
        self.records = unit.finish()
        self.tables = {name: pl.DataFrame(columns) for name, columns in unpacked(self.records["tables"]).items()}
        self.story = [str(line) for line in unit.engine.trace]

    def reported(self):
        return [None if at is None else at / MIN for at in self.tables["visits"].sort("specimen")["left"]]

    def diary(self, person):
        rows = self.tables["activities"].filter(person=person).sort("start")
        return [(kind, start / MIN, end / MIN) for kind, start, end in rows["activity", "start", "end"].rows()]

    def seen(self, metric):
        return self.tables["observations"].filter(metric=metric)["value"].to_list()


def test_a_call_out_interrupts_a_report_which_resumes_with_its_remaining_time():
    lab = Lab([0, 5], call_outs=calls(10, travel="5 min"))
    assert lab.story == [
        "0 scheduled: filed report (gp/s/1)",
        "0 work pool dispatch: started report (A)",
        "5 scheduled: filed report (gp/s/2)",
        "10 scheduled: filed call-out (call 1)",
        "10 on call dispatch: interrupted report (A)",
        "10 on call dispatch: started call-out (A)",
        "40 scheduled: finished call-out (A)",
        "40 work pool dispatch: resumed report (A)",
        "60 scheduled: finished report (A)",
        "60 work pool dispatch: started report (A)",
        "90 scheduled: finished report (A)",
    ]
    assert lab.reported() == [60, 90]
    assert (lab.seen("call_out_response"), lab.seen("interruptions")) == ([5 / 60], [1])
    assert (lab.tables["stages"]["wait_staff"] / MIN).to_list() == [30, 55]
    assert sum(lab.seen("time_report")) == pytest.approx(1)


def staff_meeting(quorum=2, postpone=30):
    meeting = {"days": "mon", "at": "01:00", "time": "40 min", "quorum": quorum, "max_wait": f"{postpone} min"}
    return {"pathologists": team(A="senior", B="senior"), "staff_meetings": {"staff": meeting}}


def test_a_meeting_is_postponed_until_it_has_a_quorum():
    lab = Lab(call_outs=calls(55), **staff_meeting())
    assert lab.story[2:] == [
        "60 scheduled: filed staff meeting (staff)",
        "60 diary dispatch: postponed staff meeting (staff)",
        "75 scheduled: finished call-out (A)",
        "75 diary dispatch: started staff meeting (A, B)",
        "115 scheduled: finished staff meeting (A, B)",
    ]
    assert [lab.seen(f"meetings_{what}") for what in ("held", "postponed", "lapsed")] == [[1], [1], [0]]


def test_a_meeting_lapses():
    lab = Lab(call_outs=calls(55, time=60), **staff_meeting())
    assert lab.story[2:] == [
        "60 scheduled: filed staff meeting (staff)",
        "60 diary dispatch: postponed staff meeting (staff)",
        "90 diary replacement: withdrew staff meeting (staff)",
        "115 scheduled: finished call-out (A)",
    ]
    assert [lab.seen(f"meetings_{what}") for what in ("held", "postponed", "lapsed")] == [[0], [0], [1]]


def test_a_meeting_is_left_and_rejoined():
    lab = Lab(call_outs=calls(65), **staff_meeting())
    assert lab.story == [
        "60 scheduled: filed staff meeting (staff)",
        "60 diary dispatch: started staff meeting (A, B)",
        "65 scheduled: filed call-out (call 1)",
        "65 on call dispatch: left staff meeting (A)",
        "65 on call dispatch: filed join (A)",
        "65 on call dispatch: started call-out (A)",
        "85 scheduled: finished call-out (A)",
        "85 diary dispatch: joined staff meeting (A)",
        "100 scheduled: finished staff meeting (B, A)",
    ]


def test_a_request_to_join_expires_with_the_meeting():
    lab = Lab(call_outs=calls(55, time=60), **staff_meeting(quorum=1))
    assert lab.story[3:] == [
        "60 diary dispatch: started staff meeting (B)",
        "60 diary dispatch: filed join (A)",
        "100 scheduled: finished staff meeting (B)",
        "100 diary replacement: withdrew join (A)",
        "115 scheduled: finished call-out (A)",
    ]
    assert lab.seen("meeting_attendance") == [1, 0]


def test_a_second_opinion_is_never_on_ones_own_case():
    lab = Lab(
        [0],
        pathologists=team(A="senior") | {"B": {"level": "senior", "roster": [{"from": "02:00", "to": "08:00"}]}},
        samples={"fluid": {"time": "30 min", "second_opinion": 1}},
        second_opinion={"time": "10 min"},
    )
    assert (lab.diary("A"), lab.diary("B")) == ([("report", 0, 30)], [("second opinion", 120, 130)])


def test_the_least_skilled_who_can_takes_a_sample_and_is_supervised():
    levels = LEVELS | {"junior": {"skill": 1, "supervised": True}}
    people = {"levels": levels, "pathologists": team(A="senior", B="junior")}
    people["second_opinion"] = {"skill": 2, "time": "10 min"}
    lab = Lab([0], **people)
    assert (lab.diary("B"), lab.diary("A")) == ([("report", 0, 30)], [("second opinion", 30, 40)])
    assert Lab([0, 0], samples={"hard": {"skill": 2, "time": "30 min"}}, **people).reported() == [30, 60]


@pytest.mark.parametrize(
    ("weights", "reported"),
    [
        ({}, [120, 150, 100]),
        ({"completion": 400}, [90, 150, 120]),
        ({"age": 600}, [90, 120, 150]),
    ],
)
def test_dispatch_weighs_priority_completion_and_age(weights, reported):
    lab = Lab([0, 5, (60, "urgent")], call_outs=calls(10, time=60), weights=weights)
    assert lab.reported() == reported


def test_dispatch_weighs_the_type_of_work():
    office = {"levels": {"senior": {"skill": 1, "office_work": 1}}, "office_work": "20 min"}
    assert Lab([0], **office).reported() == [30]
    assert Lab([0], weights={"office_work": 50}, **office).reported() == [50]


MEETING = {"days": "mon", "at": "02:00", "time": "1 h", "travel": "10 min"}


def test_a_report_that_a_booking_would_cut_short_is_not_begun():
    lab = Lab([80, 81], clinics={"clinic": MEETING})
    assert lab.diary("A") == [
        ("report", 80, 110),
        ("travel", 110, 120),
        ("clinic", 120, 180),
        ("travel", 180, 190),
        ("report", 190, 220),
    ]
    assert Lab([81], clinics={"clinic": MEETING}).reported() == [220]


def test_a_call_out_goes_to_someone_who_is_not_booked():
    people = team(A="senior", B="senior")
    lab = Lab(pathologists=people, meetings={"team": MEETING | {"who": "A"}}, call_outs=calls(100))
    assert lab.diary("B") == [("call-out", 100, 120)]


@pytest.mark.parametrize(("away", "attended"), [(30, [("meeting", 140, 180)]), (75, [])])
def test_someone_back_from_a_call_out_goes_late_or_not_at_all(away, attended):
    lab = Lab([176], meetings={"team": MEETING}, call_outs=calls(100, time=away))
    assert [each for each in lab.diary("A") if each[0] == "meeting"] == attended
    assert lab.seen("meetings_held") == [len(attended)]
    assert lab.reported() == [220 if attended else 206]


@pytest.mark.parametrize(("called", "in_time", "prepared"), [(300, 1, [(50, 90)]), (60, 0, [(50, 60), (105, 110)])])
def test_preparation_has_a_deadline(called, in_time, prepared):
    meeting = MEETING | {"preparation": "40 min", "prepare_within": "1 h"}
    lab = Lab(meetings={"team": meeting}, call_outs=calls(called, time=45))
    assert [each[1:] for each in lab.diary("A") if each[0] == "preparation"] == prepared
    assert lab.seen("preparation_in_time") == [in_time]


def on_weekdays(level, *away):
    exceptions = [{"dates": dates, "count": 0} for dates in away]
    shifts = [{"days": "mon-fri", "from": "09:00", "to": "17:00"}]
    return {"level": level, "roster": {"shifts": shifts, "exceptions": exceptions}}


def teaching(**pathologists):
    levels = LEVELS | {"junior": {"skill": 1, "training": 5}, "registrar": {"skill": 1, "training": 2}}
    training = {"skill": 2, "time": "1 h"}
    return Lab(end=WEEK, levels=levels, pathologists=pathologists, training=training)


def test_training_follows_each_levels_quota():
    lab = teaching(A=on_weekdays("senior"), J=on_weekdays("junior"), R=on_weekdays("registrar"))
    assert lab.diary("J") == [("training", day * DAY + 540, day * DAY + 600) for day in range(5)]
    assert len(lab.diary("R")) == 2
    assert lab.diary("A") == sorted(lab.diary("J") + lab.diary("R"))


def test_a_juniors_leave_lowers_the_quota_and_a_teachers_absence_misses_it():
    lab = teaching(A=on_weekdays("senior", "2026-01-07 to 2026-01-09"), J=on_weekdays("junior", "2026-01-09"))
    assert lab.seen("training_quota_met") == [1, 1, 0, 0]


def test_a_half_done_report_waits_overnight_but_not_through_leave():
    def reported(*away):
        people = {"A": on_weekdays("senior", *away), "B": on_weekdays("junior")}
        people["B"]["roster"]["exceptions"] = [{"dates": "2026-01-05", "count": 0}]
        return Lab([990], WEEK, pathologists=people, call_outs=calls(1000, time=60)).reported()

    assert reported() == [DAY + 540 + 20]
    assert reported("2026-01-06 to 2026-01-09") == [DAY + 540 + 30]


@pytest.mark.parametrize(("rule", "end"), [("finish", 80), ("pause", 140)])
def test_the_end_of_a_shift(rule, end):
    shifts = [{"from": "00:00", "to": "01:00"}, {"from": "02:00", "to": "03:00"}]
    lab = Lab([50], pathologists={"A": {"level": "senior", "roster": {"shifts": shifts, "at_shift_end": rule}}})
    assert lab.reported() == [end]
    assert lab.tables["resources"]["overtime"].sum() * 60 == pytest.approx(20 if rule == "finish" else 0)


def test_hours_by_activity_leave_out_the_warm_up_and_count_what_is_unfinished():
    lab = Lab([90, 190], end=200, warm_up=100)
    assert sum(lab.seen("time_report")) * 60 == pytest.approx(20 + 10)
    assert (lab.records["finished"], lab.records["held"]) == (1, 1)


def busy_week(seed, gap, call_rate, rule="finish", seniors=2):
    people = {f"S{n}": on_weekdays("senior") for n in range(seniors)} | {"J": on_weekdays("junior")}
    for each in people.values():
        each["roster"]["at_shift_end"] = rule
    visit = {"days": "mon-fri", "time": "45 min", "preparation": "exponential(30) min"}
    return Lab(
        range(500, 2 * DAY, gap),
        WEEK,
        seed,
        levels={
            "junior": {"skill": 1, "supervised": True, "training": 8, "office_work": 3},
            "senior": {"skill": 2, "office_work": 5},
        },
        pathologists=people,
        samples={"fluid": {"time": "exponential(20) min", "second_opinion": 0.3}},
        second_opinion={"skill": 2, "time": "exponential(10) min"},
        call_outs={"rate": {"from": "09:00", "to": "17:00", "rate": f"{call_rate}/day"}, "time": "exponential(40) min"},
        meetings={"in": visit | {"at": ["11:00", "16:15"], "count": 2}},
        clinics={"out": visit | {"at": ["10:00", "12:00"], "travel": "15 min"}},
        staff_meetings={"staff": {"at": ["09:30", "16:30"], "days": "mon-fri", "time": "40 min", "quorum": 2}},
        training={"skill": 2, "time": "uniform(20, 50) min"},
        office_work="exponential(60) min",
    )


@settings(derandomize=True, deadline=None, max_examples=30)
@given(st.integers(1, 1000), st.integers(30, 200), st.integers(0, 12), st.sampled_from(["finish", "pause"]))
def test_nobody_is_in_two_activities_or_two_places(seed, gap, call_rate, rule):
    lab = busy_week(seed, gap, call_rate, rule)
    activities = lab.tables["activities"].sort("start")
    for _, rows in activities.group_by("person"):
        for before, after in pairwise(rows.to_dicts()):
            assert before["end"] <= after["start"]
            assert before["to"] == after["from"]
    for row in activities.drop_nulls("end").to_dicts():
        assert (row["from"] != row["to"]) == (row["activity"] == "travel")
        assert row["activity"] == "travel" or (row["from"] != "lab") == (row["activity"] == "clinic")
    reporters = dict(activities.filter(activity="report")["subject", "person"].rows())
    for sample, person in activities.filter(activity="second opinion")["subject", "person"].rows():
        assert person not in (reporters[sample], "J")
    metered = lab.tables["resources"].select(pl.col("busy") + pl.col("overtime")).sum().item()
    assert metered == pytest.approx((activities["end"] - activities["start"]).sum() / MIN / 60)
    assert lab.records["finished"] + lab.records["held"] == len(range(500, 2 * DAY, gap))


def test_variants_meet_the_same_samples():
    def work(lab):
        stages = lab.tables["stages"].filter(stage="report").sort("specimen")
        return (stages["end"] - stages["start"] - stages["wait_staff"]).to_list()

    few, many = busy_week(3, 100, 4), busy_week(3, 100, 4, seniors=4)
    assert work(few) == work(many)
    assert few.reported() != many.reported()


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"pathologists": team(A="senor")}, 'Did you mean "senior"'),
        ({"pathologists": {"A": {"level": "senior", "roster": 2}}}, "one person's roster"),
        ({"samples": {"hard": {"skill": 3, "time": "1 h"}}}, "nobody has a skill of 3"),
        (
            {"samples": {"a": {"time": "1 h", "second_opinion": "1%"}}, "second_opinion": {"time": "1 h"}},
            'nobody can give one on a report by "A"',
        ),
        ({"pathologists": {"A": on_weekdays("senior")}, "clinics": {"c": MEETING}}, "on mon at 02:00 only 0"),
        (staff_meeting(quorum=3), "it needs 3, but"),
        ({"levels": {"senior": {"skill": 1, "training": 1}}}, "Add training"),
    ],
)
def test_work_that_could_never_be_done_is_refused(refusal, change, message):
    federates = {"lab": {"unit": "cytology"} | usual() | change}
    scenario = {"format": 1, "name": "Lab", "start": "2026-01-05", "duration": "1 day", "federates": federates}
    assert message in refusal(scenario)


def test_the_shipped_scenario_is_the_same_over_zeromq(run):
    short = ["warm_up=0 h", "duration=1 week", "follow_up=1 day", "replications=1"]
    inline, apart = run("cytology", *short), run("cytology", *short, "deploy=processes")
    assert inline.tables.keys() == apart.tables.keys() >= {"activities", "stages"}
    assert all(table.equals(apart.tables[name]) for name, table in inline.tables.items())
    assert inline.value("cytology", "junior", "training_quota") == 4


def test_with_nothing_but_reports_the_lab_is_an_erlang_queue():
    # M/M/2 at half load with a mean service of 10 minutes waits 10/3 on average.
    arrivals = np.random.default_rng(1).exponential(10, 12_000).cumsum().round(3)
    samples = {"fluid": {"time": "exponential(10) min"}}
    lab = Lab(arrivals.tolist(), int(arrivals[-1]) + 500, pathologists=team(A="senior", B="senior"), samples=samples)
    assert lab.tables["stages"]["wait_staff"].mean() / MIN == pytest.approx(10 / 3, rel=0.15)


def test_the_order_of_keys_has_no_effect(run):
    def backwards(value):
        return {key: backwards(value[key]) for key in reversed(value)} if isinstance(value, dict) else value

    scenario = YAML(typ="safe").load(Path(__file__).parents[3] / "scenarios" / "cytology.yaml")
    short = ["warm_up=0 h", "duration=4 days", "follow_up=0 h", "replications=1"]
    assert run(scenario, *short).manifest["digests"] == run(backwards(scenario), *short).manifest["digests"]


def test_one_priority_s_weight_leaves_the_others_as_they_were():
    lab = Lab([0, 1, (2, "cancer")], weights={"priority": {"urgent": 200}})
    assert lab.reported() == [30, 90, 60]
