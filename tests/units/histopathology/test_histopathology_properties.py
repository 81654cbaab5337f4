"""What holds in any lab, tried on small random ones.

Every time in them is a whole number of hours, so nothing changes within a row of the resources table.
"""

from datetime import datetime, timedelta
from functools import cache
from random import Random

import pytest
from polars import col

from units.histopathology.description import PROGRAMS, ROLES
from units.histopathology.steps import DELIVERIES
from units.parameters.dates import DAY_NAMES

SEEDS = range(10)
MACHINES = ("bone_station", "processor", "stainer", "coverslipper", "scanner", "mega_scanner")
# Each takes an hour.
TASKS = [
    "reception.sorting",
    "cutup.bms",
    "processing.embedding",
    "processing.cooling",
    "microtomy.larges.time",
    "microtomy.levels.time",
    "staining.mega_coverslip",
    "labelling.slide",
    "reporting.assignment",
    "processing.decalcification.oven.load",
    "processing.decalcification.bone_station.unload",
    "processing.processor.load",
    "staining.regular.load",
    "staining.megas.unload",
    "staining.coverslipper.unload",
    "scanning.regular.load",
    "scanning.megas.load",
]
CUTUP, QC, REPORT, SCAN = 3, 2, 3, 4
WALKS = ("to_cutup", "to_microtomy", "to_scanning")
WALK = 2
# Who may do each kind of work, besides the role of that name.
COVER = {"qc_staff": "floater", "booking_in_staff": "floater", "skin_pathologist": "histopathologist"}


class RandomLab:
    """The same lab for one seed, however many hours it is `moved`. Whole dates can move only by whole days."""

    def __init__(self, seed, moved, whole_dates):
        self.random, self.moved, self.whole_dates = Random(seed), moved, whole_dates
        self.start = datetime(2026, 1, 5) + timedelta(hours=self.random.randrange(168) + moved)
        self.arrivals = {
            priority: {"at": [f"{self.random.randrange(120)} h" for _ in range(number)], "priority": priority}
            for priority, number in (("routine", 10), ("urgent", 3))
        }
        self.changes = self.figures() | self.people_and_machines() | self.rules() | {"hot_start": self.hot_start()}

    def weekly(self, hour):
        days = self.random.sample(range(7), 6)
        later, hour = divmod(hour + self.moved, 24)
        return [DAY_NAMES[(day + later) % 7] for day in days], hour

    def shift(self):
        days, hour = self.weekly(self.random.randrange(24))
        first, pause, resume, last = (f"{(hour + n) % 24:02}:00" for n in (0, 3, 4, self.random.randint(6, 12)))
        count = self.random.randint(1, 2)
        return {"days": days, "from": first, "to": last, "breaks": f"{pause}-{resume}", "count": count}

    def period(self):
        first = self.start + timedelta(hours=self.random.randrange(-48, 200))
        last = first + timedelta(hours=self.random.randint(2, 40))
        return f"{first:%Y-%m-%d}" if self.random.random() < 0.5 and self.whole_dates else f"{first} to {last}"

    def exceptions(self):
        return [{"dates": self.period(), "change": change} for change in (-1, self.random.choice((-1, 1)))]

    def figures(self):
        hours = dict.fromkeys(TASKS, 1) | {f"deliveries.{name}.walk": WALK for name in WALKS}
        hours |= {"cutup.pool": CUTUP, "cutup.large": CUTUP, "qc.check": QC, "reporting.report": REPORT}
        runs = [f"processing.processor.{name}" for name in PROGRAMS] + [
            "processing.decalcification",
            "staining.regular",
        ]
        hours |= {f"{name}.run": self.random.randint(1, 15) for name in runs} | {"scanning.regular.run": SCAN}
        return {key: f"{time} h" for key, time in hours.items()} | {
            "cutup.mix": {"bms": 0.3, "pool": 0.3, "large": 0.4},
            "cutup.megas": 0.3,
            "cutup.large_blocks": "uniform(1, 4)",
            "processing.processor.blocks": 3,
            "processing.decalcification.oven.share": 0.2,
            "processing.decalcification.bone_station.share": 0.2,
            "staining.regular.slides": 3,
        }

    def people_and_machines(self):
        staff = {
            role: {
                "shifts": [self.shift(), self.shift()],
                "exceptions": self.exceptions(),
                "at_shift_end": self.random.choice(("finish", "pause")),
            }
            for role in (*ROLES, "surgeon", "skin_pathologist", "floater")
        }
        # So that a surgeon and an assistant are sure to meet.
        staff["cutup_assistant"]["shifts"].append(staff["surgeon"]["shifts"][0])
        staff["floater"]["credentials"] = ["qc_staff", "booking_in_staff"]
        skin = {"share": 0.5, "specialist": "surgeon", "pathologist": "skin_pathologist", "covered_by": "other"}
        return {
            "staff": staff,
            "machines": {
                name: {"count": self.random.randint(1, 2), "exceptions": self.exceptions()} for name in MACHINES
            },
            "specialties": {"skin": skin, "other": {"share": 0.5}},
            "holidays": [self.period(), self.period()],
        }

    def rules(self):
        days, hour = self.weekly(self.random.randrange(24))
        rules = {
            "release": {"days": days, "at": f"{hour:02}:00"},
            "urgent_load": 2,
            "delivery_max_wait": "2 h",
            "slide_max_wait": "0 h",
            "fetched": self.random.sample(DELIVERIES, 2),
            "trips_in_turn": self.random.random() < 0.5,
            "whole_specimens": self.random.random() < 0.5,
        }
        return {"rules": rules}

    def hot_start(self):
        steps = [("reception", "sorting"), ("processing", "processor"), ("processing", "in_processor")]
        alike = {"type": "bms", "decalcification": "none"}
        return [alike | {"id": step, "stage": stage, "step": step, "since": self.earlier()} for stage, step in steps]

    def earlier(self):
        return str(self.start - timedelta(hours=self.random.randint(1, 30)))


@pytest.fixture(scope="module")
def tables_of(bare):
    @cache
    def tables_of(seed, moved=0):
        lab = RandomLab(seed, moved, whole_dates=seed % 2)
        tables = bare(lab.arrivals, lab.changes, duration="5 weeks", start=str(lab.start)).tables
        assert tables["specimens"]["finished"].null_count() == 0
        return tables

    return tables_of


def idle_hours(tables, *resources):
    """The minute at which each hour starts in which one of these is on and has nothing to do."""
    rows = tables["resources"].filter(col("resource").is_in(resources), col("busy") < col("rostered"))
    return set(rows["hour"])


def hours_worked(tables, **which):
    return tables["resources"].filter(**which).select((col("busy") + col("overtime")).sum()).item()


@pytest.mark.parametrize("seed", SEEDS)
def test_moving_the_whole_lab_by_12_hours_or_a_week_moves_the_results_with_it(tables_of, seed):
    usual, moved = tables_of(seed), tables_of(seed, 168 if seed % 2 else 12)
    for name in ("stages", "loads", "resources", "hot_start"):
        assert usual[name].equals(moved[name]), name


@pytest.mark.parametrize("seed", SEEDS)
def test_nothing_waits_while_all_that_it_needs_stands_idle(tables_of, seed):
    tables = tables_of(seed)

    def free(*needs):
        return set.intersection(*(idle_hours(tables, need, COVER.get(need, need)) for need in needs))

    stages = tables["stages"].join(tables["cases"], on="specimen")
    skin, small, mega = col("specialty") == "skin", col("type") == "bms", col("type") == "mega"
    # A stage's hours with everything to hand can only be those in which the specimen is being worked on.
    for stage, which, needs, work in [
        ("cutup", small, ["bms"], 1),
        ("cutup", ~small & ~skin, ["cutup_assistant"], CUTUP),
        ("cutup", ~small & skin, ["cutup_assistant", "surgeon"], CUTUP),
        ("scanning", ~mega, ["scanning_staff", "scanner"], 1 + SCAN),
        ("qc", True, ["qc_staff"], QC),
        ("reporting", skin, ["qc_staff", "skin_pathologist"], 1 + REPORT),
        ("reporting", ~skin, ["qc_staff", "histopathologist"], 1 + REPORT),
    ]:
        hours = free(*needs)
        for start, end in stages.filter(which, stage=stage).select("start", "end").rows():
            assert sum(start <= hour < end for hour in hours) <= work, (stage, start)
    assert tables["resources"].filter(col("queue") > 0, col("busy") < col("rostered"), kind="staff").is_empty()


@pytest.mark.parametrize("seed", SEEDS)
def test_busy_hours_equal_the_work_done(tables_of, seed):
    tables = tables_of(seed)
    loads, cases = tables["loads"], tables["cases"]
    for machine in MACHINES:
        held = loads.filter(resource=machine).select((col("end") - col("start").clip(0)).sum() / 60).item()
        assert hours_worked(tables, resource=machine) == pytest.approx(held), machine
    with_surgeon = CUTUP * len(cases.filter(col("type") != "bms", specialty="skin"))
    assert hours_worked(tables, resource="surgeon") == with_surgeon
    # Each load takes someone an hour, but for the one that was in the processor at the start.
    handling = len(loads.filter(kind="machine")) - 1
    walking = 2 * WALK * len(loads.filter(col("resource").is_in(WALKS)))
    # Two specimens were sorted and cut up before the start.
    own = cases["task_hours"].sum() - 2 * 2
    assert hours_worked(tables, kind="staff") == pytest.approx(own + with_surgeon + handling + walking)


@pytest.mark.parametrize("seed", SEEDS)
def test_the_specimens_of_a_delivery_have_been_carried_the_whole_way(tables_of, seed):
    """Whichever role carries them was at work for at least the time of the walk, however the shifts fell."""
    tables = tables_of(seed)
    carriers = tables["resources"].filter(col("resource").is_in(["microtomy_staff", "scanning_staff"]))
    at_work = set(carriers.filter(col("busy") + col("overtime") > 0)["hour"])
    trips = tables["loads"].filter(resource="to_scanning").select("start", "end").rows()
    assert min(sum(start <= hour < end for hour in at_work) for start, end in trips) >= WALK
    assert {end for _, end in trips} == set(tables["stages"].filter(stage="scanning")["start"])
