import gc
import re
import runpy
import weakref

import pytest

import labfed
from labfed.errors import RunError
from labfed.scenario.kinds import unit_class
from units.kernel.ledger import unpacked

DESK = """
import random
import labfed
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

class Forgetful(Desk):
    def pathway(self, specimen):
        self.clerks.work(MINUTE, specimen)
        yield self.clock.timeout(MINUTE)

class Hasty(Desk):
    def pathway(self, specimen):
        yield self.clerks.work(2.5, specimen)

class Drying(Desk):
    class Parameters(labfed.UnitParameters):
        dry: labfed.Duration = "5 min"
        stain: labfed.Time = "2 min"

    def pathway(self, specimen):
        yield self.clock.timeout(self.parameters.dry + self.draw(specimen, "stain", self.parameters.stain))

class Undrawn(Drying):
    def pathway(self, specimen):
        yield self.clerks.work(self.parameters.stain, specimen)

class Rostered(Unit):
    class Parameters(labfed.UnitParameters):
        clerks: labfed.Roster

    def set_up(self):
        self.clerks = self.staff("clerk", self.parameters.clerks)

    def pathway(self, specimen):
        yield self.clerks.work(10 * MINUTE, specimen)

class Paired(Rostered):
    def set_up(self):
        super().set_up()
        self.resource("press", 2)

    def pathway(self, specimen):
        yield self.workers("clerk", "press").work(60 * MINUTE, specimen)

class Misspelt(Unit):
    def setup(self):
        pass

class Faulty(Desk):
    def pathway(self, specimen):
        yield self.clock.process(self.count(specimen))

    def count(self, specimen):
        yield self.clerks.work(-1, specimen)

class Endless(Desk):
    def pathway(self, specimen):
        while True:
            pass
        yield

class Numbered(Desk):
    def pathway(self, specimen):
        specimen.attributes[1] = "first"
        yield self.clock.timeout(MINUTE)

class Unchecked(Desk):
    class Parameters(labfed.UnitParameters):
        def model_post_init(self, context):
            self.benches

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
    assert any("every replication" in warning for warning in results.manifest["warnings"])


ODD = """
import mesa
import numpy as np
from labfed import MINUTE, Time, Unit, UnitParameters

class Recut(Unit):
    class Parameters(UnitParameters):
        recut: Time

    def pathway(self, specimen):
        specimen.enter("cutting", self.now)
        yield self.clock.timeout(MINUTE)
        if self.chance(specimen, "recut", 0.2):
            self.records.metric("wait", "h").add(self.draw(specimen, "recut", self.parameters.recut))
            self.records.table("recuts", name="text").append((specimen.id,))

class Analyser(Recut):
    class Parameters(UnitParameters):
        external: bool = False

class Hasty(Unit):
    def pathway(self, specimen):
        self.clock.timeout(MINUTE)

class Tabled(Unit):
    def set_up(self):
        self.records.table(self.parameters.notes["table"], count="integer").append((1,))

class Twice(Unit):
    def set_up(self):
        for _ in range(2):
            self.hand_on(self.collect("a", 1))

class Hoard(mesa.Model):
    def __init__(self, stock, rng=None):
        super().__init__(rng=rng)
        self.stock = stock
        mesa.Agent(self)
        self.datacollector = mesa.DataCollector({"stock": lambda model: len(model.stock)})

    def step(self):
        self.stock.append(1)
        self.datacollector.collect(self)

class Unseeded(mesa.Model):
    def __init__(self, scenario=None):
        super().__init__()

class Ward(mesa.Model):
    def __init__(self, seed=None, rng=None):
        super().__init__(seed=seed, rng=rng)
        self.unit = np.array([1.0, np.nan, 3.0])
        self.datacollector = mesa.DataCollector({"beds": lambda m: m.beds, "full": lambda m: m.beds > 2})

    def step(self):
        self.beds = self.unit[self.steps - 1]
        self.datacollector.collect(self)
"""


@pytest.fixture
def odd(tmp_path):
    (tmp_path / "odd.py").write_text(ODD)
    return lambda keys, more="": f"start: 2026-01-05\nduration: 1 h\nfederates:\n  desk: {{{keys}}}\n{more}"


def test_names_that_a_user_would_choose_do_not_collide(odd, run):
    wards = "  wards: {unit: source, streams: {a: {rate: 1000/h}}}\nlinks: [{from: wards, to: desk}]\n"
    results = run(odd('unit: "odd:Recut", recut: "uniform(0, 10) h"', wards))
    recuts = results.tables["observations"]
    assert recuts["value"].mean() == pytest.approx(5, abs=0.7), "the chance must not pick the shortest draws"
    assert results.value("desk", "all", "own_wait") == pytest.approx(recuts["value"].mean())
    assert results.value("desk", "all", "wait") == 0
    assert len(results.tables["recuts"]) == len(recuts) > 100


def test_two_specimens_of_one_name_end_the_run(odd, run):
    with pytest.raises(RunError, match='two specimens are called "desk/a/1"'):
        run(odd('unit: "odd:Twice"'))


def test_a_stepped_model_starts_afresh_and_is_let_go(odd, load):
    scenario = load(odd('unit: "odd:Hoard", step: 30 min, arguments: {stock: []}'))
    member, models = scenario.members["desk"], []
    for replication in (1, 2):
        unit = unit_class(member.unit, member.folder)(member.parameters, scenario.setting("desk", replication))
        unit.advance([], scenario.file.end)
        assert unpacked(unit.finish()["tables"])["observations"]["value"] == [1, 2]
        models.append(weakref.ref(unit.model))
    gc.collect()
    assert models[0]() is None


def test_a_parameter_that_could_never_be_set_is_refused(odd, refusal):
    assert 'has a parameter "external"' in refusal(odd('unit: "odd:Analyser"'))


@pytest.mark.filterwarnings("ignore:Field name")
def test_a_parameter_that_would_hide_a_method_is_refused(odd, refusal, tmp_path):
    (tmp_path / "odd.py").write_text(ODD.replace("external: bool", "targets: bool"))
    assert 'has a parameter "targets"' in refusal(odd('unit: "odd:Analyser"'))


def test_a_pathway_that_forgets_to_yield_is_told_so(odd, run):
    wards = "  wards: {unit: source, streams: {a: {at: [0 min]}}}\nlinks: [{from: wards, to: desk}]\n"
    with pytest.raises(RunError, match=r"write yield before each piece of work$"):
        run(odd('unit: "odd:Hasty"', wards))


@pytest.mark.parametrize(
    ("unit", "warned"), [("Desk", []), ("Forgetful", ["Is a yield missing?"]), ("Hasty", ["write 3 * MINUTE, not 3."])]
)
def test_slips_that_would_give_a_wrong_figure_are_warned_of(desk, unit, warned):
    ours = [warning for warning in labfed.run(desk(unit)).warnings if warning.startswith("desk:")]
    assert len(ours) == len(warned)
    assert all(map(str.endswith, ours, warned))


def test_a_study_adds_a_shift_to_an_own_units_roster(desk, tmp_path):
    desk("Rostered", "federates.desk.clerks=1")
    shift = {"desk.clerks": {"from": "00:00", "to": "09:00"}}
    changes = {"federates.desk.clerks": 1}
    study = {"scenario": str(tmp_path / "bench.yaml"), "variants": {"two": {"add_shift": shift}}}
    # Ten minutes each from 0, 1 and 2: alone they end at 10, 20 and 30; two end them at 10, 11 and 20.
    results = labfed.run_study(study, changes=changes, jobs=1)
    assert results.difference("two", "desk", "all", "turnaround")[0] * 60 == pytest.approx(-19 / 3)
    study["variants"]["two"]["add_shift"] = {"desk.clerk": shift["desk.clerks"]}
    with pytest.raises(labfed.InputError, match=r'Did you mean "desk\.clerks"'):
        labfed.run_study(study, changes=changes)


@pytest.mark.parametrize(("unit", "doubted"), [("Desk", False), ("Drying", True)])
def test_the_largest_wait_is_doubted_where_a_unit_without_stages_takes_longer(
    desk, tmp_path, monkeypatch, unit, doubted
):
    monkeypatch.chdir(tmp_path)
    more = (
        "federates.lab={unit: 'mine:Desk'}",
        "links.1={from: desk, to: lab}",
        "federates.wards.streams.known.at=[0, 0]",
    )
    page = (labfed.run(desk(unit, *more), out=tmp_path / "out", report=True).folder / "report.html").read_text("utf-8")
    assert "Its largest wait is 0.50 min" in page
    assert ("7.00 min that is in no stage of desk" in page) == doubted


def test_a_stage_that_has_not_ended_has_no_waits(desk):
    stages = labfed.run(desk("Rostered", "federates.desk.clerks=1", "duration=15 min")).tables["stages"]
    assert stages["wait_staff"].is_null().to_list() == [False, True, True]


def test_force_without_a_folder_replaces_the_usual_one(desk, cli, tmp_path):
    desk("Desk")
    for seed in (1, 2):
        cli("run", "bench.yaml", "--no-report", "--force", "--seed", seed)
    assert [labfed.open_results(folder).manifest["seed"] for folder in (tmp_path / "results").iterdir()] == [2]


@pytest.mark.parametrize(("clerks", "blamed"), [(1, "desk: clerk"), (6, "desk: press")])
def test_of_a_person_and_a_machine_only_the_scarce_one_is_called_overloaded(desk, clerks, blamed):
    shifts = f'federates.desk.clerks=[{{from: "09:00", to: "17:00", count: {clerks}}}]'
    scenario = desk("Paired", shifts, "duration=6 weeks", "federates.wards.streams.known={rate: 1/h}")
    assert labfed.run(scenario).manifest["overloaded"] == [blamed]


def test_defaults_may_be_written_as_in_the_file(desk):
    assert labfed.run(desk("Drying")).value("desk", "all", "turnaround") == pytest.approx(7 / 60)


def test_slips_that_stop_a_run_name_their_cure(desk):
    with pytest.raises(labfed.RunError, match=r"(?s)write self\.draw.*mine\.py"):
        labfed.run(desk("Undrawn"))
    with pytest.raises(labfed.InputError, match="Name it set_up"):
        desk("Misspelt")


def frames(message):
    return re.findall(r'File ".*?(\w+\.py)", line \d+, in (\w+)', str(message))


@pytest.mark.parametrize("deploy", ["inline", "processes"])
def test_a_traceback_shows_the_users_own_lines_and_no_others(desk, deploy):
    with pytest.raises(
        RunError, match=r"(?s)yield self\.clerks\.work\(-1.*ValueError: .*less than no time$"
    ) as failure:
        labfed.run(desk("Faulty"), deploy=deploy)
    assert frames(failure.value) == [("mine.py", "pathway"), ("mine.py", "count")]
    assert str(failure.value).count("Traceback") == 1


def test_so_do_a_stall_and_a_slip_in_the_parameters(desk):
    with pytest.raises(RunError, match="stall limit") as failure:
        labfed.run(desk("Endless", "stall_limit=1 s"))
    assert frames(failure.value) == [("mine.py", "pathway")]
    with pytest.raises(labfed.InputError, match="its Parameters failed with AttributeError") as refusal:
        desk("Unchecked")
    assert frames(refusal.value) == [("mine.py", "model_post_init")]


def test_the_sender_of_what_cannot_be_read_is_named(desk, run, tmp_path):
    desk("Numbered")
    (tmp_path / "more.yaml").write_text('extends: bench.yaml\nfederates: {lab: {unit: "mine:Desk"}}\n')
    with pytest.raises(RunError, match='that "desk" sent cannot be read: the keys of a mapping must be text'):
        run(tmp_path / "more.yaml", "links.1={from: desk, to: lab}")


@pytest.mark.parametrize("arguments", ["{}", "{rng: 1}"])
def test_a_stepped_model_keeps_its_own_unit_and_its_gaps(odd, run, arguments):
    results = run(odd(f'unit: "odd:Ward", step: 20 min, arguments: {arguments}'))
    assert results.value("desk", "all", "beds") == 2
    assert results.value("desk", "all", "full") == pytest.approx(1 / 3)


def test_a_stepped_model_that_takes_no_seed_is_refused(odd, refusal):
    assert "Let it take `rng`" in refusal(odd('unit: "odd:Unseeded", step: 1 min'))


@pytest.mark.parametrize("name", ["aux", "trends", "Recuts"])
def test_a_table_that_could_not_be_stored_everywhere_is_refused(odd, run, name):
    with pytest.raises(RunError, match=f'a table cannot be called "{name}"'):
        run(odd(f'unit: "odd:Tabled", notes: {{table: {name}}}'))
