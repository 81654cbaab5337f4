"""Hand-worked cases for what a user's unit may ask of its people and machines. Times are in minutes."""

import copy
import pickle
from datetime import datetime

import numpy as np
import pytest
import simpy

import labfed
from labfed import MINUTE
from units.custom.static_checks import misuses
from units.kernel.ledger import unpacked
from units.parameters.distributions import Distribution
from units.setting import Setting


def simulate(pathway, at=(0,), person=1, urgent=(), end=1000, staged=True):
    """One stage, with a person and a machine. Gives each specimen's (end, wait for staff, machine, batch)."""

    class Bench(labfed.Unit):
        def set_up(self):
            self.person = self.staff("person", labfed.Roster.model_validate(person))
            self.machine = self.resource("machine", 1)
            self.tray = []
            for number, minute in enumerate(at):
                self.clock.call_at(minute * MINUTE, lambda number=number: self.arrive(number))

        def arrive(self, number):
            specimen = self.collect("a", number, priority="urgent" if number in urgent else "routine")
            if staged:
                specimen.enter("stage", self.now)
            self.receive(specimen)

        def pathway(self, specimen):
            return pathway(self, specimen)

    unit = Bench(labfed.UnitParameters(), Setting("lab", datetime(2026, 1, 5), end * MINUTE))
    unit.advance([], unit.setting.end)
    records = unit.finish()
    tables = unpacked(records["tables"])
    stages, use = tables["stages"], tables["resources"]
    rows = sorted(
        zip(*(stages[name] for name in ("specimen", "end", "wait_staff", "wait_machine", "wait_batch")), strict=True)
    )
    unit.stages = [tuple(time and time / MINUTE for time in row[1:]) for row in rows]
    unit.minutes = lambda name, column: round(
        60 * sum(value for who, value in zip(use["resource"], use[column], strict=True) if who == name), 6
    )
    unit.warnings, unit.tables = records["warnings"], tables
    return unit


def test_a_wait_for_a_machine_is_called_so():
    def pathway(lab, specimen):
        yield lab.machine.work(10 * MINUTE, specimen)

    lab = simulate(pathway, at=(0, 1, 2), urgent=[2])
    assert lab.stages == [(10, 0, 0, 0), (30, 0, 19, 0), (20, 0, 8, 0)]
    assert (lab.minutes("machine", "busy"), lab.minutes("machine", "queue"), lab.warnings) == (30, 27, [])


def test_a_person_and_a_machine_are_held_together():
    def pathway(lab, specimen):
        yield lab.workers(lab.person, "machine").work(10 * MINUTE, specimen)

    lab = simulate(pathway, at=(0, 0), person=[{"from": "00:05", "to": "09:00"}])
    assert lab.stages == [(15, 5, 0, 0), (25, 5, 10, 0)]
    assert lab.minutes("person", "busy") == lab.minutes("machine", "busy") == 20
    assert lab.minutes("person", "queue") == lab.minutes("machine", "queue") == 20


def test_all_of_a_batch_share_its_wait():
    def pathway(lab, specimen):
        lab.tray.append(specimen)
        if len(lab.tray) == 1:
            lab.filled = lab.clock.event()
        else:
            lab.filled.succeed(lab.machine.work(55 * MINUTE, lab.tray))
            lab.tray = []
        since = lab.now
        run = yield lab.filled
        specimen.add_wait("batch", lab.now - since)
        yield run

    lab = simulate(pathway, at=(0, 5, 10, 20))
    assert (lab.minutes("machine", "queue"), lab.tables["loads"]["size"]) == (2 * 40, [2, 2])
    assert lab.stages == [
        (60, 0, 0, 5),
        (60, 0, 0, 0),
        (115, 0, 40, 10),
        (115, 0, 40, 0),
    ]


def test_work_side_by_side_counts_along_whichever_ends_last():
    def pathway(lab, specimen):
        yield lab.person.work(10 * MINUTE, specimen) & lab.machine.work(12 * MINUTE, specimen)

    assert simulate(pathway, at=(0, 0)).stages == [(12, 0, 0, 0), (24, 0, 12, 0)]


@pytest.mark.parametrize(
    ("who", "stages"), [("person", [(7, 0, 0, 0), (8, 6, 0, 0)]), ("machine", [(7, 0, 0, 0), (8, 0, 6, 0)])]
)
def test_cancelled_work_frees_those_who_do_it(who, stages):
    def pathway(lab, specimen):
        work = getattr(lab, who).work(10 * MINUTE, specimen)
        yield work | lab.clock.timeout(7 * MINUTE)
        work.cancel()

    lab = simulate(pathway, at=(0, 1))
    assert (lab.stages, lab.minutes(who, "busy"), lab.warnings) == (stages, 8, [])


@pytest.mark.parametrize("who", ["person", "machine"])
def test_cancelled_work_leaves_the_queue_from_any_place(who):
    def pathway(lab, specimen):
        work = getattr(lab, who).work(10 * MINUTE, specimen)
        yield work | lab.clock.timeout((3 if specimen.number == 2 else 100) * MINUTE)
        work.cancel()

    lab = simulate(pathway, at=(0, 0, 0, 0))
    assert [(end, staff + machine) for end, staff, machine, _ in lab.stages] == [(10, 0), (20, 10), (3, 3), (30, 20)]
    assert (lab.minutes(who, "busy"), lab.minutes(who, "queue")) == (30, 33)


def test_the_loser_of_a_race_leaves_the_winners_wait():
    def pathway(lab, specimen):
        by_hand, by_machine = lab.person.work(30 * MINUTE, specimen), lab.machine.work(30 * MINUTE, specimen)
        yield by_hand | by_machine
        by_hand.cancel()

    assert simulate(pathway, person=[{"from": "08:00", "to": "09:00"}]).stages == [(30, 0, 0, 0)]


def test_a_wait_that_outlasts_its_stage_is_warned_of():
    def pathway(lab, specimen):
        work = lab.person.work(60 * MINUTE, specimen)
        yield lab.clock.timeout(20 * MINUTE)
        specimen.enter("next", lab.now)
        yield work

    assert not simulate(pathway).warnings
    assert 'still queueing when its specimen left "stage"' in simulate(pathway, at=(0, 0)).warnings[0]


def test_paused_work_can_be_cancelled():
    def pathway(lab, specimen):
        work = lab.workers("person", "machine").work(30 * MINUTE, specimen)
        yield work | lab.clock.timeout(40 * MINUTE)
        work.cancel()

    shifts = [{"from": "00:00", "to": "00:20"}, {"from": "01:00", "to": "09:00"}]
    lab = simulate(pathway, person={"shifts": shifts, "at_shift_end": "pause"})
    assert (lab.stages, lab.minutes("person", "busy"), lab.minutes("machine", "busy")) == ([(40, 20, 0, 0)], 20, 40)


def test_each_further_draw_is_a_new_one_that_still_belongs_to_the_specimen():
    def pathway(lab, specimen):
        while lab.chance(specimen, "again", 0.2):
            yield lab.clock.timeout(lab.draw(specimen, "time", Distribution("uniform", (0, 2 * MINUTE))))

    ends = [end for end, *_ in simulate(pathway, at=[0] * 4000).stages]
    assert sum(ends) / 4000 == pytest.approx(0.2 / 0.8, abs=0.03)  # geometric repeats of a minute each
    later = simulate(pathway, at=range(400, 0, -1)).stages
    first = simulate(pathway, at=[0] * 400).stages
    arrivals = [400 - int(name) for name in sorted(map(str, range(400)))]
    assert [end - at for (end, *_), at in zip(later, arrivals, strict=True)] == pytest.approx(
        [end for end, *_ in first]
    )


def test_a_timer_that_nothing_waits_for_is_warned_of_with_its_line():
    def pathway(lab, specimen):
        lab.clock.timeout(10 * MINUTE)
        yield lab.clock.timeout(MINUTE)

    (warning,) = simulate(pathway).warnings
    assert f"test_own_work.py:{pathway.__code__.co_firstlineno + 1})" in warning


def test_a_row_may_be_given_by_name():
    def pathway(lab, specimen):
        lab.records.table("trays", name="text", size="integer").append({"size": 2, "name": "a"})
        yield lab.clock.timeout(MINUTE)

    assert simulate(pathway).tables["trays"] == {"name": ["a"], "size": [2]}


@pytest.mark.parametrize(
    ("slip", "cure"),
    [
        (lambda lab, specimen: specimen.enter("next", round(lab.environment(MINUTE).now)), "give self.now"),
        (lambda lab, specimen: specimen.enter("next", float(lab.now)), "give self.now"),
        (
            lambda lab, specimen: (specimen.add_wait("batch", MINUTE), specimen.leave(lab.now)),
            "longer than it was there",
        ),
        (lambda lab, specimen: specimen.add_wait("machines", 0), 'Did you mean "machine"'),
        (lambda lab, specimen: lab.workers("person", "person"), "at most 1 are ever on"),
        (lambda lab, specimen: lab.workers("persons"), 'Did you mean "person"'),
        (lambda lab, specimen: lab.person.work(specimen, MINUTE), "a duration, and then a specimen"),
        (lambda lab, specimen: lab.person.work(MINUTE, specimen, specimen.priority), "specimen.rank"),
        (lambda lab, specimen: lab.chance(specimen, "recut", 10), "0.1 for 10%"),
        (lambda lab, specimen: lab.records.table("t", size="int"), "integer"),
        (lambda lab, specimen: lab.records.table("t", a="text", b="text").append(("x",)), "each of a, b"),
        (lambda lab, specimen: lab.records.table("t", at="time").extend([(1.5,)]), "at of t holds time in whole"),
        (lambda lab, specimen: lab.records.metric("m", "count").add(specimen), "m takes a finite number"),
        (lambda lab, specimen: lab.records.metric("m", "count").add(float("nan")), "m takes a finite number"),
        (lambda lab, specimen: lab.records.metric("m", "count").add(1, 2), "a specimen or text"),
        (lambda lab, specimen: lab.person.request(), "pool.work"),
        (lambda lab, specimen: simpy.Environment().timeout(1), "use self.clock"),
    ],
)
def test_a_slip_is_refused_at_its_own_line(slip, cure):
    def pathway(lab, specimen):
        yield slip(lab, specimen)

    with pytest.raises((TypeError, ValueError), match=cure) as error:
        simulate(pathway, at=(5,))
    assert "pathway" in [frame.name for frame in error.traceback]


def test_steps_that_would_never_run_are_found_before_the_run():
    class Forgetful(labfed.Unit):
        def stain(self):
            yield self.clock.timeout(MINUTE)

        def pathway(self, specimen):
            self.stain()
            self.clock.process(self.stain())
            yield from self.stain()

        def receive(self, specimen):
            yield self.clock.timeout(MINUTE)

    in_receive, never_run = misuses(Forgetful)
    assert in_receive.startswith("yields in receive")
    assert f"calls stain at test_own_work.py:{Forgetful.pathway.__code__.co_firstlineno + 1}," in never_run


def test_steps_called_where_nothing_can_wait_are_sent_to_a_process():
    class Forgetful(labfed.Unit):
        def __init__(self):
            pass

        def bake(self):
            yield self.clock.timeout(MINUTE)

        def receive(self, specimen):
            self.bake()

    own_init, never_run = misuses(Forgetful)
    assert "set_up" in own_init
    assert "self.clock.process" in never_run


def test_a_stage_entered_just_after_asking_has_the_wait():
    def pathway(lab, specimen):
        work = lab.person.work(30 * MINUTE, specimen)
        specimen.enter("cut", lab.now)
        yield work

    lab = simulate(pathway, at=(0, 0))
    assert (lab.stages, lab.warnings) == ([(0, 0, 0, 0), (30, 0, 0, 0), (0, 0, 0, 0), (60, 30, 0, 0)], [])
    lab = simulate(pathway, at=(0, 0), staged=False)
    assert (lab.stages, lab.tables["stages"]["stage"]) == ([(30, 0, 0, 0), (60, 30, 0, 0)], ["cut", "cut"])


def test_where_no_stage_is_named_each_piece_of_work_is_one():
    def pathway(lab, specimen):
        yield lab.person.work(10 * MINUTE, specimen) & lab.person.work(2 * MINUTE, specimen)
        yield lab.clock.timeout(5 * MINUTE)
        yield lab.machine.work(20 * MINUTE, specimen)

    lab = simulate(pathway, at=(0, 0), staged=False)
    assert lab.stages == [(12, 10, 0, 0), (37, 0, 0, 0), (24, 22, 0, 0), (57, 0, 8, 0)]
    assert (lab.tables["stages"]["stage"], lab.warnings) == (["person", "machine"] * 2, [])


def test_work_after_a_stage_is_one_too_and_side_by_side_is_named_for_the_last_to_end():
    def pathway(lab, specimen):
        specimen.leave(lab.now)
        yield lab.machine.work(10 * MINUTE, specimen) & lab.person.work(20 * MINUTE, specimen)
        by_hand, by_machine = lab.person.work(90 * MINUTE, specimen), lab.machine.work(MINUTE, specimen)
        yield by_hand | by_machine
        by_hand.cancel()

    lab = simulate(pathway, person=[{"from": "00:05", "to": "09:00"}])
    assert lab.tables["stages"]["stage"] == ["stage", "person", "machine"]
    assert lab.stages == [(0, 0, 0, 0), (25, 5, 0, 0), (26, 0, 0, 0)]


def test_giving_up_one_queue_for_another_keeps_both_waits():
    def pathway(lab, specimen):
        by_hand = lab.person.work(30 * MINUTE, specimen)
        yield by_hand | lab.clock.timeout(5 * MINUTE)
        by_machine = lab.machine.work(10 * MINUTE, specimen)
        by_hand.cancel()
        yield by_machine

    assert simulate(pathway, at=(0, 0), person=0).stages == [(15, 5, 0, 0), (25, 5, 10, 0)]


def test_cancelling_after_the_stage_has_ended_is_warned_of():
    def pathway(lab, specimen):
        work = lab.person.work(30 * MINUTE, specimen)
        yield work | lab.clock.timeout(5 * MINUTE)
        specimen.enter("send out", lab.now)
        work.cancel()

    assert not simulate(pathway).warnings
    assert 'still queueing when its specimen left "stage"' in simulate(pathway, at=(0, 0), person=0).warnings[0]


def test_a_pathway_that_queues_without_its_specimen_is_warned_of_but_a_chore_is_not():
    def forgetful(lab, specimen):
        yield lab.person.work(30 * MINUTE)

    def with_a_chore(lab, specimen):
        lab.clock.process(forgetful(lab, specimen))
        yield lab.machine.work(MINUTE, specimen)

    assert "without its specimen" in simulate(forgetful, at=(0, 0)).warnings[0]
    assert not simulate(with_a_chore, at=(0, 0)).warnings


def test_a_specimens_metric_is_dated_by_its_collection():
    def pathway(lab, specimen):
        yield lab.clock.timeout(30 * MINUTE)
        lab.records.metric("stay", "h").add(30 * MINUTE, specimen)
        lab.records.metric("stay", "h").add(15 * MINUTE, "bench")

    lab = simulate(pathway, at=(5,), urgent=[0])
    seen = lab.tables["observations"]
    assert (seen["subject"], seen["time"], seen["value"]) == (
        ["urgent", "bench"],
        [5 * MINUTE, 35 * MINUTE],
        [0.5, 0.25],
    )
    assert not lab.warnings


def test_hours_given_for_milliseconds_and_an_engine_off_the_clock_are_warned_of():
    def pathway(lab, specimen):
        lab.records.metric("stay", "h").add(0.5)
        lab.running = labfed.Engine(labfed.ControlUnit("desk"), lab.clock)
        lab.idle = labfed.Engine(labfed.ControlUnit("desk"))
        yield lab.clock.timeout(MINUTE)

    engine, metric = simulate(pathway).warnings
    assert "self.idle" in engine
    assert "stay never got as much as a second" in metric


def loads_of(lab, **keys):
    """Three to a load, or after 20 minutes. A person loads in 1 and unloads in 2, and the run takes 30."""
    if not hasattr(lab, "loads"):
        rule = labfed.Batching(max=3, max_wait="20 min")
        lab.loads = lab.batcher(
            lab.machine, rule, run=30 * MINUTE, staff="person", load=MINUTE, unload=2 * MINUTE, **keys
        )
    return lab.loads


def in_a_load(lab, specimen):
    yield loads_of(lab).join(specimen)


def test_a_batcher_makes_loads_and_splits_the_waits():
    unit = simulate(in_a_load, at=(0, 2, 5, 6))
    # The fourth is due at 26, and has the machine at 38.
    assert unit.stages == [(38, 0, 0, 5), (38, 0, 0, 3), (38, 0, 0, 0), (71, 0, 12, 20)]
    assert unit.tables["loads"]["size"] == [3, 1]
    assert (unit.minutes("machine", "busy"), unit.minutes("person", "busy"), unit.warnings) == (66, 6, [])


def test_a_load_that_ends_after_the_shift_waits_for_the_next():
    unit = simulate(
        in_a_load, person=[{"from": "00:00", "to": "00:30"}, {"from": "02:00", "to": "03:00"}], staged=False
    )
    assert unit.stages == [(122, 69, 0, 20)]
    assert unit.tables["stages"]["stage"] == ["machine"]


def test_urgent_at_once_and_a_specimen_that_takes_several_places():
    def pathway(lab, specimen):
        yield loads_of(lab, urgent_at_once=True).join(specimen, size=2)

    # Only the urgent one fits. The other is then due at 20, as it would have been.
    assert simulate(pathway, at=(0, 4), urgent=[1]).stages == [(70, 0, 17, 20), (37, 0, 0, 0)]


def test_one_that_gives_up_leaves_the_queue_but_not_a_running_load():
    def pathway(lab, specimen):
        place = loads_of(lab).join(specimen)
        yield place | lab.clock.timeout(25 * MINUTE)
        place.cancel()
        yield place

    unit = simulate(pathway, at=(0, 21))
    assert unit.stages == [(53, 0, 0, 20), (46, 0, 5, 20)]
    assert (unit.tables["loads"]["size"], unit.minutes("machine", "queue")) == ([1], 45)


def test_specimens_in_a_batcher_at_the_end_are_held():
    unit = simulate(in_a_load, at=(0, 30), end=40)
    assert (unit.tables["visits"]["left"], unit.tables["loads"]["end"]) == ([None, None], [None])


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda lab: lab.batcher("person", labfed.Batching(), run=MINUTE), 'no machine "person"'),
        (lambda lab: lab.batcher("machine", 4, run=MINUTE), "type Batching"),
        (lambda lab: lab.batcher("machine", labfed.Batching(), run="5 min"), "takes milliseconds"),
        (lambda lab: lab.batcher("machine", labfed.Batching(), run=1, staff="machine"), "is a machine"),
        (lambda lab: loads_of(lab).join([]), "one specimen"),
    ],
)
def test_a_batcher_that_is_misused_says_how(make, words):
    with pytest.raises((TypeError, ValueError), match=words):
        simulate(lambda lab, _: (yield make(lab)))


def test_what_a_unit_could_do_with_a_specimen_in_1_0_still_works():
    def pathway(lab, specimen):
        lab.scheduler = "the user's own"
        specimen.rank, specimen.collected = 2.5, np.int64(0)
        twin = copy.copy(specimen)
        assert (twin.rank, twin.id, pickle.loads(pickle.dumps(twin)).stage) == (2.5, specimen.id, "stage")
        specimen.enter("again", np.int64(lab.now))
        yield lab.person.work(np.int64(MINUTE), twin) & lab.machine.work(np.float32(MINUTE), specimen)
        lab.clock.call_at(np.int64(lab.now), lambda: None)

    assert simulate(pathway).stages == [(0, 0, 0, 0), (1, 0, 0, 0)]


def test_one_that_moves_on_while_its_load_runs_keeps_its_wait_for_the_batch():
    def pathway(lab, specimen):
        yield loads_of(lab).join(specimen) | lab.clock.timeout(25 * MINUTE)

    assert simulate(pathway).stages == [(25, 0, 0, 20)]


@pytest.mark.parametrize("rank_of", [lambda n: (1, -n), lambda n: 10**18 - n, lambda n: "cba"[n], lambda n: -n / 7])
def test_a_rank_may_be_anything_that_can_be_put_in_order(rank_of):
    def pathway(lab, specimen):
        specimen.rank = rank_of(specimen.number)
        yield lab.person.work(MINUTE, specimen)

    assert [stage[0] for stage in simulate(pathway, at=(0, 0, 0)).stages] == [3, 2, 1]
