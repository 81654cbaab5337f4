import pytest

QUEUE = """
    start: 2026-01-05
    warm_up: 1 day
    duration: 2 days
    follow_up: 1 day
    replications: 2
    federates:
      wards: {unit: source, streams: {routine: {rate: 1/h, tests: [tsh]}}}
      lab:
        unit: chemistry
        staff: {technologist: [{days: mon-fri, from: "09:00", to: "17:00"}]}
        stations:
          analyser: {type: single, run: exponential(30) min}
        tests: {tsh: {route: [analyser]}}
    links: [{from: wards, to: lab}]
"""
RATE, STATION = "federates.wards.streams.routine.rate=", "federates.lab.stations.analyser="
OWN = """
from labfed import HOUR, Roster, Unit

class Desk(Unit):
    def set_up(self):
        self.clerks = self.staff("clerk", 1)

    def pathway(self, specimen):
        yield self.clerks.work(2 * HOUR, specimen)

class Bench(Unit):
    def set_up(self):
        self.staff("clerk", Roster.model_validate([{"days": "mon-fri", "from": "08:00", "to": "17:00", "count": 3}]))
        self.resource("press", 1)

    def pathway(self, specimen):
        yield self.workers("clerk", "press").work(HOUR, specimen)

class Shelf(Unit):
    def pathway(self, specimen):
        yield self.clock.timeout(self.clock.now)
"""


def test_a_queue_that_keeps_up_gives_no_warning(run):
    assert run(QUEUE).warnings == []


@pytest.mark.parametrize("duration", ["2 days", "3 weeks"])
def test_an_overloaded_resource_is_named(run, duration):
    results = run(QUEUE, RATE + "3/h", f"duration={duration}")
    assert results.manifest["overloaded"] == ["lab: analyser"]
    assert "analyser is overloaded" in results.warnings[0]
    assert "150%" in results.warnings[0]


@pytest.mark.parametrize(
    ("unit", "duration", "named"),
    [
        ("Desk", "4 days", "lab: clerk"),
        ("Desk", "3 weeks", "lab: clerk"),
        # The press works only by day, so it never looks busy.
        ("Bench", "5 days", "lab: press"),
        ("Bench", "12 days", "lab: press"),
        ("Shelf", "6 weeks", "lab"),
    ],
)
def test_a_growing_backlog_is_seen_without_an_estimate_of_the_load(run, tmp_path, monkeypatch, unit, duration, named):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "own.py").write_text(OWN)
    results = run(QUEUE, f"federates.lab={{unit: 'own:{unit}'}}", f"duration={duration}")
    assert results.manifest["overloaded"] == [named]


@pytest.mark.parametrize("start", ["2026-01-05", "2026-01-08", "2026-01-10"])
@pytest.mark.parametrize("duration", ["5 days", "7 days", "12 days"])
def test_a_backlog_that_each_week_clears_is_no_overload_in_a_users_unit(run, tmp_path, monkeypatch, start, duration):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "own.py").write_text(OWN)
    lab = "federates.lab={unit: 'own:Bench'}"  # 45 hours a week, for 34 specimens
    assert run(QUEUE, lab, RATE + "0.2/h", f"start={start}", f"duration={duration}").manifest["overloaded"] == []


@pytest.mark.parametrize("duration", ["2 days", "9 days", "3 weeks"])
@pytest.mark.parametrize(
    "pattern",
    [
        # Weekdays ask for 125%, and the weekend clears it.
        [RATE + '{days: mon-fri, from: "00:00", to: "24:00", rate: 2.5/h}'],
        # Nobody works at the weekend.
        [STATION + "{type: manual, staff: technologist, hands_on: 12 min}"],
        # Everything waits for one run a week.
        [STATION + '{type: storage, orders: [{days: sun, at: "09:00"}]}'],
    ],
)
def test_a_weekly_pattern_is_not_an_overload(run, pattern, duration):
    assert run(QUEUE, *pattern, f"duration={duration}").manifest["overloaded"] == []


SLOW = STATION + "{type: single, count: 500, run: 4 days}"


@pytest.mark.parametrize("duration", ["3 days", "4 weeks"])
def test_a_short_warm_up_is_told_from_a_long_one(run, duration):
    settings = (SLOW, RATE + "2/h", f"duration={duration}", "follow_up=5 days")
    (warning,) = run(QUEUE, *settings, "warm_up=0").warnings
    assert "the warm-up (none) is too short" in warning
    assert run(QUEUE, *settings, "warm_up=1 week").warnings == []


def test_many_unfinished_specimens_are_counted(run):
    results = run(QUEUE, SLOW, "warm_up=1 week", "duration=4 days", "follow_up=0")
    assert [warning.split(".")[0] for warning in results.warnings] == [
        "lab: 100% of the measured specimens were unfinished at the end"
    ]


def test_a_backlog_behind_a_holiday_is_not_blamed_on_the_warm_up(run):
    by_day = '{days: mon-fri, from: "09:00", to: "15:00", rate: 10/h}'
    settings = [RATE + by_day, STATION + "{type: manual, staff: technologist, hands_on: 3 min}", "replications=3"]
    periods = ["warm_up=2 weeks", "duration=4 weeks", "follow_up=1 week"]
    assert run(QUEUE, *settings, *periods, "federates.lab.holidays=[2026-02-06, 2026-02-09]").warnings == []
