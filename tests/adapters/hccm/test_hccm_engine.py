import re
from pathlib import Path

import pytest

from adapters.hccm import ControlError, ControlUnit, Engine, Entity, Request
from adapters.simpy_federate import SimPyFederate
from federation.contract import HandOff

MIN = 60_000


def story(engine):
    return [str(line) for line in engine.trace]


class Desk(ControlUnit):
    """Serves its requests in order with whoever is free."""

    def __init__(self, name, owns, entities=(), children=()):
        super().__init__(name, children, entities)
        self.owns = owns

    def dispatch(self, possible):
        free = [each for each in self.entities if each.free]
        if possible and free:
            self.engine.start(possible[0], free[0])


def test_rules_run_top_down_and_go_back_to_assessment():
    calls = []

    class Logged(Desk):
        def assess(self):
            calls.append(f"{self.name}:assess")
            return super().assess()

        def dispatch(self, possible):
            calls.append("dispatch")
            super().dispatch(possible)

        def control(self):
            calls.append("control")

        def replace(self):
            calls.append("replace")

        def custom(self):
            calls.append("custom")

    bay = Logged("bay", ("wash",), [Entity("C")])
    east, west = Logged("east", (), children=[bay]), Logged("west", ("feed",), [Entity("B")])
    engine = Engine(Logged("top", (), children=[west, east]), trace=True)
    engine.file(Request("wash", duration=MIN))
    engine.file(Request("feed", duration=MIN))
    engine.run(1)

    def quiet(*names):
        return [call for name in names for call in (f"{name}:assess", "dispatch", "control", "replace", "custom")]

    assert calls == [
        *quiet("top", "east"),
        *("west:assess", "dispatch"),
        *quiet("west"),
        *("bay:assess", "dispatch"),
        *quiet("bay"),
        *quiet("top", "east", "west", "bay"),
    ]
    assert story(engine)[2:] == ["0 west dispatch: started feed (B)", "0 bay dispatch: started wash (C)"]


def test_a_delegate_borrows_staff_from_a_sibling():
    class Ward(Desk):
        asked = False

        def control(self):
            if self.requests and not self.asked:
                self.asked = True
                self.send(self.parent, "short")

        def receive(self, delegate):
            if delegate.kind == "lend":
                self.send(self.parent, "spare", self.entities.pop())
            else:
                self.entities.append(delegate.content)

    class Matron(ControlUnit):
        def receive(self, delegate):
            (other,) = (child for child in self.children if child is not delegate.sender)
            self.send(other, {"short": "lend", "spare": "take"}[delegate.kind], delegate.content)

    east, west = Ward("east", ("wash",), [Entity("A")]), Ward("west", (), [Entity("B")])
    engine = Engine(Matron("matron", [east, west]), trace=True)
    for time in (0, 2):
        engine.schedule(time * MIN, lambda: engine.file(Request("wash", duration=10 * MIN)))
    engine.run(60 * MIN)
    assert story(engine) == [
        "0 scheduled: filed wash",
        "0 east dispatch: started wash (A)",
        "2 scheduled: filed wash",
        "2 east control: sent short (matron)",
        "2 matron delegate: received short (east)",
        "2 matron delegate: sent lend (west)",
        "2 west delegate: received lend (matron)",
        "2 west delegate: sent spare (matron)",
        "2 matron delegate: received spare (west)",
        "2 matron delegate: sent take (east)",
        "2 east delegate: received take (matron)",
        "2 east dispatch: started wash (B)",
        "10 scheduled: finished wash (A)",
        "12 scheduled: finished wash (B)",
    ]


def test_a_request_expires_but_may_start_in_its_last_instant():
    engine = Engine(Desk("desk", ("see",), [Entity("A")]), trace=True)
    for name, expires in (("p", None), ("q", 4 * MIN), ("r", 10 * MIN)):
        engine.file(Request("see", name, duration=10 * MIN, expires=expires))
    engine.run(60 * MIN)
    assert story(engine)[3:] == [
        "0 desk dispatch: started see (A)",
        "4 desk replacement: withdrew see (q)",
        "10 scheduled: finished see (A)",
        "10 desk dispatch: started see (A)",
        "20 scheduled: finished see (A)",
    ]


def test_interrupted_work_keeps_its_place_and_its_completion():
    clerk, spells = Entity("A"), []
    desk = Desk("desk", ("write",), [clerk])
    engine = Engine(desk, on_spell=spells.append)
    first, second = (engine.file(Request("write", name, duration=10 * MIN)) for name in "pq")

    def ring():
        engine.interrupt(clerk.activity)
        engine.start("phone", clerk, duration=20 * MIN, then=lambda: engine.start("note", clerk, duration=MIN))

    engine.schedule(4 * MIN, ring)
    engine.run(5 * MIN)
    assert list(desk.requests) == [first, second]
    assert first.completion == 0.4
    engine.run(60 * MIN)
    assert [(s.activity.kind, s.activity.trigger, s.start / MIN, s.end / MIN, s.outcome) for s in spells] == [
        ("write", "requested", 0, 4, "interrupted"),
        ("phone", "scheduled", 4, 24, "finished"),
        ("note", "sequential", 24, 25, "finished"),
        ("write", "requested", 25, 31, "finished"),
        ("write", "requested", 31, 41, "finished"),
    ]


def test_a_rule_that_depends_on_time_sets_a_timer():
    class Watch(ControlUnit):
        owns = ("patrol",)

        def control(self):
            if self.engine.now < 7 * MIN:
                self.engine.set_timer(7 * MIN)
            elif guard.free:
                self.engine.start("patrol", guard)

    guard = Entity("G")
    Engine(Watch("watch")).run(60 * MIN)
    assert (guard.activity.start, guard.activity.trigger) == (7 * MIN, "controlled")


def test_rules_see_a_hand_off_and_the_events_of_its_instant_together():
    class Office(SimPyFederate):
        def on_hand_off(self, hand_off, payload):
            engine.file(Request("see", "sent", duration=MIN, priority=1))

    office, clerk = Office("office", {}), Entity("A")
    engine = Engine(Desk("desk", ("see",), [clerk]), office.clock)
    engine.schedule(MIN, lambda: engine.file(Request("see", "own", duration=MIN, priority=0)))
    office.advance([HandOff("ward", "office", "patient", 0, MIN, b"\xc0")], MIN + 1)
    assert clerk.activity.request.by == "own"


def test_an_entity_that_every_run_would_share_is_refused():
    with pytest.raises(ControlError, match=r"Ward\.nurse .* __init__"):

        class Ward(ControlUnit):
            nurse = Entity("N")


def test_an_activity_with_two_owners_is_refused():
    with pytest.raises(ControlError, match='"wash" is owned by both "east" and "west"'):
        Engine(ControlUnit("top", [Desk("west", ("wash",)), Desk("east", ("wash",))]))


@pytest.mark.parametrize("duration", [None, 0])
def test_rules_that_never_settle_are_named(duration):
    class Fidget(ControlUnit):
        owns = ("fuss",)

        def control(self):
            if worker.free:
                self.engine.start("fuss", worker, duration=duration)
            elif duration is None:
                self.engine.interrupt(worker.activity)

    worker = Entity("A")
    with pytest.raises(ControlError, match=r'control unit "fidget" \(its control rule .*never settle') as error:
        Engine(ControlUnit("calm", [Fidget("fidget")])).run(1)
    assert "calm" not in str(error.value)


@pytest.mark.parametrize(
    ("fault", "message"),
    [
        (lambda unit, a, b: unit.engine.start("wash", a, a), 'put A in "wash" during "wash"'),
        (lambda unit, a, b: unit.engine.start("wash", a, b), "put B, who is at hall, in"),
        (lambda unit, a, b: unit.engine.start("feed", a), 'started "feed", which "west" owns'),
        (lambda unit, a, b: unit.engine.start("wash", a, duration=-1), "a duration of -1"),
        (lambda unit, a, b: unit.engine.start(Request("wash"), a), "not waiting"),
        (lambda unit, a, b: unit.engine.file(Request("sing")), 'no control unit owns the activity "sing"'),
        (lambda unit, a, b: unit.engine.set_timer(-5), 'control rule of "east" scheduled an event for -5'),
        (lambda unit, a, b: unit.send(unit.parent.children[1], "help"), "delegates follow the tree"),
        (lambda unit, a, b: unit.send(unit.parent, "help"), '"top" got the delegate "help"'),
    ],
)
def test_a_faulty_rule_is_told_what_it_did(fault, message):
    class Faulty(Desk):
        def control(self):
            fault(self, Entity("A", "ward"), Entity("B", "hall"))

    with pytest.raises(ControlError, match=message):
        Engine(ControlUnit("top", [Faulty("east", ("wash",)), Desk("west", ("feed",))])).run(1)


def test_the_tutorial_prints_the_trace_that_it_shows(capsys):
    page = (Path(__file__).parents[3] / "docs" / "hierarchical-control.md").read_text(encoding="utf-8")
    code, shown = (re.search(f"```{language}\n(.*?)```", page, re.DOTALL)[1] for language in ("python", "text"))
    exec(code, {})
    assert capsys.readouterr().out == shown


@pytest.mark.parametrize("change", [{"priority": -1}, {"group": "other"}])
def test_a_request_is_changed_only_off_its_list(change):
    desk = Desk("desk", ("job",))
    engine = Engine(desk)
    first, second, third = (engine.file(Request("job", name)) for name in "abc")
    engine.withdraw(third)
    vars(third).update(change)
    engine.file(third)
    assert list(desk.requests) == ([third, first, second] if third.priority else [first, second, third])
    vars(second).update(change)
    with pytest.raises(ControlError, match='"job" whose priority or group was changed'):
        engine.withdraw(second)
