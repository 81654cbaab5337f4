import runpy

import pytest

import labfed

DESK = """
import random
from labfed import MINUTE, Unit

class Desk(Unit):
    def set_up(self):
        self.clerks = self.staff("clerk", 1)

    def pathway(self, specimen):
        yield self.clerks.work(MINUTE, specimen)

class Dice(Desk):
    def pathway(self, specimen):
        yield self.clerks.work(random.randrange(MINUTE), specimen)

class Careless(Desk):
    def pathway(self, specimen):
        yield self.clock.event() if specimen.number == 2 else self.clock.timeout(1)

class Impatient(Desk):
    def advance(self, inbox, until):
        self.records.metric("windows", "count").add()
        return super().advance(inbox, until)

class Fussy(Desk):
    def pathway(self, specimen):
        yield self.clock.timeout(hash("salted in each process") % MINUTE)

class Old(Desk):
    def set_up(self):
        import simpy
        self.env = self.environment(MINUTE)
        self.desk = simpy.Resource(self.env)

    def pathway(self, specimen):
        with self.desk.request() as turn:
            yield turn
            yield self.env.timeout(2.5)
"""

FLOCK = """
import mesa

class Bird(mesa.Agent):
    height = 0

    def step(self):
        self.height += self.random.gauss(0, 1)

class Flock(mesa.Model):
    def __init__(self, birds, rng=None):
        super().__init__(rng=rng)
        Bird.create_agents(self, birds)
        self.datacollector = mesa.DataCollector({"top": lambda model: max(model.agents.get("height"))})

    def step(self):
        self.agents.shuffle_do("step")
        self.datacollector.collect(self)
"""


@pytest.fixture
def desk(tmp_path, load):
    (tmp_path / "mine.py").write_text(DESK)
    return lambda unit, *settings: load(
        f"""
        start: 2026-01-05
        duration: 1 h
        federates:
          wards: {{unit: source, streams: {{known: {{at: [0 min, 1 min, 2 min]}}}}}}
          desk: {{unit: "mine:{unit}"}}
        links: [{{from: wards, to: desk}}]
        """,
        *settings,
    )


@pytest.mark.parametrize(
    ("unit", "fault"),
    [
        ("Dice", "does not repeat itself"),
        ("Careless", "received 3, but finished 2, handed on 0 and holds 0"),
        ("Impatient", "depends on where windows end"),
        ("Fussy", "differs in a process of its own"),
    ],
)
def test_the_helper_finds_each_fault(desk, unit, fault, monkeypatch):
    monkeypatch.setenv("PYTHONHASHSEED", "random")
    with pytest.raises(AssertionError, match=f'"desk".*{fault}'):
        labfed.check_units(desk(unit))


@pytest.mark.parametrize("name", ["hospital", "patient-transit", "cytology"])
def test_our_own_units_pass_the_helper(load, name):
    labfed.check_units(load(name, "warm_up=0", "duration=36 h", "follow_up=0"))


def test_an_existing_simpy_model_keeps_its_minutes(desk, run, tmp_path):
    desk("Old")
    results = run(tmp_path / "bench.yaml")
    assert results.minutes("specimens", "finished") == [2.5, 5, 7.5]
    assert run(results.folder / "scenario.yaml").manifest["digests"] == results.manifest["digests"]


def test_a_unit_may_be_a_step_on_the_way_to_another(desk, run, tmp_path):
    onward = "links.1={from: desk, to: lab, delay: 10 min}"
    desk("Desk")
    (tmp_path / "more.yaml").write_text('extends: bench.yaml\nfederates: {lab: {unit: "mine:Old"}}\n')
    assert run(tmp_path / "more.yaml", onward).minutes("specimens", "finished") == [13.5, 16, 18.5]


def test_an_installed_unit_is_found_by_its_entry_point(tmp_path, monkeypatch, run):
    site = tmp_path / "site"
    (site / "desks-1.dist-info").mkdir(parents=True)
    (site / "desks-1.dist-info" / "METADATA").write_text("Name: desks\nVersion: 1\n")
    (site / "desks-1.dist-info" / "entry_points.txt").write_text("[labfed.units]\nfront-desk = desks:Desk\n")
    (site / "desks.py").write_text(DESK)
    monkeypatch.syspath_prepend(site)
    federates = {"wards": {"unit": "source", "streams": {"a": {"at": ["0 min"]}}}, "desk": {"unit": "front-desk"}}
    scenario = {
        "start": "2026-01-05",
        "duration": "1 h",
        "federates": federates,
        "links": [{"from": "wards", "to": "desk"}],
    }
    assert run(scenario).minutes("specimens", "finished") == [1]


def test_a_stepped_mesa_model_gives_the_same_records_as_alone(tmp_path, run):
    (tmp_path / "flock.py").write_text(FLOCK)
    results = run(
        """
        start: 2026-01-05
        duration: 5 h
        run_ahead: 17 min
        federates:
          sky: {unit: "flock:Flock", step: 6 min, arguments: {birds: 7, rng: 42}}
        """
    )
    alone = runpy.run_path(str(tmp_path / "flock.py"))["Flock"](7, rng=42)
    for _ in range(50):
        alone.step()
    assert results.tables["observations"]["value"].to_list() == alone.datacollector.model_vars["top"]
    assert results.minutes("observations", "time") == list(range(0, 300, 6))
